// Spells the options whose value is an array: commands, requirements, names of environments and plain lists.
import { parseBraces, hasOpenRange, expandNames, productOf, splitEntries } from '../model/factors';
import { NotModelled, ToxError } from '../model/failures';
import { joinArguments, literalOf, onlySubstitution, parseTemplate } from '../model/substitutions';
import { joinApplying, isContinuedLine, splitIntoRuns, nonBlankLines } from '../model/value-lines';
import { type Condition, distinctConditions, spellCondition, spellNegation } from './conditions';
import type { OptionContext, Row } from './context';
import type { Kind } from './layout';
import {
  extendIf,
  fieldOf,
  isList,
  list,
  listOf,
  type Member,
  member,
  type Node,
  onlyComments,
  table,
} from './nodes';
import { substitutionKind, spellText } from './templates';
import { buildCommand, spellWords } from './words';

export const MAX_CASES = 16;

/** Array members that share one condition. */
export interface Conditional {
  condition: string;
  members: Member[];
}

export function spellMembers(rows: Row[], kind: Kind, context: OptionContext): Member[] {
  const code = rows.filter(({ content }) => content !== '');
  // tox splits a list at commas only if just one line applies, so all lines must be considered together.
  const isOneRun =
    kind === 'list' && context.strategy === 'cases' && code.some(({ content }) => content.includes(','));
  const runs = isOneRun ? [rows] : splitIntoRuns(rows, context.readers[0]);
  const isOnlyLine =
    code.length === 1 ||
    (context.strategy === 'plain' && code.every(({ condition }) => condition.length > 0));
  const valuesOf = (text: string, splitsAtCommas: boolean): Node[] =>
    nonBlankLines(text).flatMap((line, _, lines) =>
      spellLine(line, kind, context, splitsAtCommas && lines.length === 1),
    );
  const parts = runs.flatMap((run): Conditional[] => {
    const [first] = run;
    const condition = spellCondition(first?.condition ?? []);
    const target = context.targetOfRun(run);
    const reference = target && context.referenceTo(target, kind, true);
    const lines = run.filter(({ isComment }) => !isComment);
    if (reference) return [{ condition, members: withComments([reference], run) }];
    if (lines.length <= 1) {
      const text = first?.content ?? '';
      const values = valuesOf(kind === 'words' ? text.replace(/\\$/, '') : text, isOnlyLine);
      return [{ condition, members: withComments(values, run) }];
    }
    if (kind === 'commands' && context.strategy !== 'cases' && lines.slice(0, -1).every(isContinuedLine))
      return [{ condition, members: [member(buildCommand(continuedWords(run, condition, context)))] }];
    const comments = { condition: '', members: withComments([], run) };
    const cases = textsByCondition(lines, context).map(({ condition, text }) => ({
      condition,
      members: valuesOf(text, isOneRun || code.length === lines.length).map((it) => member(it)),
    }));
    return [comments, ...cases];
  });
  return wrapInConditions(parts, kind === 'words');
}

/** Lists each text that the conditional lines can produce, with the condition that produces it. */
export function textsByCondition(rows: Row[], context: OptionContext): { condition: string; text: string }[] {
  const cases: { condition: string; text: string }[] = [];
  const conditions = distinctConditions(rows);
  const visit = (holding: Condition[], failing: Condition[]): void => {
    if (!context.canMeet(holding, failing)) return;
    const next = conditions[holding.length + failing.length];
    if (next) {
      visit([...holding, next], failing);
      return visit(holding, [...failing, next]);
    }
    if (cases.length >= MAX_CASES)
      throw new NotModelled('a value that is built from too many conditional lines');
    const parts = [
      ...(holding.length > 0 ? [spellCondition(holding.flat())] : []),
      ...(failing.length > 0 ? [spellNegation(failing)] : []),
    ];
    const needsBrackets = (it: string): boolean =>
      parts.length > 1 && / or /.test(it) && !it.startsWith('not (');
    const condition = parts.map((it) => (needsBrackets(it) ? `(${it})` : it)).join(' and ');
    cases.push({ condition, text: textWhere(rows, holding) });
  };
  visit([], []);
  return cases;
}

/** Joins the lines that apply if exactly these conditions hold. */
export function textWhere(rows: Row[], holding: Condition[]): string {
  const held = new Set(holding.map(spellCondition));
  const lines = rows.map((row) => ({ ...row, clauses: row.condition[0] }));
  return joinApplying(lines, (row) => held.has(spellCondition(row.condition)));
}

/** The words of a command that is continued over several lines, some of which may have conditions of their own. */
function continuedWords(run: Row[], ofCommand: string, context: OptionContext): Member[] {
  const conditionOf = ({ condition }: Row): string =>
    spellCondition(condition) === ofCommand ? '' : spellCondition(condition);
  // Lines stay together up to a comment or a new condition, since a quote or a substitution may span them.
  const chunks: Row[][] = [];
  for (const row of run) {
    const chunk = chunks.at(-1) ?? [];
    const last = chunk.at(-1);
    const text = chunk.map(({ content }) => content).join('');
    const isInside =
      text.split('{').length > text.split('}').length ||
      /^[^"']*(("[^"]*"|'[^']*')[^"']*)*("[^"]*|'[^']*)$/.test(text.slice(0, 2000));
    const isJoined =
      last &&
      (isInside ||
        (!row.isComment && !last.isComment && !last.comment && conditionOf(last) === conditionOf(row)));
    if (isJoined) chunk.push(row);
    else chunks.push([row]);
  }
  const parts = chunks.map((rows): Conditional => {
    const text = rows.map(({ content }) => content.replace(/\\$/, '')).join('');
    return {
      condition: conditionOf(rows[0] as Row),
      members: withComments(spellWords(parseTemplate(text), context), rows),
    };
  });
  return wrapInConditions(parts, true);
}

/** Turns values into array members, and attaches the comments of the lines that the values come from. */
export function withComments(values: Node[], rows: Row[], key?: string): Member[] {
  const comments = rows.map(({ comment }) => comment).filter(Boolean);
  const beside =
    values.length > 0 && rows.at(-1)?.isComment === false && rows.at(-1)?.comment
      ? (comments.pop() as string)
      : '';
  const members = values.map((value) => member(value, key));
  if (beside) (members.at(-1) as Member).beside = beside;
  return comments.length > 0 ? [onlyComments(comments), ...members] : members;
}

/** Wraps conditional members in `if` tables. Adjacent members with the same condition share one table. */
function wrapInConditions(parts: Conditional[], isCommand: boolean): Member[] {
  const members: Member[] = [];
  let open: Conditional | undefined;
  let comments: Member[] = [];
  for (const part of parts) {
    if (part.members.every(({ value }) => value === undefined)) {
      comments.push(...part.members);
      continue;
    }
    if (open?.condition === part.condition) {
      open.members.push(...comments, ...part.members);
    } else {
      open = part.condition === '' ? undefined : { condition: part.condition, members: [...part.members] };
      members.push(
        ...comments,
        ...(open ? [member(extendIf(open.condition, list(open.members, { isCommand })))] : part.members),
      );
    }
    comments = [];
  }
  return [...members.map(moveLoneCommentOutside), ...comments];
}

/** Moves the comment of an `if` table's only member outside the table, so that the table fits on one line. */
function moveLoneCommentOutside(outer: Member): Member {
  const then = fieldOf(outer.value, 'then');
  const [only, more] = isList(then) ? then.members : [];
  if (!only?.beside || more || outer.beside) return outer;
  const { beside } = only;
  only.beside = '';
  return { ...outer, beside };
}

function spellLine(line: string, kind: Kind, context: OptionContext, splitsAtCommas: boolean): Node[] {
  const template = parseTemplate(line);
  if (kind === 'commands') return [buildCommand(spellWords(template, context).map((word) => member(word)))];
  if (kind === 'words') return spellWords(template, context);
  if (kind === 'envs') return spellEnvNames(spellText(template, context).replace(/\\([{}])/g, '$1'), context);
  if (kind === 'requirements') return [spellText(template, context)];
  const entries = splitsAtCommas ? (line.match(/(?:\{[^{}]*\}|[^,])+/g) ?? []) : [line];
  return entries
    .filter((entry) => entry.trim())
    .map((entry) => {
      const part = onlySubstitution(parseTemplate(entry.trim()));
      const name = part && substitutionKind(part) === 'env' ? literalOf(part.args[1]) : undefined;
      if (!part || name === undefined) return spellText(parseTemplate(entry.trim()), context);
      const fallback = spellText(joinArguments(part.args.slice(2)), context);
      // INI drops a member that is empty, and TOML does so only with `extend`.
      return table({ replace: 'env', name, default: fallback || undefined, extend: true });
    });
}

/** Writes a line of `env_list`. With `usesProducts`, braces become a `product` if it is shorter or is open-ended. */
export function spellEnvNames(line: string, { ini, usesProducts }: OptionContext): Node[] {
  return splitEntries(line).flatMap((entry): Node[] => {
    const names = expandNames(entry);
    if (!names) throw new ToxError('a brace is unmatched');
    ini.budget.spendOnNames(names);
    const groups = (entry.match(/(?:\{[^}]+\}|[^-])+/g) ?? []).map(parseFactorGroup);
    const factors = groups.map((group) => group.names);
    const isExact = groups.length > 0 && productOf(factors, '-').join() === names.join();
    const product = table({ product: listOf(groups.map(({ node }) => node)) });
    const isShorter =
      groups.length > 1 &&
      factors.flat().join('", "').length + 20 + 2 * groups.length < names.join('", "').length;
    return usesProducts && isExact && (isShorter || hasOpenRange(entry)) ? [product] : names;
  });
}

function parseFactorGroup(text: string): { names: string[]; node: Node } {
  const names = parseBraces(text)?.flatMap((pieces) => productOf(pieces, '')) ?? [];
  const [, prefix, start, stop] = /^([^{}]*)\{(?:(\d+)-|-(\d+))\}$/.exec(text) ?? [];
  const range = table({ prefix, start: start && Number(start), stop: stop && Number(stop) });
  return { names, node: prefix === undefined ? listOf(names) : range };
}
