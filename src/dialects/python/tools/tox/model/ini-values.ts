// The value of a key in INI: tox substitutes in the lines that apply, and then splits by the key's type.
import type { IniOption } from '../../../../../ini/tree';
import { commandsOf } from './command-line';
import type { Env, Item } from './env';
import { defaultItems, Expander, hasSymbol, type Piece, textOf } from './expand';
import { namesIn } from './factors';
import { NotModelled, Rejected } from './failures';
import { commandItemsOf } from './ini-commands';
import type { IniConfig, Target, ToxSection } from './ini-config';
import type { Key } from './keys';
import { ALWAYS, type Guard, NEVER } from './logic';
import { literalOf, joinArguments, onlySubstitution, parseTemplate } from './substitutions';
import { applyingText, runsOf, textIn, type ValueLine } from './value-lines';

const DEEPEST_REFERENCE = 20;
const MOST_RUNS = 20_000;

/** Lines that are read together, and the cases in which they are read at all. */
type Run = { guard: Guard } & ({ lines: ValueLine[] } | { env: string });

/** The options of an environment's sections for a key, each with the cases in which it is the one that counts. */
export function optionsInForce(
  config: IniConfig,
  env: Env,
  name: string,
): { chosen: { option: IniOption; guard: Guard }[]; unset: Guard } {
  const { logic } = env.world;
  const chosen: { option: IniOption; guard: Guard }[] = [];
  let unset = ALWAYS;
  for (const section of env.chain as ToxSection[]) {
    for (const option of unset === NEVER ? [] : config.optionsFor(section, env, name)) {
      const applies = appliesWhen(config.linesOf(option), env);
      chosen.push({ option, guard: logic.and(unset, applies) });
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
  const items = chosen.flatMap(({ option, guard }) =>
    runsOfOption(config, env, key, option, guard).flatMap((run) => {
      if ('env' in run)
        return env
          .other(run.env)
          .items(key)
          .map((it) => ({ ...it, guard: env.world.logic.and(it.guard, run.guard) }));
      if (key.kind === 'commands')
        return env
          .explore((ask) => [textIn(run.lines, env, ask)], run.guard)
          .flatMap((it) => commandItemsOf(parseTemplate(it.text as string), env, it.guard));
      return env.explore((ask) => {
        const raw = textIn(run.lines, env, ask);
        return split(new Expander(env, ask).pieces(parseTemplate(raw)), raw, key);
      }, run.guard);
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
  return text ? config.targetOf(text, env) : undefined;
}

/**
 * Most types read each line alone, so a value is worked out run by run, and a reference is replaced by the runs that
 * it leads to. That keeps the number of cases small, however many lines have conditions.
 */
function runsOfOption(config: IniConfig, env: Env, key: Key, option: IniOption, within: Guard): Run[] {
  const whole = [{ guard: within, lines: config.linesOf(option) }];
  if (!/^(list|envs|requirements|commands|mapping)$/.test(key.kind)) return whole;
  let count = 0;
  const flatten = (lines: ValueLine[], guard: Guard, depth: number): Run[] =>
    runsOf(lines, env).flatMap((run): Run[] => {
      if (depth > DEEPEST_REFERENCE || ++count > MOST_RUNS)
        throw new NotModelled('references that lead round in a circle, or too deep');
      const target = wholeReference(config, env, run);
      const here = env.world.logic.and(guard, env.guardOf(run[0]?.clauses));
      if (target && 'option' in target) return flatten(config.linesOf(target.option), here, depth + 1);
      const isSameKey = target && target.key.name === key.name && key.name !== 'base_python';
      return [isSameKey ? { guard: here, env: target.env } : { guard, lines: run }];
    });
  const runs = flatten(config.linesOf(option), within, 0);
  // A comma divides a list only if it is on the only line that is left.
  const hasComma =
    key.kind === 'list' &&
    runs.some((run) => 'lines' in run && run.lines.some(({ content }) => /,|\{\[/.test(content)));
  return hasComma ? whole : runs;
}

function split(pieces: Piece[], raw: string, { kind, name }: Key): string[] {
  const text = textOf(pieces);
  const filled = (parts: string[]): string[] => parts.map((it) => it.trim()).filter(Boolean);
  switch (kind) {
    case 'command':
      return commandsOf(pieces, true);
    case 'requirements':
      return filled(text.split('\n'));
    case 'list':
      return filled(listText(pieces, raw).split('\n'));
    case 'envs':
      return text.split('\n').flatMap(envsOf);
    case 'mapping':
      return filled(text.split('\n')).map((row) => mappingRow(row, name));
    case 'boolean':
      return [String(booleanOf(text))];
    case 'integer':
    case 'float':
      return [numberOf(text.trim(), kind)];
    case 'path':
      if (text.trim() === '') throw new Rejected('a path is empty');
      return [text];
    default:
      return [text.trim()];
  }
}

/** The text of a list with a line for each member. */
function listText(pieces: Piece[], raw: string): string {
  if (raw.includes('\n')) return textOf(pieces);
  return pieces.map(({ text }) => (text.includes('\n') ? text : text.replaceAll(',', '\n'))).join('');
}

function envsOf(line: string): string[] {
  if (hasSymbol(line))
    throw new NotModelled('names of environments that come from a variable or an argument');
  const names = namesIn(line);
  if (!names) throw new Rejected('a brace has no partner');
  return names;
}

/** Whether the values of a mapping are lists of environments. */
export function mapsToEnvs(name: string): boolean {
  return !name.startsWith('config_settings');
}

function mappingRow(row: string, name: string): string {
  const [key = '', value] = row.split(/=(.*)/s).map((it) => it.trim());
  if (value === undefined) throw new Rejected('a line has no =');
  return JSON.stringify([key, mapsToEnvs(name) ? [...new Set(envsOf(value))] : value]);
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
