// Writes `set_env` as a plain table if possible, and as an array of tables if it has conditions or references.
import type { IniOption } from '../../../../../ini/tree';
import { NotModelled } from '../model/failures';
import { parseVariable } from '../model/ini-variables';
import { parseTemplate } from '../model/substitutions';
import { joinApplying, splitIntoRuns } from '../model/value-lines';
import { type Condition, spellCondition } from './conditions';
import type { OptionContext, Row } from './context';
import { textsByCondition, withComments, type Conditional } from './lists';
import { extendIf, list, listOf, type Member, member, type Node, table, type Table } from './nodes';
import { spellText } from './templates';

/** Its members are the comments above it, and then a variable with its name as the key, or a reference. */
type Entry = Conditional;

export function spellVariables(option: IniOption, context: OptionContext): Node {
  const entries = entriesOf(option, context, [], 0);
  const members = entries.flatMap((entry) => entry.members);
  const keys = members.flatMap(({ key, value }) => (value === undefined ? [] : [key]));
  const isPlain =
    entries.every(({ condition }) => condition === '') &&
    !keys.includes(undefined) &&
    new Set(keys).size === keys.length;
  if (isPlain) return { kind: 'table', members };
  const spelled: Member[] = [];
  let open: { condition: string; then: Table } | undefined;
  for (const { condition, members: own } of entries) {
    const { key, value, beside = '' } = own.find((it) => it.value !== undefined) ?? {};
    const above = own.flatMap((it) => it.above);
    const isJoined =
      condition !== '' &&
      open?.condition === condition &&
      key !== undefined &&
      above.length === 0 &&
      !beside &&
      open.then.members.length < 3 &&
      !open.then.members.some((it) => it.key === key);
    if (isJoined) {
      open?.then.members.push(member(value, key));
      continue;
    }
    const then = key === undefined ? value : { kind: 'table' as const, members: [member(value, key)] };
    open = key !== undefined && !beside ? { condition, then: then as Table } : undefined;
    const node =
      then === undefined || condition === ''
        ? then
        : key === undefined
          ? extendIf(condition, listOf([then]))
          : table({ replace: 'if', condition, then, else: table({}) });
    spelled.push({ value: node, above, beside });
  }
  return list(spelled, { isMultiline: spelled.length > 1 });
}

/** Lists the entries of `set_env` with references first, since in INI a direct entry always overrides them. */
function entriesOf(option: IniOption, context: OptionContext, within: Condition, depth: number): Entry[] {
  const [referred, own]: [Entry[], Entry[]] = [[], []];
  let comments: Row[] = [];
  for (const run of splitIntoRuns(context.linesAsRows(option, within, depth), context.readers[0])) {
    const rows = [...comments, ...run];
    comments = run.every(({ content }) => content === '') ? rows : [];
    if (comments.length > 0) continue;
    const condition = run[0]?.condition ?? [];
    const target = context.targetOfRun(run);
    if (target && !('option' in target)) throw new NotModelled('a reference to an inherited set_env');
    if (!target) {
      own.push(...entriesOfRun(run, rows, context));
      continue;
    }
    const isKept = context.pathTo(target, 'variables') !== undefined;
    const isArray =
      isKept && (spellVariables(target.option, context.nested(target.section)) as Table).kind !== 'table';
    const reference = context.referenceTo(target, 'variables', isArray);
    referred.push({
      condition: reference ? spellCondition(condition) : '',
      members: withComments(reference ? [reference] : [], rows),
    });
    if (!reference) referred.push(...entriesOf(target.option, context, condition, depth + 1));
  }
  return [...referred, ...own, { condition: '', members: withComments([], comments) }].filter(
    ({ members }) => members.length > 0,
  );
}

function entriesOfRun(run: Row[], rowsWithComments: Row[], context: OptionContext): Entry[] {
  const lines = run.filter(({ isComment }) => !isComment);
  const isUniform = new Set(lines.map(({ condition }) => spellCondition(condition))).size === 1;
  const cases = isUniform
    ? [{ condition: spellCondition(lines[0]?.condition ?? []), text: joinApplying(lines, () => true) }]
    : textsByCondition(lines, context);
  const entries = cases.flatMap(({ condition, text }) =>
    text
      .split('\n')
      .filter(Boolean)
      .map((line) => ({ condition, ...parseVariable(line) })),
  );
  return entries.map(({ condition, name = 'file', value, marker }, index) => {
    const text = spellText(parseTemplate(value), context);
    const node = marker ? table({ value: text, marker }) : text;
    return { condition, members: withComments([node], index === 0 ? rowsWithComments : [], name) };
  });
}
