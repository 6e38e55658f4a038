// `set_env` in INI. An entry that is written in place beats a referenced one, wherever the two stand.
import { assertShallow } from './budget';
import type { Env, Variable } from './env';
import { NotModelled, Rejected } from './failures';
import type { IniConfig } from './ini-config';
import { optionsInForce, wholeReference } from './ini-values';
import type { Guard } from './logic';
import { runsOf, textIn, type ValueLine } from './value-lines';

const FILE = 'file|';

export function iniVariablesOf(config: IniConfig, env: Env): Variable[] {
  const entriesOf = (lines: ValueLine[], within: Guard, depth: number): Variable[] => {
    const [referred, own]: [Variable[], Variable[]] = [[], []];
    for (const run of runsOf(lines, env)) {
      assertShallow(depth);
      config.budget.spend();
      const target = wholeReference(config, env, run);
      if (target && !('option' in target)) throw new NotModelled('a reference to an inherited set_env');
      const guard = env.world.logic.and(within, env.guardOf(run[0]?.clauses));
      if (target) referred.push(...entriesOf(config.linesOf(target.option), guard, depth + 1));
      else own.push(...entriesOfRun(run, run.length === 1 ? guard : within, env));
    }
    // A referenced entry beats a file, and a file may beat an entry that is written in place, so no order says both.
    if (referred.length > 0 && own.some(({ name }) => name === undefined))
      throw new NotModelled('both a reference and a file in one set_env');
    return [...referred, ...own];
  };
  return optionsInForce(config, env, 'set_env').chosen.flatMap(({ option, reached }) =>
    entriesOf(config.linesOf(option), reached, 0),
  );
}

function entriesOfRun(run: ValueLine[], within: Guard, env: Env): Variable[] {
  const lines = env.explore(
    (ask) =>
      textIn(run, env, ask)
        .split('\n')
        .filter((line) => line.trim()),
    within,
  );
  return lines.map(({ guard, text }) => ({ guard, ...parseVariable(text as string) }));
}

export function parseVariable(line: string): Omit<Variable, 'guard'> {
  if (line.startsWith(FILE)) return { value: line.slice(FILE.length) };
  const [name = '', rest] = line.split(/=(.*)/s).map((it) => it.trim());
  if ((rest === undefined ? /^\{/ : /\{|\[\]/).test(name))
    throw new NotModelled('a line of set_env that a substitution makes');
  if (rest === undefined || name === '')
    throw new Rejected('a line of set_env is not of the form NAME = value');
  const cut = markerStart(rest);
  const value = (cut < 0 ? rest : rest.slice(0, cut).trim()).replaceAll('\\;', ';');
  const marker = cut < 0 ? '' : rest.slice(cut + 1).trim();
  return marker ? { name, value, marker } : { name, value };
}

/** The first `;` that is neither escaped nor between quotes. If a quote is never closed, quotes do not count. */
function markerStart(value: string): number {
  let quote = '';
  for (const { 0: mark, index } of value.matchAll(/\\[\\"']|["']|(?<!\\);/g)) {
    if (mark === ';' && !quote) return index;
    if (mark === quote) quote = '';
    else if (!quote && /^["']/.test(mark)) quote = mark;
  }
  return quote ? value.search(/(?<!\\);/) : -1;
}
