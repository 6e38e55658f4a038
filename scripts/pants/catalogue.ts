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

type Provided = Record<string, { scopes: string[]; symbols: string[] }>;

/** A default goes into the catalogue only if it is the same on both of these machines. */
const MACHINES = [
  { PRETEND_CORES: '4', HOME: '/nonexistent/one', USER: 'one', LOGNAME: 'one' },
  { PRETEND_CORES: '64', HOME: '/nonexistent/two', USER: 'two', LOGNAME: 'two' },
];

/** The three files of a release's catalogue, by their paths, in the form that `target/catalogue.ts` reads. */
export async function catalogueOf(version: string): Promise<Record<string, string>> {
  const answers: Scopes[] = [];
  for (const machine of MACHINES)
    answers.push(...(await askPants<Scopes>(version, 'catalogue', [null], machine)));
  const [scopes = {}, elsewhere = {}] = answers;
  const release = version.split('.', 2).join('.');
  const stem = join(__dirname, '../../src/dialects/pants/target/catalogue', release);
  const [provided = {}] = await askPants<Provided>(version, 'providers', [null]);
  return {
    [`${stem}.txt`]: namesOf(scopes),
    [`${stem}.json`]: detailsOf(scopes, elsewhere),
    [`${stem}.backends.json`]: backendsOf(scopes, provided),
  };
}

function backendsOf(scopes: Scopes, { core, ...provided }: Provided): string {
  // A subsystem that is scoped to a task, such as cache.compile.go, is there whenever its two parts are.
  const isCombined = (scope: string): boolean =>
    Object.keys(scopes[scope]?.options ?? {}).length === 0 &&
    [...scope.matchAll(/\./g)].some(({ index }) => scope.slice(index + 1) in scopes);
  const coreScopes = new Set(core?.scopes);
  const loadable = sorted(provided).map(([name, it]) => {
    const own = it.scopes.filter((scope) => !coreScopes.has(scope) && !isCombined(scope));
    return `${JSON.stringify(name)}:${JSON.stringify(own.join(' '))}`;
  });
  const defaults = ['backend_packages', 'backend_packages2'].flatMap((option) =>
    ((scopes.GLOBAL?.options[option]?.default ?? []) as string[]).map((item) => `${option} ${item}`),
  );
  const symbols = sorted({ core, ...provided }).flatMap(([name, it]) => {
    const own = (it?.symbols ?? []).filter((symbol) => name === 'core' || !core?.symbols.includes(symbol));
    return own.length > 0 ? `${JSON.stringify(name)}:${JSON.stringify(own.toSorted().join(' '))}` : [];
  });
  const block = (name: string, lines: string[]): string => `"${name}":{\n${lines.join(',\n')}\n}`;
  return `{\n"defaults":${JSON.stringify(defaults)},\n${block('symbols', symbols)},\n${block('scopes', loadable)}\n}\n`;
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
