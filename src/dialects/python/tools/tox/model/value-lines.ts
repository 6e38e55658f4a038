// Reads the lines of an INI value as tox does: it cuts comments, drops lines whose condition fails, and joins the rest.
import { isCommentText } from '../../../../../ini/lines';
import type { IniOption } from '../../../../../ini/tree';
import type { Budget } from './budget';
import type { Env } from './env';
import type { CaseTest } from './env-group';
import { type Clause, splitCondition } from './factors';
import { ALWAYS, NEVER } from './logic';

const COMMENT = /(?<!\s)\s+#|(?<!\\)#(?!\S)/;

export interface ValueLine {
  number: number;
  /** The text that `configparser` hands to tox. */
  raw: string;
  /** The alternatives of the line's condition, or undefined if the line has no condition. */
  clauses?: Clause[];
  content: string;
  /** The line's comment, including its `#` or `;`. */
  comment: string;
  /** True for a line that is only a comment, which tox never sees. */
  isComment: boolean;
}

/** The parts of a line that decide how tox joins it to its neighbours. */
export type JoinableLine = Pick<ValueLine, 'clauses' | 'content' | 'isComment'>;

export function valueLinesOf({ lines, valueStart }: IniOption, budget: Budget): ValueLine[] {
  return lines.map(({ text, number }, index): ValueLine => {
    const raw = (index === 0 ? text.slice(valueStart) : text).trim();
    if (index === 0 ? raw.startsWith('#') : isCommentText(raw))
      return { number, raw: index === 0 ? raw : '', content: '', comment: raw, isComment: true };
    const cut = raw.search(COMMENT);
    const code = (cut < 0 ? raw : raw.slice(0, cut)).replaceAll('\\#', '#');
    const { clauses, content } = splitCondition(code);
    budget.spendOnNames(clauses ?? []);
    const comment = cut < 0 ? '' : raw.slice(cut).trim();
    return { number, raw, clauses, content, comment, isComment: false };
  });
}

export function nonBlankLines(text: string): string[] {
  return text.split('\n').flatMap((line) => line.trim() || []);
}

export function isContinuedLine({ content }: Pick<ValueLine, 'content'>): boolean {
  return content.endsWith('\\');
}

/** Joins the lines that apply. Dropping a line that ends in `\` also drops an unconditional last line after it. */
export function joinApplying<Line extends JoinableLine>(
  lines: Line[],
  applies: (line: Line) => boolean,
): string {
  const kept: string[] = [];
  let [isContinued, skipsNext, isLeftOpen] = [false, false, false];
  for (const line of lines.filter(({ isComment }) => !isComment)) {
    const isSkipped = !line.clauses && skipsNext && !isContinued && !isContinuedLine(line);
    const isKept = line.clauses ? applies(line) : !isSkipped && line.content !== '';
    if (isKept) kept.push(line.content);
    if (isKept) [isContinued, isLeftOpen] = [isContinuedLine(line), false];
    else if (line.clauses) isLeftOpen = isContinued;
    skipsNext = line.clauses !== undefined && !isKept && isContinuedLine(line);
  }
  if (isLeftOpen) kept.push((kept.pop() as string).slice(0, -1));
  return kept.join('\n').replaceAll('\\\n', '');
}

export function textInCase(lines: ValueLine[], env: Env, holds: CaseTest): string {
  return joinApplying(lines, ({ clauses }) => holds(env.casesWhere(clauses)));
}

/** Groups lines into runs. A run is a line together with every line that a backslash may join to it. */
export function splitIntoRuns<Line extends JoinableLine>(lines: Line[], env: Env): Line[][] {
  if (!lines.some(isContinuedLine)) return lines.map((line) => [line]);
  const { logic } = env.group;
  const runs: Line[][] = [];
  // The cases in which the last line that applied was continued.
  let isContinued = NEVER;
  let isOpen = false;
  for (const line of lines) {
    if (isOpen) runs.at(-1)?.push(line);
    else runs.push([line]);
    if (line.isComment) continue;
    const applies = line.clauses ? env.casesWhere(line.clauses) : line.content === '' ? NEVER : ALWAYS;
    isContinued = logic.or([
      isContinuedLine(line) ? applies : NEVER,
      logic.and(logic.not(applies), isContinued),
    ]);
    isOpen = isContinuedLine(line) || env.group.isPossible(isContinued);
    if (!isOpen) isContinued = NEVER;
  }
  return runs;
}
