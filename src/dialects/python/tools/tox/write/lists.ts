// Spells the options whose value is an array: commands, requirements, names of environments and plain lists.
import { choicesIn, hasOpenRange, namesIn, productOf } from '../model/factors';
import { NotModelled, Rejected } from '../model/failures';
import { joinArguments, literalOf, onlySubstitution, parseTemplate } from '../model/substitutions';
import { applyingText, continues, runsOf } from '../model/value-lines';
import { type Condition, guardOf, spellCondition, spellNegation } from './conditions';
import type { OptionContext, Row } from './context';
import { extendIf, isList, list, listOf, type Member, member, type Node, table } from './nodes';
import type { Kind } from './places';
import { kindOf, spellText } from './templates';
import { commandOf, wordsOf } from './words';

const MOST_CASES = 16;

/** Members that stand under one condition. */
interface Conditional {
  condition: string;
  members: Member[];
}

export function membersOf(rows: Row[], kind: Kind, context: OptionContext, usesProducts: boolean): Member[] {
  const code = rows.filter(({ content }) => content !== '');
  // A comma divides a list only if it is on the only line that is left.
  const isOneRun =
    kind === 'list' && context.rung === 'cases' && code.some(({ content }) => content.includes(','));
  const runs = isOneRun ? [rows] : runsOf(rows, context.users[0]);
  const isOnlyLine =
    code.length === 1 || (context.rung === 'plain' && code.every(({ condition }) => condition.length > 0));
  const valuesOf = (text: string, splitsAtCommas: boolean): Node[] =>
    text
      .split('\n')
      .filter((line) => line.trim())
      .flatMap((line, _, lines) =>
        valuesOfLine(line.trim(), kind, context, splitsAtCommas && lines.length === 1, usesProducts),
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
      context.rung !== 'cases' &&
      lines.slice(0, -1).every(continues)
    )
      return [
        { condition, members: [member(commandOf(continuedWords(run, first?.condition ?? [], context)))] },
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
    const cases = casesOf(lines, context).map(({ condition, text }) => ({
      condition,
      members: valuesOf(text, isOneRun || code.length === lines.length).map((it) => member(it)),
    }));
    return [comments, ...cases];
  });
  return underConditions(parts, kind === 'words');
}

/** The texts that some lines can give, each under the condition for that text. */
export function casesOf(rows: Row[], context: OptionContext): { condition: string; text: string }[] {
  const cases: { condition: string; text: string }[] = [];
  const conditions = [
    ...new Map(
      rows
        .filter((row) => row.condition.length > 0)
        .map((row) => [spellCondition(row.condition), row.condition]),
    ).values(),
  ];
  const visit = (holding: Condition[], failing: Condition[]): void => {
    const isPossible = context.isPossible((env) => {
      const { logic } = env.world;
      return logic.and(
        guardOf(holding.flat(), env),
        logic.not(logic.or(failing.map((it) => guardOf(it, env)))),
      );
    });
    const next = conditions[holding.length + failing.length];
    if (!isPossible) return;
    if (next) {
      visit([...holding, next], failing);
      return visit(holding, [...failing, next]);
    }
    if (cases.length >= MOST_CASES)
      throw new NotModelled('a value that is built from so many conditional lines');
    const held = new Set(holding.map(spellCondition));
    const lines = rows.map((row) => ({ ...row, clauses: row.condition[0] }));
    const text = applyingText(lines, (row) => held.has(spellCondition(row.condition)));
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
  const stretches: Row[][] = [];
  for (const row of run) {
    const last = stretches.at(-1)?.at(-1);
    const text =
      stretches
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
    if (isJoined) stretches.at(-1)?.push(row);
    else stretches.push([row]);
  }
  const parts = stretches.map((rows): Conditional => {
    const text = rows.map(({ content }) => content.replace(/\\$/, '')).join('');
    return {
      condition: conditionOf(rows[0] as Row),
      members: withComments(wordsOf(parseTemplate(text), context), rows),
    };
  });
  return underConditions(parts, true);
}

/** The members for some values, with the comments of the lines that they come from. */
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

/** Neighbours with one condition share one `if`, with the comments between them inside it. */
function underConditions(parts: Conditional[], isCommand: boolean): Member[] {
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
  return [...members.map(withLoneCommentOutside), ...comments];
}

/** The comment beside the only member of an `if` goes beside the `if`, which can then stay on one line. */
function withLoneCommentOutside(outer: Member): Member {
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

function valuesOfLine(
  line: string,
  kind: Kind,
  context: OptionContext,
  splitsAtCommas: boolean,
  usesProducts: boolean,
): Node[] {
  const template = parseTemplate(line);
  if (kind === 'commands') return [commandOf(wordsOf(template, context).map((word) => member(word)))];
  if (kind === 'words') return wordsOf(template, context);
  if (kind === 'envs')
    return envsOf(spellText(template, context).replace(/\\([{}])/g, '$1'), context, usesProducts);
  if (kind === 'requirements') return [spellText(template, context)];
  const entries = splitsAtCommas ? (line.match(/(?:\{[^{}]*\}|[^,])+/g) ?? []) : [line];
  return entries
    .filter((entry) => entry.trim())
    .map((entry) => {
      const part = onlySubstitution(parseTemplate(entry.trim()));
      const name = part && kindOf(part) === 'env' ? literalOf(part.args[1]) : undefined;
      if (!part || name === undefined) return spellText(parseTemplate(entry.trim()), context);
      const fallback = spellText(joinArguments(part.args.slice(2)), context);
      // INI drops a member that is empty, and TOML does so only with `extend`.
      return table({ replace: 'env', name, default: fallback || undefined, extend: true });
    });
}

/** With `usesProducts`, a matrix stays a product where that is shorter than its names, or has a range with an open end. */
export function envsOf(line: string, { ini }: OptionContext, usesProducts: boolean): Node[] {
  const entries =
    line
      .match(/(?:\{[^}]+\}|[^,])+/g)
      ?.map((entry) => entry.trim())
      .filter(Boolean) ?? [];
  return entries.flatMap((entry): Node[] => {
    const names = namesIn(entry);
    if (!names) throw new Rejected('a brace has no partner');
    ini.budget.spendOnNames(names);
    const groups = (entry.match(/(?:\{[^}]+\}|[^-])+/g) ?? []).map(groupOf);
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

function groupOf(text: string): { names: string[]; node: Node } {
  const names = choicesIn(text)?.flatMap((pieces) => productOf(pieces, '')) ?? [];
  const [, prefix, start, stop] = /^([^{}]*)\{(?:(\d+)-|-(\d+))\}$/.exec(text) ?? [];
  const range = table({ prefix, start: start && Number(start), stop: stop && Number(stop) });
  return { names, node: prefix === undefined ? listOf(names) : range };
}
