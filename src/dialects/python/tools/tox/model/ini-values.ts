// The value of a key in INI: tox substitutes in the lines that apply, and then splits by the key's type.
import type { IniOption } from '../../../../../ini/tree';
import { assertShallow } from './budget';
import { splitCommands } from './command-line';
import { markEntry, type Env, type Item } from './env';
import type { CaseTest } from './env-group';
import { defaultItems, Expander, hasPlaceholder, type Piece, textOf } from './expand';
import { expandNames } from './factors';
import { NotModelled, ToxError } from './failures';
import { expandCommand } from './ini-commands';
import type { IniConfig, Target, ToxSection } from './ini-config';
import type { Key, KeyScope } from './keys';
import { ALWAYS, type CaseSet, NEVER } from './logic';
import { holdsRequirements } from './requirements';
import { literalOf, joinArguments, onlySubstitution, parseTemplate } from './substitutions';
import { joinApplying, nonBlankLines, splitIntoRuns, textInCase, type ValueLine } from './value-lines';

/** Continued lines that are read together, or another environment's value, with the cases in which they count. */
type Run = { when: CaseSet } & ({ lines: ValueLine[] } | { env: string });

/** An option that may supply a key's value for an environment. */
export interface Candidate {
  option: IniOption;
  /** The cases in which no earlier section supplies the value. */
  reached: CaseSet;
  /** The subset of `reached` in which this option supplies the value. */
  when: CaseSet;
}

/** Lists the options that may supply a key's value, and the cases in which the key stays unset. */
export function optionsInForce(
  config: IniConfig,
  env: Env,
  name: string,
): { chosen: Candidate[]; unset: CaseSet } {
  const { logic } = env.group;
  const chosen: Candidate[] = [];
  let unset = ALWAYS;
  for (const section of env.chain as ToxSection[]) {
    for (const option of unset === NEVER ? [] : config.optionsFor(section, env.scope, name)) {
      const applies = casesWithLines(config.linesOf(option), env);
      chosen.push({ option, reached: unset, when: logic.and(unset, applies) });
      unset = logic.and(unset, logic.not(applies));
    }
  }
  return { chosen: chosen.filter(({ when }) => env.group.isPossible(when)), unset };
}

/** Returns the cases in which some line of an option applies. In all other cases, tox treats the key as unset. */
export function casesWithLines(lines: ValueLine[], env: Env): CaseSet {
  const { logic } = env.group;
  if (!lines.some(({ clauses }) => clauses)) return ALWAYS;
  const filled = splitIntoRuns(lines, env).flatMap((run) =>
    run.length === 1
      ? run.filter(({ content }) => content !== '').map(({ clauses }) => env.casesWhere(clauses))
      : env
          .evaluate((holds) => (textInCase(run, env, holds) === '' ? [] : ['']), ALWAYS)
          .map(({ when }) => when),
  );
  return logic.or(filled);
}

export function iniItemsOf(config: IniConfig, env: Env, key: Key): Item[] {
  const { chosen, unset } = optionsInForce(config, env, key.name);
  if (key.kind === 'lines') return plainLines(config, env, key);
  const items = chosen.flatMap((choice) =>
    runsOfOption(config, env, key, choice).flatMap((run) => {
      if ('env' in run) return env.itemsOfOther(run.env, key, run.when);
      if (key.kind === 'commands')
        return env
          .evaluate((holds) => [textInCase(run.lines, env, holds)], run.when)
          .flatMap((it) => markEntry(expandCommand(parseTemplate(it.text as string), env, it.when)));
      const membersIn = (holds: CaseTest): string[] => {
        const raw = textInCase(run.lines, env, holds);
        const expander = new Expander(env, holds, key.kind === 'command');
        const pieces = expander.pieces(parseTemplate(raw));
        return key.kind === 'command' ? splitCommands(pieces, true, expander) : split(pieces, raw, key, env);
      };
      return markEntry(env.evaluate(membersIn, run.when));
    }),
  );
  return [...items, ...env.evaluate((holds) => defaultItems(key, env, holds), unset)];
}

/** Keeps the conditions in the lines, because tox-gh-actions reads the `3.12:` in `3.12: py312` as a key. */
function plainLines(config: IniConfig, env: Env, { name }: Key): Item[] {
  const [option] = (env.chain as ToxSection[]).flatMap((section) =>
    config.optionsFor(section, env.scope, name),
  );
  if (!option) return [];
  return linesWithoutComments(config.linesOf(option)).map((text) => ({ when: ALWAYS, text }));
}

export function linesWithoutComments(lines: ValueLine[]): string[] {
  const code = lines.map(({ raw, comment, isComment }) => ({
    isComment,
    content: raw
      .slice(0, raw.length - comment.length)
      .trim()
      .replaceAll('\\#', '#'),
  }));
  return joinApplying(code, () => true)
    .split('\n')
    .filter(Boolean);
}

/** Returns the target if the lines consist of a single reference, such as `{[base]deps}`, and nothing else. */
export function soleReference(
  config: IniConfig,
  scope: KeyScope,
  [line, more]: Pick<ValueLine, 'content'>[],
): Target | undefined {
  const substitution =
    line?.content.startsWith('{[') && !more ? onlySubstitution(parseTemplate(line.content)) : undefined;
  const text = substitution && literalOf(joinArguments(substitution.args));
  const target = text ? config.targetOf(text, scope) : undefined;
  // tox unescapes a referenced text only if some line has a substitution, so its lines cannot be read separately.
  return target && 'option' in target && /\\[:{}[\]]/.test(target.option.value) ? undefined : target;
}

/**
 * Divides an option into runs (a line and its continuations), and replaces each reference by the runs of its target.
 * Evaluating each run separately keeps the number of cases small, however many lines have conditions.
 */
function runsOfOption(config: IniConfig, env: Env, key: Key, { option, reached, when }: Candidate): Run[] {
  const whole = [{ when, lines: config.linesOf(option) }];
  if (!/^(list|envs|requirements|commands|mapping)$/.test(key.kind)) return whole;
  const flatten = (lines: ValueLine[], when: CaseSet, depth: number): Run[] =>
    separateRunsOf(lines, env).flatMap((run): Run[] => {
      assertShallow(depth);
      config.budget.spend();
      const target = soleReference(config, env.scope, run);
      const here = env.group.logic.and(when, env.casesWhere(run[0]?.clauses));
      if (target && 'option' in target) {
        if (key.kind === 'commands' && holdsRequirements(target.option.name))
          throw new NotModelled('a command that is nothing but requirements');
        return flatten(config.linesOf(target.option), here, depth + 1);
      }
      const isSameKey = target && target.key.name === key.name && key.name !== 'base_python';
      if (isSameKey) return [{ when: here, env: target.env }];
      return [{ when: run.length === 1 ? here : when, lines: run }];
    });
  const runs = flatten(config.linesOf(option), reached, 0);
  // tox splits a list at commas only if just one line applies, so a list with commas is evaluated as a whole.
  const hasComma =
    key.kind === 'list' &&
    runs.some((run) => 'lines' in run && run.lines.some(({ content }) => /,|\{\[/.test(content)));
  return hasComma ? whole : runs;
}

/** Groups continued lines into runs. Throws if a substitution spans two runs, which then cannot be read alone. */
function separateRunsOf(lines: ValueLine[], env: Env): ValueLine[][] {
  const runs = splitIntoRuns(lines, env);
  let isOpen = false;
  for (const run of runs) {
    const text = run.map(({ content }) => content).join('');
    const outside = parseTemplate(text.replace(/\\[^]/g, ''))
      .filter((part) => typeof part === 'string')
      .join();
    if (isOpen && outside.includes('}')) throw new NotModelled('a brace that is closed only on a later line');
    isOpen ||= /\{(\[[^\]]*\])?[-\w]+:/.test(outside);
  }
  return runs;
}

function split(pieces: Piece[], raw: string, { kind, name }: Key, env: Env): string[] {
  const text = textOf(pieces);
  switch (kind) {
    case 'requirements':
      return nonBlankLines(text);
    case 'list':
      return validateList(nonBlankLines(listText(pieces, raw)), name);
    case 'envs':
      return text.split('\n').flatMap((line) => envsOf(line, env));
    case 'mapping':
      return nonBlankLines(text).map((row) => mappingRow(row, name, env));
    case 'boolean':
      return [String(parseBoolean(text))];
    case 'integer':
    case 'float':
      return [parseNumber(text.trim(), kind)];
    case 'path':
      if (text.trim() === '') throw new ToxError('a path is empty');
      if (text.includes('\n')) throw new NotModelled('a path of several lines');
      return [text];
    default:
      return [text.trim()];
  }
}

export function validateList(members: string[], key: string): string[] {
  if (key === 'pass_env' && members.some((it) => /\s/.test(it)))
    throw new ToxError('names in pass_env have a space between them');
  return members;
}

/** Puts each member of a list on its own line. Commas separate members only in a value of one line. */
function listText(pieces: Piece[], raw: string): string {
  if (raw.includes('\n')) return textOf(pieces);
  return pieces.map(({ text }) => (text.includes('\n') ? text : text.replaceAll(',', '\n'))).join('');
}

function envsOf(line: string, env: Env): string[] {
  if (hasPlaceholder(line))
    throw new NotModelled('names of environments that come from a variable or an argument');
  const names = expandNames(line);
  if (!names) throw new ToxError('a brace is unmatched');
  env.config.budget.spendOnNames(names);
  return names;
}

/** Whether the values of a mapping are lists of environments. */
export function mapsToEnvs(name: string): boolean {
  return !name.startsWith('config_settings');
}

function mappingRow(row: string, name: string, env: Env): string {
  const [key = '', value] = row.split(/=(.*)/s).map((it) => it.trim());
  if (value === undefined) throw new ToxError('a line has no =');
  return JSON.stringify([key, mapsToEnvs(name) ? [...new Set(envsOf(value, env))] : value]);
}

export function parseBoolean(text: string): boolean {
  if (hasPlaceholder(text)) throw new NotModelled('a boolean that comes from a variable');
  if (/^\s*(true|1|yes|on)\s*$/i.test(text)) return true;
  if (/^\s*(false|0|no|off|)\s*$/i.test(text)) return false;
  throw new ToxError(`"${text}" is not a boolean`);
}

export function parseNumber(text: string, kind: 'integer' | 'float'): string {
  if (hasPlaceholder(text)) return text;
  if (!(kind === 'integer' ? /^[+-]?\d{1,15}$/ : /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i).test(text))
    throw new ToxError(`"${text}" is not a number`);
  return String(Number(text));
}
