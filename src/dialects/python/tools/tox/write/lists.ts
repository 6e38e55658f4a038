// Spells the options whose value is an array: commands, requirements, names of environments and plain lists.
import { parseBraces, hasOpenRange, expandNames, productOf, splitEntries } from '../model/factors';
import { NotModelled, ToxError } from '../model/failures';
import { joinArguments, literalOf, onlySubstitution, parseTemplate } from '../model/substitutions';
import { joinApplying, isContinuedLine, splitIntoRuns, nonBlankLines } from '../model/value-lines';
import { type Condition, casesWhere, distinctConditions, spellCondition, spellNegation } from './conditions';
import type { OptionContext, Row } from './context';
import type { Kind } from './layout';
import { extendIf, isList, list, listOf, type Member, member, type Node, table } from './nodes';
import { substitutionKind, spellText } from './templates';
import { buildCommand, spellWords } from './words';

export const MAX_CASES = 16;

/** Array members that share one condition. */
interface Conditional {
  condition: string;
  members: Member[];
}

export function spellMembers(
  rows: Row[],
  kind: Kind,
  context: OptionContext,
  usesProducts: boolean,
): Member[] {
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
      spellLine(line, kind, context, splitsAtCommas && lines.length === 1, usesProducts),
    );
  const parts = runs.flatMap((run): Conditional[] => {
    const [first] = run;
    const condition = spellCondition(first?.condition ?? []);
    const target = context.targetOfRun(run);
    const reference = target && context.referenceTo(target, kind, true);
    const lines = run.filter(({ isComment }) => !isComment);
    if (reference) return [{ condition, members: withComments([reference], run) }];
    if (
      lines.length > 1 &&
      kind === 'commands' &&
      context.strategy !== 'cases' &&
      lines.slice(0, -1).every(isContinuedLine)
    )
      return [
        { condition, members: [member(buildCommand(continuedWords(run, first?.condition ?? [], context)))] },
      ];
    if (lines.length <= 1) {
      const text = first?.content ?? '';
      return [
        {
          condition,
          members: withComments(valuesOf(kind === 'words' ? text.replace(/\\$/, '') : text, isOnlyLine), run),
        },
      ];
    }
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
  const conditions = [...distinctConditions(rows).values()];
  const visit = (holding: Condition[], failing: Condition[]): void => {
    const isPossible = context.isPossible((env) => {
      const { logic } = env.group;
      return logic.and(
        casesWhere(holding.flat(), env),
        logic.not(logic.or(failing.map((it) => casesWhere(it, env)))),
      );
    });
    const next = conditions[holding.length + failing.length];
    if (!isPossible) return;
    if (next) {
      visit([...holding, next], failing);
      return visit(holding, [...failing, next]);
    }
    if (cases.length >= MAX_CASES)
      throw new NotModelled('a value that is built from too many conditional lines');
    const held = new Set(holding.map(spellCondition));
    const lines = rows.map((row) => ({ ...row, clauses: row.condition[0] }));
    const text = joinApplying(lines, (row) => held.has(spellCondition(row.condition)));
    const parts = [
      ...(holding.length > 0 ? [spellCondition(holding.flat())] : []),
      ...(failing.length > 0 ? [spellNegation(failing)] : []),
    ];
    cases.push({
      condition: parts
        .map((it) => (parts.length > 1 && / or /.test(it) && !it.startsWith('not (') ? `(${it})` : it))
        .join(' and '),
      text,
    });
  };
  visit([], []);
  return cases;
}

/** The words of a command that is continued over several lines, some of which may have conditions of their own. */
function continuedWords(run: Row[], ofCommand: Condition, context: OptionContext): Member[] {
  const own = spellCondition(ofCommand);
  const conditionOf = ({ condition }: Row): string =>
    spellCondition(condition) === own ? '' : spellCondition(condition);
  // Lines stay together up to a comment or a new condition, since a quote or a substitution may span them.
  const chunks: Row[][] = [];
  for (const row of run) {
    const last = chunks.at(-1)?.at(-1);
    const text =
      chunks
        .at(-1)
        ?.map(({ content }) => content)
        .join('') ?? '';
    const isInside =
      text.split('{').length > text.split('}').length ||
      /^[^"']*(("[^"]*"|'[^']*')[^"']*)*("[^"]*|'[^']*)$/.test(text.slice(0, 2000));
    const isJoined =
      last &&
      (isInside ||
        (!row.isComment && !last.isComment && !last.comment && conditionOf(last) === conditionOf(row)));
    if (isJoined) chunks.at(-1)?.push(row);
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
export function withComments(values: Node[], rows: Row[]): Member[] {
  const comments = rows.map(({ comment }) => comment).filter(Boolean);
  const beside =
    values.length > 0 && rows.at(-1)?.isComment === false && rows.at(-1)?.comment
      ? (comments.pop() as string)
      : '';
  const members = values.map((value) => member(value));
  if (beside) (members.at(-1) as Member).beside = beside;
  return comments.length > 0 ? [{ above: comments, beside: '' }, ...members] : members;
}

/** Wraps conditional members in `if` tables. Adjacent members with the same condition share one table. */
function wrapInConditions(parts: Conditional[], isCommand: boolean): Member[] {
  const members: Member[] = [];
  let open: { condition: string; members: Member[] } | undefined;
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
  const then =
    typeof outer.value === 'object'
      ? outer.value.members.find(({ key }) => key === 'then')?.value
      : undefined;
  const [only, more] = isList(then) ? then.members : [];
  if (!only?.beside || more || outer.beside) return outer;
  const { beside } = only;
  only.beside = '';
  return { ...outer, beside };
}

function spellLine(
  line: string,
  kind: Kind,
  context: OptionContext,
  splitsAtCommas: boolean,
  usesProducts: boolean,
): Node[] {
  const template = parseTemplate(line);
  if (kind === 'commands') return [buildCommand(spellWords(template, context).map((word) => member(word)))];
  if (kind === 'words') return spellWords(template, context);
  if (kind === 'envs')
    return spellEnvNames(spellText(template, context).replace(/\\([{}])/g, '$1'), context, usesProducts);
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
export function spellEnvNames(line: string, { ini }: OptionContext, usesProducts: boolean): Node[] {
  return splitEntries(line).flatMap((entry): Node[] => {
    const names = expandNames(entry);
    if (!names) throw new ToxError('a brace is unmatched');
    ini.budget.spendOnNames(names);
    const groups = (entry.match(/(?:\{[^}]+\}|[^-])+/g) ?? []).map(parseFactorGroup);
    const isExact =
      groups.length > 0 &&
      productOf(
        groups.map(({ names: group }) => group),
        '-',
      ).join() === names.join();
    const product = table({ product: listOf(groups.map(({ node }) => node)) });
    const isShorter =
      groups.length > 1 &&
      groups.flatMap((group) => group.names).join('", "').length + 20 + 2 * groups.length <
        names.join('", "').length;
    return usesProducts && isExact && (isShorter || hasOpenRange(entry)) ? [product] : names;
  });
}

function parseFactorGroup(text: string): { names: string[]; node: Node } {
  const names = parseBraces(text)?.flatMap((pieces) => productOf(pieces, '')) ?? [];
  const [, prefix, start, stop] = /^([^{}]*)\{(?:(\d+)-|-(\d+))\}$/.exec(text) ?? [];
  const range = table({ prefix, start: start && Number(start), stop: stop && Number(stop) });
  return { names, node: prefix === undefined ? listOf(names) : range };
}
