// Reads `set_env` from INI. An entry that is written directly overrides a referenced entry, whatever their order.
import { assertShallow } from './budget';
import type { Env, Variable } from './env';
import { NotModelled, ToxError } from './failures';
import type { IniConfig } from './ini-config';
import { optionsInForce, soleReference } from './ini-values';
import type { CaseSet } from './logic';
import { splitIntoRuns, textInCase, type ValueLine } from './value-lines';

const FILE = 'file|';

export function iniVariablesOf(config: IniConfig, env: Env): Variable[] {
  const entriesOf = (lines: ValueLine[], within: CaseSet, depth: number): Variable[] => {
    const [referred, own]: [Variable[], Variable[]] = [[], []];
    for (const run of splitIntoRuns(lines, env)) {
      assertShallow(depth);
      config.budget.spend();
      const target = soleReference(config, env.scope, run);
      if (target && !('option' in target)) throw new NotModelled('a reference to an inherited set_env');
      const when = env.group.logic.and(within, env.casesWhere(run[0]?.clauses));
      if (target) referred.push(...entriesOf(config.linesOf(target.option), when, depth + 1));
      else own.push(...entriesOfRun(run, run.length === 1 ? when : within, env));
    }
    // Here the priorities form a cycle (reference over file over direct entry over reference), which no list can
    // express.
    if (referred.length > 0 && own.some(({ name }) => name === undefined))
      throw new NotModelled('both a reference and a file in one set_env');
    return [...referred, ...own];
  };
  return optionsInForce(config, env, 'set_env').chosen.flatMap(({ option, reached }) =>
    entriesOf(config.linesOf(option), reached, 0),
  );
}

function entriesOfRun(run: ValueLine[], within: CaseSet, env: Env): Variable[] {
  const lines = env.evaluate(
    (holds) =>
      textInCase(run, env, holds)
        .split('\n')
        .filter((line) => line.trim()),
    within,
  );
  return lines.map(({ when, text }) => ({ when, ...parseVariable(text as string) }));
}

export function parseVariable(line: string): Omit<Variable, 'when'> {
  if (line.startsWith(FILE)) return { value: line.slice(FILE.length) };
  const [name = '', rest] = line.split(/=(.*)/s).map((it) => it.trim());
  if ((rest === undefined ? /^\{/ : /\{|\[\]/).test(name))
    throw new NotModelled('a line of set_env whose name comes from a substitution');
  if (rest === undefined || name === '')
    throw new ToxError('a line of set_env is not of the form NAME = value');
  const cut = markerStart(rest);
  const value = (cut < 0 ? rest : rest.slice(0, cut).trim()).replaceAll('\\;', ';');
  const marker = cut < 0 ? '' : rest.slice(cut + 1).trim();
  return marker ? { name, value, marker } : { name, value };
}

/** Finds the `;` that starts an environment marker: the first that is not escaped or inside closed quotes. */
function markerStart(value: string): number {
  let quote = '';
  for (const { 0: mark, index } of value.matchAll(/\\[\\"']|["']|(?<!\\);/g)) {
    if (mark === ';' && !quote) return index;
    if (mark === quote) quote = '';
    else if (!quote && /^["']/.test(mark)) quote = mark;
  }
  return quote ? value.search(/(?<!\\);/) : -1;
}
