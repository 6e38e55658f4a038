// The value of a key in INI: tox substitutes in the lines that apply, and then splits by the key's type.
import type { IniOption } from '../../../../../ini/tree';
import { assertShallow } from './budget';
import { commandsOf } from './command-line';
import { asEntry, type Env, type Item } from './env';
import { defaultItems, Expander, hasSymbol, type Piece, textOf } from './expand';
import { namesIn } from './factors';
import { NotModelled, Rejected } from './failures';
import { commandItemsOf } from './ini-commands';
import type { IniConfig, Target, ToxSection } from './ini-config';
import type { Key } from './keys';
import { ALWAYS, type Guard, NEVER } from './logic';
import { holdsRequirements } from './requirements';
import { literalOf, joinArguments, onlySubstitution, parseTemplate } from './substitutions';
import { applyingText, runsOf, textIn, type ValueLine } from './value-lines';
import type { Ask } from './world';

/** Lines that are read together, and the cases in which they are read at all. */
type Run = { guard: Guard } & ({ lines: ValueLine[] } | { env: string });

/** An option of an environment's sections. */
export interface Choice {
  option: IniOption;
  /** The cases in which no earlier option counts. */
  reached: Guard;
  /** Those of them in which this option counts. */
  guard: Guard;
}

/** The options that may give a key its value, and the cases in which none does. */
export function optionsInForce(
  config: IniConfig,
  env: Env,
  name: string,
): { chosen: Choice[]; unset: Guard } {
  const { logic } = env.world;
  const chosen: Choice[] = [];
  let unset = ALWAYS;
  for (const section of env.chain as ToxSection[]) {
    for (const option of unset === NEVER ? [] : config.optionsFor(section, env, name)) {
      const applies = appliesWhen(config.linesOf(option), env);
      chosen.push({ option, reached: unset, guard: logic.and(unset, applies) });
      unset = logic.and(unset, logic.not(applies));
    }
  }
  return { chosen: chosen.filter(({ guard }) => env.world.isPossible(guard)), unset };
}

/** If an option has lines and none of them applies, the key counts as unset. */
export function appliesWhen(lines: ValueLine[], env: Env): Guard {
  const { logic } = env.world;
  if (!lines.some(({ clauses }) => clauses)) return ALWAYS;
  const filled = runsOf(lines, env).flatMap((run) =>
    run.length === 1
      ? run.filter(({ content }) => content !== '').map(({ clauses }) => env.guardOf(clauses))
      : env.explore((ask) => (textIn(run, env, ask) === '' ? [] : ['']), ALWAYS).map(({ guard }) => guard),
  );
  return logic.or(filled);
}

export function iniItemsOf(config: IniConfig, env: Env, key: Key): Item[] {
  const { chosen, unset } = optionsInForce(config, env, key.name);
  if (key.kind === 'lines') return plainLines(config, env, key);
  const items = chosen.flatMap((choice) =>
    runsOfOption(config, env, key, choice).flatMap((run) => {
      if ('env' in run)
        return env
          .other(run.env)
          .items(key)
          .map((it) => ({ ...it, guard: env.world.logic.and(it.guard, run.guard) }));
      if (key.kind === 'commands')
        return env
          .explore((ask) => [textIn(run.lines, env, ask)], run.guard)
          .flatMap((it) => asEntry(commandItemsOf(parseTemplate(it.text as string), env, it.guard)));
      const membersIn = (ask: Ask): string[] => {
        const raw = textIn(run.lines, env, ask);
        const expander = new Expander(env, ask, key.kind === 'command');
        const pieces = expander.pieces(parseTemplate(raw));
        return key.kind === 'command' ? commandsOf(pieces, true, expander) : split(pieces, raw, key, env);
      };
      return asEntry(env.explore(membersIn, run.guard));
    }),
  );
  return [...items, ...env.explore((ask) => defaultItems(key, env, ask), unset)];
}

/** tox-gh-actions reads the lines with their conditions, which to it are keys. */
function plainLines(config: IniConfig, env: Env, { name }: Key): Item[] {
  const [option] = (env.chain as ToxSection[]).flatMap((section) => config.optionsFor(section, env, name));
  return (option ? linesWithoutComments(config.linesOf(option)) : []).map((text) => ({
    guard: ALWAYS,
    text,
  }));
}

export function linesWithoutComments(lines: ValueLine[]): string[] {
  const code = lines.map(({ raw, comment, isComment }) => ({
    isComment,
    content: raw
      .slice(0, raw.length - comment.length)
      .trim()
      .replaceAll('\\#', '#'),
  }));
  return applyingText(code, () => true)
    .split('\n')
    .filter(Boolean);
}

/** The target of a run of lines that is nothing but a reference. */
export function wholeReference(
  config: IniConfig,
  env: Pick<Env, 'scope'>,
  [line, more]: Pick<ValueLine, 'content'>[],
): Target | undefined {
  const substitution =
    line?.content.startsWith('{[') && !more ? onlySubstitution(parseTemplate(line.content)) : undefined;
  const text = substitution && literalOf(joinArguments(substitution.args));
  const target = text ? config.targetOf(text, env) : undefined;
  // What a backslash does in a pasted text depends on all its lines, so those cannot be read one by one.
  return target && 'option' in target && /\\[:{}[\]]/.test(target.option.value) ? undefined : target;
}

/**
 * Most types read each line alone, so a value is worked out run by run, and a reference is replaced by the runs that
 * it leads to. That keeps the number of cases small, however many lines have conditions.
 */
function runsOfOption(config: IniConfig, env: Env, key: Key, { option, reached, guard }: Choice): Run[] {
  const whole = [{ guard, lines: config.linesOf(option) }];
  if (!/^(list|envs|requirements|commands|mapping)$/.test(key.kind)) return whole;
  const flatten = (lines: ValueLine[], guard: Guard, depth: number): Run[] =>
    separateRunsOf(lines, env).flatMap((run): Run[] => {
      assertShallow(depth);
      config.budget.spend();
      const target = wholeReference(config, env, run);
      const here = env.world.logic.and(guard, env.guardOf(run[0]?.clauses));
      if (target && 'option' in target) {
        if (key.kind === 'commands' && holdsRequirements(target.option.name))
          throw new NotModelled('a command that is nothing but requirements');
        return flatten(config.linesOf(target.option), here, depth + 1);
      }
      const isSameKey = target && target.key.name === key.name && key.name !== 'base_python';
      return [
        isSameKey ? { guard: here, env: target.env } : { guard: run.length === 1 ? here : guard, lines: run },
      ];
    });
  const runs = flatten(config.linesOf(option), reached, 0);
  // A comma divides a list only if it is on the only line that is left.
  const hasComma =
    key.kind === 'list' &&
    runs.some((run) => 'lines' in run && run.lines.some(({ content }) => /,|\{\[/.test(content)));
  return hasComma ? whole : runs;
}

/** The runs of some lines, if each can be read alone. That fails where a substitution goes on into a later run. */
function separateRunsOf(lines: ValueLine[], env: Env): ValueLine[][] {
  const runs = runsOf(lines, env);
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
  const filled = (parts: string[]): string[] => parts.map((it) => it.trim()).filter(Boolean);
  switch (kind) {
    case 'requirements':
      return filled(text.split('\n'));
    case 'list':
      return checkedList(filled(listText(pieces, raw).split('\n')), name);
    case 'envs':
      return text.split('\n').flatMap((line) => envsOf(line, env));
    case 'mapping':
      return filled(text.split('\n')).map((row) => mappingRow(row, name, env));
    case 'boolean':
      return [String(booleanOf(text))];
    case 'integer':
    case 'float':
      return [numberOf(text.trim(), kind)];
    case 'path':
      if (text.trim() === '') throw new Rejected('a path is empty');
      if (text.includes('\n')) throw new NotModelled('a path of several lines');
      return [text];
    default:
      return [text.trim()];
  }
}

export function checkedList(members: string[], key: string): string[] {
  if (key === 'pass_env' && members.some((it) => /\s/.test(it)))
    throw new Rejected('names in pass_env have a space between them');
  return members;
}

/** The text of a list with a line for each member. */
function listText(pieces: Piece[], raw: string): string {
  if (raw.includes('\n')) return textOf(pieces);
  return pieces.map(({ text }) => (text.includes('\n') ? text : text.replaceAll(',', '\n'))).join('');
}

function envsOf(line: string, env: Env): string[] {
  if (hasSymbol(line))
    throw new NotModelled('names of environments that come from a variable or an argument');
  const names = namesIn(line);
  if (!names) throw new Rejected('a brace has no partner');
  env.config.budget.spendOnNames(names);
  return names;
}

/** Whether the values of a mapping are lists of environments. */
export function mapsToEnvs(name: string): boolean {
  return !name.startsWith('config_settings');
}

function mappingRow(row: string, name: string, env: Env): string {
  const [key = '', value] = row.split(/=(.*)/s).map((it) => it.trim());
  if (value === undefined) throw new Rejected('a line has no =');
  return JSON.stringify([key, mapsToEnvs(name) ? [...new Set(envsOf(value, env))] : value]);
}

export function booleanOf(text: string): boolean {
  if (hasSymbol(text)) throw new NotModelled('a boolean that comes from a variable');
  if (/^\s*(true|1|yes|on)\s*$/i.test(text)) return true;
  if (/^\s*(false|0|no|off|)\s*$/i.test(text)) return false;
  throw new Rejected(`"${text}" is no boolean`);
}

export function numberOf(text: string, kind: 'integer' | 'float'): string {
  if (hasSymbol(text)) return text;
  if (!(kind === 'integer' ? /^[+-]?\d{1,15}$/ : /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i).test(text))
    throw new Rejected(`"${text}" is no number`);
  return String(Number(text));
}
