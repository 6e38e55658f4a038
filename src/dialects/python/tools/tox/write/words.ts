// INI substitutes and then splits, while a TOML string is always one argument. So a substitution that may give no
// word, or several, becomes a table with `extend`.
import { groupBy } from '../../../../../groups';
import type { IniOption } from '../../../../../ini/tree';
import { memoize } from '../../../../../memoize';
import { assertShallow } from '../model/budget';
import { commandWords } from '../model/command-line';
import type { Env } from '../model/env';
import { Expander, textOf } from '../model/expand';
import { WINDOWS } from '../model/factors';
import { NotModelled, ToxError } from '../model/failures';
import type { Target } from '../model/ini-config';
import { optionsInForce } from '../model/ini-values';
import { parseVariable } from '../model/ini-variables';
import { holdsRequirements, requirementWords } from '../model/requirements';
import {
  joinArguments,
  literalOf,
  onlySubstitution,
  parseTemplate,
  type Substitution,
  type Template,
} from '../model/substitutions';
import { joinApplying, splitIntoRuns } from '../model/value-lines';
import { hasWindowsPath, asOnWindows } from '../model/windows';
import { type Condition, casesWhere, spellLookup, spellCondition } from './conditions';
import type { OptionContext } from './context';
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
  wordList,
} from './nodes';
import { substitutionKind, normalise, pathInText, spellNormalised, spellText, targetOf } from './templates';

/** While a text is split into words, each substitution is replaced by a mark: a character that no file can hold. */
const FIRST_MARK = 0xd810;
const MARK = /[\ud810-\udbff](?![\udc00-\udfff])/g;
/** A condition that is always true. Wrapping a string in such an `if`, with `extend`, drops the string when empty. */
const ALWAYS_TRUE = "'always'";
const MAX_CASES = 8;

export function spellWords(template: Template, context: OptionContext): Node[] {
  const parts = normalise(template, context, (target) => keepsReference(target, context));
  const substitutions = parts.filter((part) => typeof part === 'object');
  if (substitutions.length > 0xdbff - FIRST_MARK)
    throw new NotModelled('too many substitutions in one command');
  const line = parts
    .map((part) =>
      typeof part === 'string' ? part : String.fromCharCode(FIRST_MARK + substitutions.indexOf(part)),
    )
    .join('')
    .replaceAll('\n', ' ');
  const words = wordsOfLine(line, substitutions, context);
  return hasWindowsPath(line)
    ? mergePlatforms(wordsOfLine(asOnWindows(line), substitutions, context), words)
    : words;
}

/** Merges the two platforms' commands into one, with an `if` around the words that differ. */
function mergePlatforms(onWindows: Node[], elsewhere: Node[]): Node[] {
  const isSame = (a: Node | undefined, b: Node | undefined): boolean =>
    JSON.stringify(a) === JSON.stringify(b);
  const start = elsewhere.findIndex((word, index) => !isSame(word, onWindows[index]));
  if (start < 0) return elsewhere;
  const [own, other] = [onWindows.slice(start), elsewhere.slice(start)];
  const end: Node[] = [];
  for (; own.length > 0 && isSame(own.at(-1), other.at(-1)); other.pop()) end.unshift(own.pop() as Node);
  const choice = extendIf(spellLookup('factor', WINDOWS), wordList(own), wordList(other));
  return [...elsewhere.slice(0, start), choice, ...end];
}

/** Splits `line`, in which a mark replaces each of the `substitutions`, into TOML words. */
function wordsOfLine(line: string, substitutions: Substitution[], context: OptionContext): Node[] {
  return commandWords(line).flatMap(({ text, start, end }) => {
    const marks = [...text.matchAll(MARK)].map(
      ({ 0: mark }) => substitutions[mark.charCodeAt(0) - FIRST_MARK] as Substitution,
    );
    const word = text
      .split(MARK)
      .flatMap((literal, index): Template => [literal, marks[index] ?? ''])
      .filter((part) => part !== '');
    const isBare = marks.length === end - start;
    const only = isBare ? onlySubstitution(word) : undefined;
    if (only) return wordsOfSubstitution(only, context);
    const spelled = spellText(word, context);
    return isBare && mayBeEmpty(word, context) ? [extendIf(ALWAYS_TRUE, spelled)] : [spelled];
  });
}

/** Whether a reference is kept until the command is split. Others are inlined first, so quotes work as in INI. */
function keepsReference(target: Target, context: OptionContext): boolean {
  if ('env' in target || holdsRequirements(target.option.name) || context.pathTo(target, 'words'))
    return true;
  const lines = context.ini.linesOf(target.option);
  return (
    lines.some(({ clauses }) => clauses) ||
    (pathInText(target, context) !== undefined && lines.every(({ content }) => !/[\s"'\\]/.test(content)))
  );
}

function possibleTexts(template: Template, context: OptionContext): string[] {
  return context.readers.flatMap((env) =>
    env.group
      .branches((holds) => textOf(new Expander(env, holds).pieces(template)))
      .flatMap(({ result }) => (result instanceof ToxError ? [] : result)),
  );
}

function mayBeEmpty(template: Template, context: OptionContext): boolean {
  return possibleTexts(template, context).includes('');
}

function wordsOfSubstitution(part: Substitution, context: OptionContext): Node[] {
  const from = (index: number): Template => joinArguments(part.args.slice(index));
  switch (substitutionKind(part)) {
    case 'posargs':
      return [spellPosargs(spellWords(from(1), context), { cases: MAX_CASES })];
    case 'env':
      return wordsOfVariable(part, context);
    case 'glob': {
      const fallback = spellWords(from(2), context);
      const pattern = spellText(part.args[1] ?? [], context);
      return [
        table({
          replace: 'glob',
          pattern,
          default: fallback.length > 0 ? listOf(fallback) : undefined,
          extend: true,
        }),
      ];
    }
    case 'tty': {
      const [on = [], off = []] = [1, 2].map((index) =>
        stringsOf(part.args[index] ?? [], context).map((it) => it.replaceAll(':', '\\:')),
      );
      return (on.length > off.length ? on : off).map((_, index) => {
        const text = `{tty:${on[index] ?? ''}:${off[index] ?? ''}}`;
        return on[index] && off[index] ? text : extendIf(ALWAYS_TRUE, text);
      });
    }
  }
  const target = targetOf(part, context);
  return target ? wordsOfReference(part, target, context) : [spellNormalised([part], context)];
}

function wordsOfReference(part: Substitution, target: Target, context: OptionContext): Node[] {
  if (holdsRequirements('env' in target ? target.key.name : target.option.name))
    return wordsOfRequirements(target, context);
  if ('env' in target || pathInText(target, context)) {
    const text = spellNormalised([part], context);
    return [mayBeEmpty([part], context) ? extendIf(ALWAYS_TRUE, text) : text];
  }
  const reference = context.referenceTo(target, 'words', true);
  if (reference) return [reference];
  return context.rowsOf(target.option, 'text', [], 1).flatMap(({ content, condition }) => {
    const words = spellWords(parseTemplate(content.replace(/\\$/, '')), context);
    return condition.length > 0 && words.length > 0
      ? extendIf(spellCondition(condition), wordList(words))
      : words;
  });
}

/** Writes `{[base]deps}` in a command. A `ref` works unless a line such as `-r dev.txt` must become two words. */
function wordsOfRequirements(target: Target, context: OptionContext): Node[] {
  const reference = context.referenceTo(target, 'requirements', true);
  if ('env' in target) return [reference as Node];
  const inlining = context.with({ strategy: 'inlined' });
  const rows = inlining.rowsOf(target.option, 'text', [], 1).filter(({ content }) => content !== '');
  if (reference && !rows.some(({ content }) => content.startsWith('-'))) return [reference];
  return rows.flatMap(({ content, condition }): Node | Node[] => {
    const words = requirementWords(content).map((word) => spellText(parseTemplate(word), context));
    return condition.length > 0 ? extendIf(spellCondition(condition), listOf(words)) : words;
  });
}

/** Splits a text into plain strings, for a place where tox accepts no `replace` table. */
function stringsOf(template: Template, context: OptionContext): string[] {
  return spellWords(template, context.with({ inProgress: [''] })).map((word) => {
    const text = fieldOf(word, 'condition') === ALWAYS_TRUE ? fieldOf(word, 'then') : word;
    if (typeof text !== 'string')
      throw new NotModelled('a default that may have several words, inside another default');
    return text;
  });
}

/** Builds the `posargs` table. tox ignores `extend` inside a default, so each `if` is moved outside the table. */
function spellPosargs(fallback: Node[], budget: { cases: number }): Node {
  const index = fallback.findIndex((word) => typeof word !== 'string');
  const [word, condition] = [fallback[index], fieldOf(fallback[index], 'condition')];
  if (word === undefined) {
    if (--budget.cases < 0)
      throw new NotModelled('a default of posargs that is built from many variables or conditions');
    return table({
      replace: 'posargs',
      default: fallback.length > 0 ? wordList(fallback) : undefined,
      extend: true,
    });
  }
  const inPlace = (words: Node | undefined): Node => {
    const values = isList(words) ? words.members.flatMap(({ value }) => value ?? []) : [words ?? []].flat();
    return spellPosargs(fallback.toSpliced(index, 1, ...values), budget);
  };
  if (fieldOf(word, 'replace') === 'env')
    return inPlace(
      `{env:${fieldOf(word, 'name') as string}:${(fieldOf(word, 'default') as string | undefined) ?? ''}}`,
    );
  if (condition === ALWAYS_TRUE) return inPlace(fieldOf(word, 'then'));
  if (typeof condition !== 'string')
    throw new NotModelled('a default of posargs with a reference or a glob in it');
  return extendIf(
    condition,
    listOf([inPlace(fieldOf(word, 'then'))]),
    listOf([inPlace(fieldOf(word, 'else'))]),
  );
}

/** Writes `{env:X}` as words. */
function wordsOfVariable(part: Substitution, context: OptionContext): Node[] {
  const name = literalOf(part.args[1]);
  if (name === undefined) throw new NotModelled('a variable whose name is computed');
  const { inProgress } = context;
  assertShallow(inProgress.length);
  const fallback = joinArguments(part.args.slice(2));
  const definitions = context.readers.map((env) =>
    inProgress.includes(name) ? [] : definitionsOf(name, context.with({ readers: [env] })),
  );
  const isDefined = definitions.some(({ length }) => length > 0);
  const hasWords =
    isDefined && possibleTexts([{ args: [['env'], [name]] }], context).some((text) => /[\s"'\\]/.test(text));
  const isOneWord = !hasWords && possibleTexts([part], context).every((text) => /^[^\s"'\\]+$/.test(text));
  if (isOneWord) return [spellNormalised([part], context)];
  if (inProgress.includes('')) return [extendIf(ALWAYS_TRUE, spellNormalised([part], context))];
  if (!hasWords) return optionalWords(name, stringsOf(fallback, context), isDefined);

  const copyFor = memoize((index: number): Node[] => {
    const env = context.readers[index] as Env;
    const own = context.with({ readers: [env], inProgress: [...inProgress, name] });
    // A later entry of set_env overrides earlier ones, so the outermost `if` tests the last entry.
    const copy = (entries: Definition[]): Node[] => {
      const last = entries.at(-1);
      if (!last) return optionalWords(name, stringsOf(fallback, own), false);
      const words = spellWords(parseTemplate(last.value), own);
      if (!env.group.isPossible(env.group.logic.not(casesWhere(last.condition, env)))) return words;
      const others = copy(entries.slice(0, -1));
      const otherwise = others.length > 0 ? wordList(others) : undefined;
      return [extendIf(spellCondition(last.condition), wordList(words), otherwise)];
    };
    return copy(definitions[index] ?? []);
  });
  // Environments whose set_env differs get their own words under an `if`. The final `else` covers unlisted names.
  const alike = [...groupBy(context.readers.keys(), (index) => JSON.stringify(copyFor(index))).values()];
  const [usual = [], ...special] = alike.sort(
    (a, b) => Number(hasUnlisted(b, context)) - Number(hasUnlisted(a, context)),
  );
  return special.reduce(
    (others, indexes) => {
      const names = indexes.flatMap((index) => context.readers[index]?.group.names ?? []);
      const condition = names.map((it) => `env_name == '${it}'`).join(' or ');
      return [extendIf(condition, wordList(copyFor(indexes[0] as number)), wordList(others))];
    },
    copyFor(usual[0] as number),
  );
}

function hasUnlisted(indexes: number[], { readers }: OptionContext): boolean {
  return indexes.some((index) => readers[index]?.group.hasUnlisted);
}

/**
 * Writes a variable that gives one word, or none if it is empty. A default of several words becomes one lookup for each
 * word, so that an empty variable drops them all, as in the INI.
 */
function optionalWords(name: string, fallback: string[], isInSetEnv: boolean): Node[] {
  const lookups = (fallback.length > 0 ? fallback : [undefined]).map((word) =>
    table({ replace: 'env', name, default: word, extend: true }),
  );
  // An `if` is preferred because an older tox reads it, but it cannot see the variables of set_env.
  if (fallback.length === 1 || isInSetEnv) return lookups;
  return [
    extendIf(
      spellLookup('env', name),
      listOf([`{env:${name}}`]),
      fallback.length > 0 ? listOf(lookups) : undefined,
    ),
  ];
}

interface Definition {
  condition: Condition;
  value: string;
}

/** Lists the entries for one variable in the `set_env` of the only reader, with the lowest priority first. */
function definitionsOf(name: string, context: OptionContext): Definition[] {
  const [env] = context.readers;
  const entriesOf = (option: IniOption, within: Condition, depth: number): Definition[] => {
    const runs = splitIntoRuns(context.linesAsRows(option, within, depth), env);
    const targets = runs.map((run) => context.targetOfRun(run));
    const referred = targets.flatMap((target, index) =>
      target && 'option' in target
        ? entriesOf(target.option, runs[index]?.[0]?.condition ?? [], depth + 1)
        : [],
    );
    const own = runs.flatMap((run, index) => {
      const text = joinApplying(run, () => true);
      const entry = targets[index] || text === '' ? undefined : parseVariable(text);
      return entry?.name === name ? { condition: run[0]?.condition ?? [], value: entry.value } : [];
    });
    return [...referred, ...own];
  };
  const options = env.scope === 'env' ? optionsInForce(context.ini, env, 'set_env').chosen.toReversed() : [];
  return options
    .flatMap(({ option }) => entriesOf(option, [], 1))
    .filter(({ condition }) => env.group.isPossible(casesWhere(condition, env)));
}

/** Builds a command. A `-` prefix, which ignores a failure, is split from the first word, as TOML needs it apart. */
export function buildCommand(members: Member[]): Node {
  const [first, ...rest] = members;
  if (typeof first?.value !== 'string' || !/^-./.test(first.value)) return list(members, { isCommand: true });
  const prefix = { ...member('-'), above: first.above };
  return list([prefix, { ...first, above: [], value: first.value.slice(1) }, ...rest], { isCommand: true });
}
