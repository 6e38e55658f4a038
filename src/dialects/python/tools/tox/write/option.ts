// Spells one option, by its type.
import type { IniOption } from '../../../../../ini/tree';
import { commentOut } from '../../../../../toml/spell';
import { isPythonFactor } from '../model/factors';
import { NotModelled, ToxError } from '../model/failures';
import type { ToxSection } from '../model/ini-config';
import {
  casesWithLines,
  parseBoolean,
  validateList,
  linesWithoutComments,
  mapsToEnvs,
  parseNumber,
} from '../model/ini-values';
import { defaultOf } from '../model/keys';
import { parseTemplate } from '../model/substitutions';
import { joinApplying, splitIntoRuns, type JoinableLine } from '../model/value-lines';
import { type Condition, distinctConditions, spellCondition, spellNegation } from './conditions';
import type { OptionContext, Row } from './context';
import type { Kind } from './layout';
import { MAX_CASES, spellEnvNames, spellMembers, textWhere, withComments } from './lists';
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
  type Table,
} from './nodes';
import { spellText } from './templates';
import { spellVariables } from './variables';
import { buildCommand, spellWords } from './words';

const HOST_PYTHON = '{host_python}';

/** Converts an option to a TOML key and value. The result has no value if the option becomes a comment. */
export function spellOption(option: IniOption, context: OptionContext): Member {
  const { layout, section, ini } = context;
  const [key, kind] = [layout.nameOf(section, option), layout.kindOf(section, option)];
  const fallback = (): Node | undefined => fallbackOf(option, key, kind, context);
  const orFallback = (value: Node): Node =>
    withFallback(value, context.linesAsRows(option), fallback(), context);
  if (kind === 'variables') return member(orFallback(spellVariables(option, context)), key);
  const rows = context.rowsOf(option, kind).flatMap((row) => (key === 'pass_env' ? splitPassEnv(row) : row));
  if (kind === 'lines')
    return { ...commentsOf(rows), key, value: linesWithoutComments(ini.linesOf(option)).join('\n') };
  if (kind === 'mapping') return member(spellMapping(rows, key, context), key);
  if (key === 'base_python' && isDefaultNeeded(option, key, context))
    return context.strategy === 'plain'
      ? spellDefaultPython(rows, option, context)
      : member(withNamedPythons(rows, option, context), key);
  if (!/^(list|envs|requirements|commands|words)$/.test(kind))
    return { ...commentsOf(rows), key, value: spellScalar(rows, kind, context, fallback) };

  const members = spellMembers(rows, kind, context);
  const isOneLine = ini.linesOf(option).length === 1;
  const beside = isOneLine ? (members.at(-1)?.beside ?? '') : '';
  if (beside) (members.at(-1) as Member).beside = '';
  const isMultiline = members.length > 1 && !isOneLine && kind !== 'words';
  const value = orFallback(list(members, { isMultiline, isCommand: kind === 'words' }));
  return { key, value, above: [], beside };
}

/** Splits `pass_env = A B` into a row for each name. tox 3 accepted the spaces, but tox 4 fails on them. */
function splitPassEnv(row: Row): Row[] {
  if (!/^[\w*?]+(,?[ \t]+[\w*?]+)+,?$/.test(row.content)) {
    validateList([row.content.replace(/\{.*\}|\s*,\s*|\s*\\$/g, '')], 'pass_env');
    return [row];
  }
  return row.content
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((content, index) => ({ ...row, content, comment: index === 0 ? row.comment : '' }));
}

/** Places the comments of a string value: beside the key for a value of one line, and otherwise above the key. */
function commentsOf(rows: Row[]): Pick<Member, 'above' | 'beside'> {
  const above = rows.map(({ comment }) => comment).filter(Boolean);
  return rows.length === 1 && !rows[0]?.isComment
    ? { above: [], beside: above[0] ?? '' }
    : { above, beside: '' };
}

/** Lists the sections that tox falls back on if no line of the option applies. Undefined if a line always applies. */
function fallbackSections(
  option: IniOption,
  { readers, ini, section, onlyEnv }: OptionContext,
): ToxSection[] | undefined {
  const unmatched = readers.find((env) =>
    env.group.isPossible(env.group.logic.not(casesWithLines(ini.linesOf(option), env))),
  );
  const chain = unmatched?.chain as ToxSection[] | undefined;
  return onlyEnv === undefined && chain?.includes(section)
    ? chain.slice(chain.indexOf(section) + 1)
    : undefined;
}

function isDefaultNeeded(option: IniOption, key: string, context: OptionContext): boolean {
  const later = fallbackSections(option, context);
  return (
    later?.every((it) => context.ini.optionsFor(it, context.readers[0].scope, key).length === 0) === true
  );
}

/** Builds the value for when no line applies. INI then inherits or uses the default, but a false `if` is empty. */
function fallbackOf(option: IniOption, key: string, kind: Kind, context: OptionContext): Node | undefined {
  const later = context.layout.isCustomKey(context.section, option)
    ? undefined
    : fallbackSections(option, context);
  if (!later) return undefined;
  for (const section of later) {
    const [next] = context.ini.optionsFor(section, context.readers[0].scope, key);
    const path = next && context.pathTo({ section, option: next }, kind);
    if (path && kind !== 'variables') return table({ replace: 'ref', of: listOf(path) });
    if (next) return withoutComments(spellOption(next, context.nested(section)).value);
  }
  const value = kind === 'variables' ? [] : defaultOf(context.readers[0].scope, key);
  if (value === undefined) throw new NotModelled(`the default of ${key}, which counts where no line applies`);
  return Array.isArray(value) ? undefined : value;
}

/** Copies a value without its comments, so that they are not printed twice. */
function withoutComments(node: Node | undefined): Node | undefined {
  if (typeof node !== 'object') return node;
  return {
    ...node,
    members: node.members.flatMap(({ key, value }) =>
      value === undefined ? [] : member(withoutComments(value), key),
    ),
  };
}

function withFallback(
  value: Node,
  rows: Row[],
  fallback: Node | undefined,
  { strategy }: OptionContext,
): Node {
  if (fallback === undefined || !isList(value)) return value;
  const conditions = rows.filter(({ content }) => content !== '').map(({ condition }) => condition);
  const others = fieldOf(fallback, 'replace') || isList(fallback) ? fallback : listOf([fallback]);
  const [only, more] = value.members.filter((it) => it.value !== undefined);
  if (
    !more &&
    strategy === 'plain' &&
    fieldOf(only?.value, 'extend') &&
    fieldOf(only?.value, 'condition') === spellCondition(conditions[0] ?? [])
  ) {
    (only?.value as Table).members.splice(-1, 0, member(others, 'else'));
    return value;
  }
  const otherwise = conditions.length > 0 ? extendIf(spellNegation(conditions), others) : undefined;
  return list([...value.members, member(otherwise)], { isMultiline: true });
}

/**
 * Writes a conditional `base_python` as `default_base_python`, since in TOML only that key gives way to a Python in the
 * environment's name. Lines such as `py312: python3.12` are then redundant, and become comments.
 */
function spellDefaultPython(rows: Row[], option: IniOption, context: OptionContext): Member {
  const namesPython = ({ clauses }: Partial<JoinableLine> = {}): boolean =>
    clauses?.every((clause) => clause.some((it) => !it.isNegated && isPythonFactor(it.name))) === true;
  const needed = rows.filter((row) => !namesPython(row));
  const needless = option.lines.filter((_, index) => namesPython(context.ini.linesOf(option)[index]));
  const note = '# tox takes these Pythons from the names of the environments.';
  const above = needless.length > 0 ? [note, ...needless.map(({ text }) => commentOut(text))] : [];
  if (needed.every(({ content }) => content === ''))
    return onlyComments([...needed.map(({ comment }) => comment).filter(Boolean), ...above]);
  return { ...member(spellPythons(needed, [HOST_PYTHON], context), 'default_base_python'), above };
}

/** Adds tox's fallback to `base_python`: the Python in the environment's name, or else the Python that runs tox. */
function withNamedPythons(rows: Row[], option: IniOption, context: OptionContext): Node {
  const lines = context.ini.linesOf(option);
  const unmatched = context.ini
    .pythons()
    .filter((python) =>
      context.isPossible((env) =>
        env.group.logic.and(env.factor(python), env.group.logic.not(casesWithLines(lines, env))),
      ),
    )
    .map((python): [string, Condition] => [python, [[[{ name: python, isNegated: false }]]]]);
  const named = unmatched.map(([python, condition]) => extendIf(spellCondition(condition), listOf([python])));
  const host =
    named.length > 0
      ? extendIf(spellNegation(unmatched.map(([, it]) => it)), listOf([HOST_PYTHON]))
      : HOST_PYTHON;
  return spellPythons(rows, [...named, host], context);
}

function spellPythons(rows: Row[], fallback: Node[], context: OptionContext): Node {
  return withFallback(list(spellMembers(rows, 'list', context)), rows, listOf(fallback), context);
}

/** Writes a value that is not an array. Conditional lines become nested `if` tables, with a leaf for each result. */
function spellScalar(
  rows: Row[],
  kind: Kind,
  context: OptionContext,
  fallback: () => Node | undefined,
): Node {
  const lines = rows.filter(({ isComment }) => !isComment);
  const conditions = distinctConditions(lines);
  let count = 0;
  // Gives the value where the conditions in `holding` are true and those in `failing` are false. It is undefined if
  // that cannot happen, or if tox then fails on the INI.
  const nodeFor = (holding: Condition[], failing: Condition[]): Node | undefined => {
    if (!context.canMeet(holding, failing)) return undefined;
    const next = conditions[holding.length + failing.length];
    if (next) {
      const condition = spellCondition(next);
      const [then, otherwise] = [nodeFor([...holding, next], failing), nodeFor(holding, [...failing, next])];
      const isDecided =
        then === undefined || otherwise === undefined || JSON.stringify(then) === JSON.stringify(otherwise);
      return isDecided ? (then ?? otherwise) : table({ replace: 'if', condition, then, else: otherwise });
    }
    const text = textWhere(lines, holding);
    try {
      const leaf =
        text === '' && conditions.length > 0
          ? (fallback() ?? spellLeaf('', kind, context))
          : spellLeaf(text, kind, context);
      if (++count > MAX_CASES) throw new NotModelled('a text that is built from too many conditional lines');
      return leaf;
    } catch (thrown) {
      if (thrown instanceof ToxError && conditions.length > 0 && conditions.length < 12) return undefined;
      throw thrown;
    }
  };
  const node = nodeFor([], []);
  if (node === undefined) throw new ToxError('none of its lines has a value of the right type');
  return node;
}

function spellLeaf(text: string, kind: Kind, context: OptionContext): Node {
  const target = context.targetOfRun([{ content: text }]);
  const reference = target && context.referenceTo(target, kind);
  if (reference) return reference;
  const template = parseTemplate(text);
  if (kind === 'command') return buildCommand(spellWords(template, context).map((word) => member(word)));
  const spelled = spellText(template, context);
  if (kind === 'path' && spelled === '') throw new ToxError('a path is empty');
  if (spelled.includes('{') && kind === 'boolean')
    throw new NotModelled('a boolean that comes from a variable');
  if (kind === 'boolean') return parseBoolean(spelled);
  return (kind === 'integer' || kind === 'float') && !spelled.includes('{')
    ? Number(parseNumber(spelled, kind))
    : spelled;
}

function spellMapping(rows: Row[], key: string, context: OptionContext): Node {
  const members = splitIntoRuns(rows, context.readers[0]).flatMap((run) => {
    if (run.some(({ condition }) => condition.length > 0))
      throw new NotModelled(`a condition on a line of ${key}`);
    const line = joinApplying(run, () => true);
    const [name = '', text] = line.split(/=(.*)/s).map((it) => it.trim());
    if (line === '') return withComments([], run);
    if (text === undefined) throw new ToxError('a line has no =');
    const value = mapsToEnvs(key)
      ? listOf(spellEnvNames(text, context.with({ usesProducts: false })))
      : spellText(parseTemplate(text), context);
    return withComments([value], run, name);
  });
  return { kind: 'table', members };
}
