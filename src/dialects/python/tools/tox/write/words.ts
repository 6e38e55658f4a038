// INI substitutes and then splits, while a TOML string is always one argument. So a substitution that may give no
// word, or several, becomes a table with `extend`.
import { groupBy } from '../../../../../groups';
import type { IniOption } from '../../../../../ini/tree';
import { memoize } from '../../../../../memoize';
import { assertShallow } from '../model/budget';
import { commandWords } from '../model/command-line';
import type { Env } from '../model/env';
import { Expander } from '../model/expand';
import { WINDOWS } from '../model/factors';
import { NotModelled, Rejected } from '../model/failures';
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
import { applyingText, runsOf } from '../model/value-lines';
import { hasWindowsPath, asOnWindows } from '../model/windows';
import { type Condition, guardOf, lookUp, spellCondition } from './conditions';
import { OptionContext } from './context';
import { extendIf, fieldOf, isList, list, listOf, type Member, member, type Node, table } from './nodes';
import { kindOf, normalise, pathInText, spellNormal, spellText, targetOf } from './templates';

/** Each substitution stands as one of these characters, which no file holds, while a text is split into words. */
const FIRST_STAND_IN = 0xd810;
const STAND_IN = /[\ud810-\udbff](?![\udc00-\udfff])/g;
/** A condition that always holds. `extend` is what drops the string of such an `if` when it is empty. */
const ALWAYS_TRUE = "'always'";
const MOST_CASES = 8;

export function wordsOf(template: Template, context: OptionContext, open: string[] = []): Node[] {
  const parts = normalise(template, context, (target) => isKept(target, context));
  const substitutions = parts.filter((part) => typeof part === 'object');
  if (substitutions.length > 0xdbff - FIRST_STAND_IN)
    throw new NotModelled('so many substitutions in one command');
  const line = parts
    .map((part) =>
      typeof part === 'string' ? part : String.fromCharCode(FIRST_STAND_IN + substitutions.indexOf(part)),
    )
    .join('')
    .replaceAll('\n', ' ');
  const words = wordsOfLine(line, substitutions, context, open);
  return hasWindowsPath(line)
    ? byPlatform(wordsOfLine(asOnWindows(line), substitutions, context, open), words)
    : words;
}

/** The words that both platforms get, around an `if` with those that differ. */
function byPlatform(onWindows: Node[], elsewhere: Node[]): Node[] {
  const isSame = (a: Node | undefined, b: Node | undefined): boolean =>
    JSON.stringify(a) === JSON.stringify(b);
  const start = elsewhere.findIndex((word, index) => !isSame(word, onWindows[index]));
  if (start < 0) return elsewhere;
  const [own, other] = [onWindows.slice(start), elsewhere.slice(start)];
  const end: Node[] = [];
  for (; own.length > 0 && isSame(own.at(-1), other.at(-1)); other.pop()) end.unshift(own.pop() as Node);
  const choice = extendIf(
    lookUp('factor', WINDOWS),
    listOf(own, { isCommand: true }),
    listOf(other, { isCommand: true }),
  );
  return [...elsewhere.slice(0, start), choice, ...end];
}

/** In `line`, each of the substitutions has been replaced by its stand-in. */
function wordsOfLine(
  line: string,
  substitutions: Substitution[],
  context: OptionContext,
  open: string[],
): Node[] {
  return commandWords(line).flatMap(({ text, start, end }) => {
    const marks = [...text.matchAll(STAND_IN)].map(
      ({ 0: mark }) => substitutions[mark.charCodeAt(0) - FIRST_STAND_IN] as Substitution,
    );
    const word = text
      .split(STAND_IN)
      .flatMap((literal, index): Template => [literal, marks[index] ?? ''])
      .filter((part) => part !== '');
    const isBare = marks.length === end - start;
    const only = isBare ? onlySubstitution(word) : undefined;
    if (only) return wordsOfSubstitution(only, context, open);
    const spelled = spellText(word, context);
    return isBare && mayBeEmpty(word, context) ? [extendIf(ALWAYS_TRUE, spelled)] : [spelled];
  });
}

/** A reference that is written out before the text is split has the same quotes and spaces as in the INI. */
function isKept(target: Target, context: OptionContext): boolean {
  if (
    'env' in target ||
    holdsRequirements(target.option.name) ||
    context.pathTo(target.section, target.option, 'words')
  )
    return true;
  const lines = context.ini.linesOf(target.option);
  return (
    lines.some(({ clauses }) => clauses) ||
    (pathInText(target, context) !== undefined && lines.every(({ content }) => !/[\s"'\\]/.test(content)))
  );
}

function textsOf(template: Template, context: OptionContext): string[] {
  return context.users.flatMap((env) =>
    env.world
      .branches((ask) =>
        new Expander(env, ask)
          .pieces(template)
          .map(({ text }) => text)
          .join(''),
      )
      .flatMap(({ result }) => (result instanceof Rejected ? [] : result)),
  );
}

function mayBeEmpty(template: Template, context: OptionContext): boolean {
  return textsOf(template, context).includes('');
}

function wordsOfSubstitution(part: Substitution, context: OptionContext, open: string[]): Node[] {
  const from = (index: number): Template => joinArguments(part.args.slice(index));
  switch (kindOf(part)) {
    case 'posargs':
      return [posargsWith(wordsOf(from(1), context, open), { cases: MOST_CASES })];
    case 'env':
      return wordsOfVariable(part, context, open);
    case 'glob': {
      const fallback = wordsOf(from(2), context, open);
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
  return target ? wordsOfReference(part, target, context, open) : [spellNormal([part], context)];
}

function wordsOfReference(
  part: Substitution,
  target: Target,
  context: OptionContext,
  open: string[],
): Node[] {
  if (holdsRequirements('env' in target ? target.key.name : target.option.name))
    return wordsOfRequirements(target, context);
  if ('env' in target || pathInText(target, context)) {
    const text = spellNormal([part], context);
    return [mayBeEmpty([part], context) ? extendIf(ALWAYS_TRUE, text) : text];
  }
  const reference = context.referenceTo(target, 'words', true);
  if (reference) return [reference];
  return context.rowsOf(target.option, 'text', [], 1).flatMap(({ content, condition }) => {
    const words = wordsOf(parseTemplate(content.replace(/\\$/, '')), context, open);
    return condition.length > 0 && words.length > 0
      ? extendIf(spellCondition(condition), listOf(words, { isCommand: true }))
      : words;
  });
}

/** In a command, each requirement is one word. So a reference to the array serves, unless that has one of pip's options. */
function wordsOfRequirements(target: Target, context: OptionContext): Node[] {
  const reference = context.referenceTo(target, 'requirements', true);
  if ('env' in target) return [reference as Node];
  const rows = context.inlinedRowsOf(target.option);
  if (reference && !rows.some(({ content }) => content.startsWith('-'))) return [reference];
  return rows.flatMap(({ content, condition }): Node | Node[] => {
    const words = requirementWords(content).map((word) => spellText(parseTemplate(word), context));
    return condition.length > 0 ? extendIf(spellCondition(condition), listOf(words)) : words;
  });
}

/** The words of a text as plain strings, for a place that takes no table. */
function stringsOf(template: Template, context: OptionContext): string[] {
  return wordsOf(template, context, ['']).map((word) => {
    const text =
      typeof word === 'string'
        ? word
        : fieldOf(word, 'condition') === ALWAYS_TRUE
          ? fieldOf(word, 'then')
          : undefined;
    if (typeof text !== 'string')
      throw new NotModelled('a default that may have several words, inside another default');
    return text;
  });
}

/** `extend` does nothing inside a default, so each `if` there is moved to the outside. */
function posargsWith(fallback: Node[], budget: { cases: number }): Node {
  const index = fallback.findIndex((word) => typeof word !== 'string');
  const [word, condition] = [fallback[index], fieldOf(fallback[index], 'condition')];
  if (word === undefined) {
    if (--budget.cases < 0)
      throw new NotModelled('a default of posargs that is built from many variables or conditions');
    return table({
      replace: 'posargs',
      default: fallback.length > 0 ? listOf(fallback, { isCommand: true }) : undefined,
      extend: true,
    });
  }
  const inPlace = (words: Node | undefined): Node => {
    const values = isList(words) ? words.members.flatMap(({ value }) => value ?? []) : [words ?? []].flat();
    return posargsWith(fallback.toSpliced(index, 1, ...values), budget);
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

/** `open` are the variables whose words are being copied. An empty name there asks for plain strings. */
function wordsOfVariable(part: Substitution, context: OptionContext, open: string[]): Node[] {
  const name = literalOf(part.args[1]);
  if (name === undefined) throw new NotModelled('a variable whose name is computed');
  assertShallow(open.length);
  const fallback = joinArguments(part.args.slice(2));
  const definitions = context.users.map((env) =>
    open.includes(name) ? [] : definitionsOf(name, env, context),
  );
  const isDefined = definitions.some(({ length }) => length > 0);
  const hasWords =
    isDefined && textsOf([{ args: [['env'], [name]] }], context).some((text) => /[\s"'\\]/.test(text));
  const isOneWord = !hasWords && textsOf([part], context).every((text) => /^[^\s"'\\]+$/.test(text));
  if (isOneWord) return [spellNormal([part], context)];
  if (open.includes('')) return [extendIf(ALWAYS_TRUE, spellNormal([part], context))];
  if (!hasWords) return optionalWords(name, stringsOf(fallback, context), isDefined);

  const copyFor = memoize((index: number): Node[] => {
    const env = context.users[index] as Env;
    const own = new OptionContext(
      context.ini,
      context.places,
      context.section,
      context.rung,
      [env],
      context.fixed,
    );
    const unset = (): Node[] => optionalWords(name, stringsOf(fallback, own), false);
    // A later entry wins, so the last is tested first.
    const copy = (entries: Definition[]): Node[] => {
      const last = entries.at(-1);
      if (!last) return unset();
      const words = wordsOf(parseTemplate(last.value), own, [...open, name]);
      if (!env.world.isPossible(env.world.logic.not(guardOf(last.condition, env)))) return words;
      const others = copy(entries.slice(0, -1));
      return [
        extendIf(
          spellCondition(last.condition),
          listOf(words, { isCommand: true }),
          others.length > 0 ? listOf(others, { isCommand: true }) : undefined,
        ),
      ];
    };
    return copy(definitions[index] ?? []);
  });
  // Environments with another set_env get their own words. The last of them serves all unlisted names.
  const alike = [...groupBy(context.users.keys(), (index) => JSON.stringify(copyFor(index))).values()];
  const [usual = [], ...special] = alike.sort(
    (a, b) => Number(hasUnlisted(b, context)) - Number(hasUnlisted(a, context)),
  );
  return special.reduce(
    (others, indexes) => {
      const names = indexes.flatMap((index) => context.users[index]?.world.names ?? []);
      const condition = names.map((it) => `env_name == '${it}'`).join(' or ');
      return [
        extendIf(
          condition,
          listOf(copyFor(indexes[0] as number), { isCommand: true }),
          listOf(others, { isCommand: true }),
        ),
      ];
    },
    copyFor(usual[0] as number),
  );
}

function hasUnlisted(indexes: number[], { users }: OptionContext): boolean {
  return indexes.some((index) => users[index]?.world.hasUnlisted);
}

/**
 * A variable that gives one word, or none if it is empty. With a default of several words, each word is the default of
 * a lookup of its own, so that an empty variable drops them all, as in the INI.
 */
function optionalWords(name: string, fallback: string[], isInSetEnv: boolean): Node[] {
  const lookups = (fallback.length > 0 ? fallback : [undefined]).map((word) =>
    table({ replace: 'env', name, default: word, extend: true }),
  );
  // An `if` sees only the machine's variables. Where that is enough it is preferred, since an older tox reads it.
  if (fallback.length === 1 || isInSetEnv) return lookups;
  return [
    extendIf(
      lookUp('env', name),
      listOf([`{env:${name}}`]),
      fallback.length > 0 ? listOf(lookups) : undefined,
    ),
  ];
}

interface Definition {
  condition: Condition;
  value: string;
}

/** The entries of an environment's `set_env` for one variable, the weakest first. */
function definitionsOf(name: string, env: Env, { ini, places, section, fixed }: OptionContext): Definition[] {
  const context = new OptionContext(ini, places, section, 'plain', [env], fixed);
  const entriesOf = (option: IniOption, within: Condition, depth: number): Definition[] => {
    const runs = runsOf(context.linesAsRows(option, within, depth), env);
    const targets = runs.map((run) => context.targetOfRun(run));
    const referred = targets.flatMap((target, index) =>
      target && 'option' in target
        ? entriesOf(target.option, runs[index]?.[0]?.condition ?? [], depth + 1)
        : [],
    );
    const own = runs.flatMap((run, index) => {
      const text = applyingText(run, () => true);
      const entry = targets[index] || text === '' ? undefined : parseVariable(text);
      return entry?.name === name ? { condition: run[0]?.condition ?? [], value: entry.value } : [];
    });
    return [...referred, ...own];
  };
  const options = env.scope === 'env' ? optionsInForce(ini, env, 'set_env').chosen.toReversed() : [];
  return options
    .flatMap(({ option }) => entriesOf(option, [], 1))
    .filter(({ condition }) => env.world.isPossible(guardOf(condition, env)));
}

/** A leading `-` is a word of its own in TOML. */
function withPrefixApart(members: Member[]): Member[] {
  const [first, ...rest] = members;
  return typeof first?.value === 'string' && /^-./.test(first.value)
    ? [{ ...member('-'), above: first.above }, { ...first, above: [], value: first.value.slice(1) }, ...rest]
    : members;
}

export function commandOf(members: Member[]): Node {
  return list(withPrefixApart(members), { isCommand: true });
}
