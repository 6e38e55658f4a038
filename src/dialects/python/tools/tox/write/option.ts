// Spells one option, by its type.
import type { IniOption } from '../../../../../ini/tree';
import { commentOut } from '../../../../../toml/spell';
import { isPythonFactor } from '../model/factors';
import { NotModelled, Rejected } from '../model/failures';
import type { ToxSection } from '../model/ini-config';
import {
  appliesWhen,
  booleanOf,
  checkedList,
  linesWithoutComments,
  mapsToEnvs,
  numberOf,
} from '../model/ini-values';
import { defaultOf } from '../model/keys';
import { parseTemplate } from '../model/substitutions';
import { applyingText, runsOf } from '../model/value-lines';
import { type Condition, guardOf, spellCondition, spellNegation } from './conditions';
import type { OptionContext, Row } from './context';
import { envsOf, membersOf, withComments } from './lists';
import {
  extendIf,
  fieldOf,
  isList,
  list,
  listOf,
  type Member,
  member,
  type Node,
  table,
  type Table,
} from './nodes';
import type { Kind } from './places';
import { spellText } from './templates';
import { variablesOf } from './variables';
import { commandOf, wordsOf } from './words';

const MOST_CASES = 16;
const HOST_PYTHON = '{host_python}';

/** Gives the option with its key. Without a value, it is only comments. */
export function spellOption(option: IniOption, context: OptionContext, usesProducts: boolean): Member {
  const { places, section, ini } = context;
  const [key, kind] = [places.nameOf(section, option), places.kindOf(section, option)];
  const fallback = (): Node | undefined => fallbackOf(option, key, kind, context, usesProducts);
  if (kind === 'variables')
    return member(
      withFallback(variablesOf(option, context), context.linesAsRows(option), fallback(), context),
      key,
    );
  const rows = context
    .rowsOf(option, kind)
    .flatMap((row) => (key === 'pass_env' ? withNamesApart(row) : row));
  if (kind === 'lines')
    return { ...commentsOf(rows), key, value: linesWithoutComments(ini.linesOf(option)).join('\n') };
  if (kind === 'mapping') return member(mappingOf(rows, key, context), key);
  if (key === 'base_python' && isDefaultNeeded(option, key, context))
    return context.rung === 'plain'
      ? defaultPython(rows, option, context)
      : member(withNamedPythons(rows, option, context), key);
  if (!/^(list|envs|requirements|commands|words)$/.test(kind))
    return { ...commentsOf(rows), key, value: scalarOf(rows, kind, context, fallback) };

  const members = membersOf(rows, kind, context, usesProducts);
  const [only, more] = members;
  const isOneLine = ini.linesOf(option).length === 1;
  const beside = isOneLine ? (members.at(-1)?.beside ?? '') : '';
  if (beside) (members.at(-1) as Member).beside = '';
  const isBroken = more !== undefined && !isOneLine && kind !== 'words';
  const value = list(only ? members : [], { isBroken, isCommand: kind === 'words' });
  return {
    key,
    value: withFallback(value, context.linesAsRows(option), fallback(), context),
    above: [],
    beside,
  };
}

/** tox 3 took names with spaces between them, and tox 4 fails on those. So the TOML lists them one by one. */
function withNamesApart(row: Row): Row[] {
  if (!/^[\w*?]+(,?[ \t]+[\w*?]+)+,?$/.test(row.content)) {
    checkedList([row.content.replace(/\{.*\}|\s*,\s*|\s*\\$/g, '')], 'pass_env');
    return [row];
  }
  return row.content
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((content, index) => ({ ...row, content, comment: index === 0 ? row.comment : '' }));
}

/** A comment cannot stand inside a string, so it goes above the option, or beside it if it is the only one. */
function commentsOf(rows: Row[]): Pick<Member, 'above' | 'beside'> {
  const above = rows.map(({ comment }) => comment).filter(Boolean);
  return rows.length === 1 && !rows[0]?.isComment
    ? { above: [], beside: above[0] ?? '' }
    : { above, beside: '' };
}

/** The sections that come after the option's own, for the users for whom no line of the option may apply. */
function laterSections(
  option: IniOption,
  { users, ini, section, fixed }: OptionContext,
): ToxSection[] | undefined {
  const unserved = users.find((env) =>
    env.world.isPossible(env.world.logic.not(appliesWhen(ini.linesOf(option), env))),
  );
  const chain = unserved?.chain as ToxSection[] | undefined;
  return fixed === undefined && chain?.includes(section)
    ? chain.slice(chain.indexOf(section) + 1)
    : undefined;
}

function isDefaultNeeded(option: IniOption, key: string, context: OptionContext): boolean {
  return (
    laterSections(option, context)?.every(
      (section) => context.ini.optionsFor(section, context.users[0], key).length === 0,
    ) === true
  );
}

/** If no line applies, INI takes the key from the next section or from its default, while a false `if` is just empty. */
function fallbackOf(
  option: IniOption,
  key: string,
  kind: Kind,
  context: OptionContext,
  usesProducts: boolean,
): Node | undefined {
  const later = context.places.isHelper(context.section, option) ? undefined : laterSections(option, context);
  if (!later) return undefined;
  for (const section of later) {
    const [next] = context.ini.optionsFor(section, context.users[0], key);
    const path = next && context.pathTo(section, next, kind);
    if (path && kind !== 'variables') return table({ replace: 'ref', of: listOf(path) });
    if (next) return withoutComments(spellOption(next, context.nested(section), usesProducts).value);
  }
  const value = kind === 'variables' ? [] : defaultOf(context.users[0].scope, key);
  if (value === undefined) throw new NotModelled(`the default of ${key}, which counts where no line applies`);
  return Array.isArray(value) ? undefined : value;
}

/** A copy of a value, whose comments stay with the original. */
function withoutComments(node: Node | undefined): Node | undefined {
  if (typeof node !== 'object') return node;
  return {
    ...node,
    members: node.members.flatMap(({ key, value }) =>
      value === undefined ? [] : member(withoutComments(value), key),
    ),
  };
}

function withFallback(value: Node, rows: Row[], fallback: Node | undefined, { rung }: OptionContext): Node {
  if (fallback === undefined || !isList(value)) return value;
  const conditions = rows.filter(({ content }) => content !== '').map(({ condition }) => condition);
  const others = fieldOf(fallback, 'replace') || isList(fallback) ? fallback : listOf([fallback]);
  const [only, more] = value.members.filter((it) => it.value !== undefined);
  if (
    !more &&
    rung === 'plain' &&
    fieldOf(only?.value, 'extend') &&
    fieldOf(only?.value, 'condition') === spellCondition(conditions[0] ?? [])
  ) {
    (only?.value as Table).members.splice(-1, 0, member(others, 'else'));
    return value;
  }
  return list(
    [
      ...value.members,
      member(conditions.length > 0 ? extendIf(spellNegation(conditions), others) : undefined),
    ],
    { isBroken: true },
  );
}

/**
 * A conditional `base_python` cannot fall back on the Python in an environment's name, so it becomes
 * `default_base_python`. That leaves a name's own Python alone, which makes the lines for those Pythons needless.
 */
function defaultPython(rows: Row[], option: IniOption, context: OptionContext): Member {
  const namesPython = ({ clauses }: Row): boolean =>
    clauses?.every((clause) => clause.some((it) => !it.isNegated && isPythonFactor(it.name))) === true;
  const needed = rows.filter((row) => !namesPython(row));
  const needless = option.lines.filter(
    (_, index) =>
      context.ini.linesOf(option)[index]?.clauses &&
      namesPython({ ...context.ini.linesOf(option)[index] } as Row),
  );
  const note = '# tox takes these Pythons from the names of the environments.';
  const above = needless.length > 0 ? [note, ...needless.map(({ text }) => commentOut(text))] : [];
  if (needed.every(({ content }) => content === ''))
    return { above: [...needed.map(({ comment }) => comment).filter(Boolean), ...above], beside: '' };
  return {
    key: 'default_base_python',
    value: withFallback(
      list(membersOf(needed, 'list', context, false)),
      needed,
      listOf([HOST_PYTHON]),
      context,
    ),
    above,
    beside: '',
  };
}

/** Where no line applies, tox takes the Python in the environment's name, or else the one that it runs on. */
function withNamedPythons(rows: Row[], option: IniOption, context: OptionContext): Node {
  const lines = context.ini.linesOf(option);
  const unserved = context.ini
    .pythons()
    .filter((python) =>
      context.isPossible((env) =>
        env.world.logic.and(env.factor(python), env.world.logic.not(appliesWhen(lines, env))),
      ),
    )
    .map((python): [string, Condition] => [python, [[[{ name: python, isNegated: false }]]]]);
  const named = unserved.map(([python, condition]) => extendIf(spellCondition(condition), listOf([python])));
  const host =
    named.length > 0
      ? extendIf(spellNegation(unserved.map(([, it]) => it)), listOf([HOST_PYTHON]))
      : HOST_PYTHON;
  return withFallback(list(membersOf(rows, 'list', context, false)), rows, listOf([...named, host]), context);
}

/** A value of one piece. Where lines have conditions, it is a tree of `if` tables with a leaf for each text. */
function scalarOf(rows: Row[], kind: Kind, context: OptionContext, fallback: () => Node | undefined): Node {
  const lines = rows.filter(({ isComment }) => !isComment);
  const conditions = [
    ...new Map(
      lines
        .filter((row) => row.condition.length > 0)
        .map((row) => [spellCondition(row.condition), row.condition]),
    ),
  ];
  let count = 0;
  // Absent for cases that cannot happen, or in which tox fails on the INI.
  const nodeFor = (answers: boolean[]): Node | undefined => {
    const isPossible = context.isPossible((env) =>
      env.world.logic.and(
        ...answers.map((holds, index) => {
          const guard = guardOf(conditions[index]?.[1] ?? [], env);
          return holds ? guard : env.world.logic.not(guard);
        }),
      ),
    );
    if (!isPossible) return undefined;
    const [condition] = conditions[answers.length] ?? [];
    if (condition !== undefined) {
      const [then, otherwise] = [nodeFor([...answers, true]), nodeFor([...answers, false])];
      const isDecided =
        then === undefined || otherwise === undefined || JSON.stringify(then) === JSON.stringify(otherwise);
      return isDecided ? (then ?? otherwise) : table({ replace: 'if', condition, then, else: otherwise });
    }
    const holding = new Set(conditions.filter((_, index) => answers[index]).map(([text]) => text));
    const text = applyingText(
      lines.map((row) => ({ ...row, clauses: row.condition[0] })),
      (row) => holding.has(spellCondition(row.condition)),
    );
    try {
      const leaf =
        text === '' && conditions.length > 0
          ? (fallback() ?? leafOf('', kind, context))
          : leafOf(text, kind, context);
      if (++count > MOST_CASES) throw new NotModelled('a text that is built from so many conditional lines');
      return leaf;
    } catch (thrown) {
      if (thrown instanceof Rejected && conditions.length > 0 && conditions.length < 12) return undefined;
      throw thrown;
    }
  };
  const node = nodeFor([]);
  if (node === undefined) throw new Rejected('no line of it has a value of its type');
  return node;
}

function leafOf(text: string, kind: Kind, context: OptionContext): Node {
  const target = context.targetOfRun([{ content: text } as Row]);
  const reference = target && context.referenceTo(target, kind);
  if (reference) return reference;
  const template = parseTemplate(text);
  if (kind === 'command') return commandOf(wordsOf(template, context).map((word) => member(word)));
  const spelled = spellText(template, context);
  if (kind === 'path' && spelled === '') throw new Rejected('a path is empty');
  if (spelled.includes('{') && kind === 'boolean')
    throw new NotModelled('a boolean that comes from a variable');
  if (kind === 'boolean') return booleanOf(spelled);
  return (kind === 'integer' || kind === 'float') && !spelled.includes('{')
    ? Number(numberOf(spelled, kind))
    : spelled;
}

function mappingOf(rows: Row[], key: string, context: OptionContext): Node {
  const members = runsOf(rows, context.users[0]).flatMap((run) => {
    if (run.some(({ condition }) => condition.length > 0))
      throw new NotModelled(`a condition on a line of ${key}`);
    const line = applyingText(run, () => true);
    const [name = '', text] = line.split(/=(.*)/s).map((it) => it.trim());
    if (line === '') return withComments([], run);
    if (text === undefined) throw new Rejected('a line has no =');
    const value = mapsToEnvs(key)
      ? listOf(envsOf(text, context, false))
      : spellText(parseTemplate(text), context);
    return withComments([value], run).map((it) => (it.value === undefined ? it : { ...it, key: name }));
  });
  return { kind: 'table', members };
}
