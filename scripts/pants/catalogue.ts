import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { ScopeDetails } from '../../src/dialects/pants/target/catalogue';
import type { Value } from '../../src/types';
import { askPants } from './ask';

interface Option {
  type: string;
  isHandedDown: boolean;
  isPassive: boolean;
  default: Value;
  choices: string[] | null;
}

type Scopes = Record<string, { options: Record<string, Option>; successor: string | null }>;

/** A default goes into the catalogue only if it is the same on both of these machines. */
const MACHINES = [
  { PRETEND_CORES: '4', HOME: '/nonexistent/one', USER: 'one', LOGNAME: 'one' },
  { PRETEND_CORES: '64', HOME: '/nonexistent/two', USER: 'two', LOGNAME: 'two' },
];

/** The two files of a release's catalogue, by their paths, in the form that `target/catalogue.ts` reads. */
export async function catalogueOf(version: string): Promise<Record<string, string>> {
  const answers: Scopes[] = [];
  for (const machine of MACHINES)
    answers.push(...(await askPants<Scopes>(version, 'catalogue', [null], machine)));
  const [scopes = {}, elsewhere = {}] = answers;
  const release = version.split('.', 2).join('.');
  const stem = join(__dirname, '../../src/dialects/pants/target/catalogue', release);
  return { [`${stem}.txt`]: namesOf(scopes), [`${stem}.json`]: detailsOf(scopes, elsewhere) };
}

function sorted<Item>(record: Record<string, Item>): [string, Item][] {
  return Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));
}

function namesOf(scopes: Scopes): string {
  const names = Object.keys(scopes);
  const lines = new Map<string, string[]>();
  for (const [name, { options, successor }] of sorted(scopes)) {
    const words = Object.entries(options)
      .map(
        ([option, { type, isHandedDown, isPassive }]) =>
          `${option}:${isHandedDown ? type.toUpperCase() : type}${isPassive ? '!' : ''}`,
      )
      .sort();
    if (successor) words.push(`>${successor}`);
    const [top = ''] = name.split('.');
    if (words.length > 0 || top === name) lines.set(name, words);
    else if (!names.some((other) => other.startsWith(`${name}.`)))
      lines.get(top)?.push(name.slice(top.length));
  }
  return [...lines].map(([name, words]) => `${[name, ...words].join(' ')}\n`).join('');
}

function detailsOf(scopes: Scopes, elsewhere: Scopes): string {
  const lines = sorted(scopes).flatMap(([scope, { options }]) => {
    const details: ScopeDetails = {};
    for (const [name, option] of sorted(options)) {
      const isStable = isDeepStrictEqual(option.default, elsewhere[scope]?.options[name]?.default);
      // The addresses that tools are downloaded from are long, and no proof needs them.
      const isAddress = JSON.stringify(option.default).includes('://');
      if (option.default !== null && isStable && !isAddress) (details.defaults ??= {})[name] = option.default;
      if (option.choices) (details.choices ??= {})[name] = option.choices;
    }
    return Object.keys(details).length > 0 ? `${JSON.stringify(scope)}:${JSON.stringify(details)}` : [];
  });
  return `{\n${lines.join(',\n')}\n}\n`;
}
