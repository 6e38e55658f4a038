import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { BackendData } from '../../src/dialects/pants/target/backends';
import type {
  CatalogueDetails,
  CataloguedScope,
  OptionKind,
} from '../../src/dialects/pants/target/catalogue';
import {
  type CatalogueChanges,
  catalogueReader,
  releaseBefore,
} from '../../src/dialects/pants/target/releases';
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

/** What inside.py calls each type. */
const KINDS: Record<string, OptionKind> = {
  s: { type: 'text' },
  b: { type: 'boolean' },
  i: { type: 'integer' },
  f: { type: 'float' },
  l: { type: 'strings', member: 'string' },
  a: { type: 'strings', member: 'shell' },
  e: { type: 'strings', member: 'enum' },
  m: { type: 'list' },
  d: { type: 'dict' },
};

/** The files of a release's catalogue, as real Pants describes itself. */
export async function catalogueOf(version: string): Promise<{ path: string; text: string }[]> {
  const answers: Scopes[] = [];
  for (const machine of MACHINES)
    answers.push(...(await askPants<Scopes>(version, 'catalogue', [null], machine)));
  const [scopes = {}, elsewhere = {}] = answers;
  const [provided = {}] = await askPants<Provided>(version, 'providers', [null]);
  const release = version.split('.', 2).join('.');
  const folder = join(__dirname, '../../src/dialects/pants/target/catalogue', release);
  return [
    { path: join(folder, 'options.json'), text: printOptions(changesOf(release, scopesOf(scopes))) },
    {
      path: join(folder, 'details.json'),
      text: printDetails({ defaults: defaultsOf(scopes, elsewhere), backends: backendsOf(scopes, provided) }),
    },
  ];
}

/** JSON with a line for each entry, so that a diff shows what a release has changed. */
function block<Item>(record: Record<string, Item>, print: (item: Item) => string = JSON.stringify): string {
  const lines = Object.entries(record).map(([key, item]) => `${JSON.stringify(key)}:${print(item)}`);
  return lines.length > 0 ? `{\n${lines.join(',\n')}\n}` : '{}';
}

function changesOf(
  release: string,
  { scopes, emptyScopes }: Omit<CatalogueChanges, 'removedScopes'>,
): CatalogueChanges {
  const before = releaseBefore(release);
  const base = before
    ? catalogueReader()(before)
    : { scopes: new Map<string, CataloguedScope>(), emptyScopes: [] as string[] };
  // The round trip drops the fields that are undefined, as the file does.
  const changed = sorted(scopes).filter(
    ([name, scope]) => !isDeepStrictEqual(JSON.parse(JSON.stringify(scope)), base.scopes.get(name)),
  );
  return {
    removedScopes: [
      ...[...base.scopes.keys()].filter((name) => !(name in scopes)),
      ...base.emptyScopes.filter((name) => !emptyScopes.includes(name)),
    ].sort(),
    scopes: Object.fromEntries(changed),
    emptyScopes: emptyScopes.filter((name) => !base.emptyScopes.includes(name)),
  };
}

function printOptions({ removedScopes, scopes, emptyScopes }: CatalogueChanges): string {
  const list = (names: string[]): string =>
    names.length > 0 ? `[\n${names.map((name) => JSON.stringify(name)).join(',\n')}\n]` : '[]';
  const printScope = ({ options, successor }: CataloguedScope): string =>
    `{${successor ? `"successor":${JSON.stringify(successor)},` : ''}"options":${block(options)}}`;
  const parts = {
    removedScopes: list(removedScopes),
    scopes: block(scopes, printScope),
    emptyScopes: list(emptyScopes),
  };
  return `${block(parts, String)}\n`;
}

function printDetails({ defaults, backends }: Required<CatalogueDetails>): string {
  const ofBackends = {
    defaults: JSON.stringify(backends.defaults),
    symbols: block(backends.symbols),
    scopes: block(backends.scopes),
  };
  const parts = {
    defaults: block(defaults, (options) => block(options)),
    backends: block(ofBackends, String),
  };
  return `${block(parts, String)}\n`;
}

function scopesOf(scopes: Scopes): Omit<CatalogueChanges, 'removedScopes'> {
  const names = Object.keys(scopes);
  const catalogued: CatalogueChanges['scopes'] = {};
  const emptyScopes: string[] = [];
  for (const [name, { options, successor }] of sorted(scopes)) {
    const entries = sorted(options).map(([key, option]) => [key, optionOf(option)] as const);
    if (entries.length > 0 || successor || !name.includes('.'))
      catalogued[name] = { options: Object.fromEntries(entries), successor: successor ?? undefined };
    else if (!names.some((other) => other.startsWith(`${name}.`))) emptyScopes.push(name);
  }
  return { scopes: catalogued, emptyScopes };
}

function optionOf({ type, isHandedDown, isPassive, choices }: Option): CataloguedScope['options'][string] {
  const kind = KINDS[type] as OptionKind;
  if (!kind.member && !isHandedDown && !isPassive && !choices) return kind.type;
  return {
    ...kind,
    isHandedDown: isHandedDown || undefined,
    isPassive: isPassive || undefined,
    choices: choices ?? undefined,
  };
}

function defaultsOf(scopes: Scopes, elsewhere: Scopes): CatalogueDetails['defaults'] {
  const entries = sorted(scopes).flatMap(([scope, { options }]) => {
    const stable = sorted(options).flatMap(([name, { default: value }]) => {
      const isStable = value !== null && isDeepStrictEqual(value, elsewhere[scope]?.options[name]?.default);
      // The addresses that tools are downloaded from are long, and no proof needs them.
      return isStable && !JSON.stringify(value).includes('://') ? [[name, value] as const] : [];
    });
    return stable.length > 0 ? [[scope, Object.fromEntries(stable)] as const] : [];
  });
  return Object.fromEntries(entries);
}

function backendsOf(scopes: Scopes, { core, ...provided }: Provided): BackendData {
  // A subsystem that is scoped to a task, such as cache.compile.go, is there whenever its two parts are.
  const isCombined = (scope: string): boolean =>
    Object.keys(scopes[scope]?.options ?? {}).length === 0 &&
    [...scope.matchAll(/\./g)].some(({ index }) => scope.slice(index + 1) in scopes);
  const coreScopes = new Set(core?.scopes);
  const loadable = sorted(provided).map(
    ([name, it]) =>
      [name, it.scopes.filter((scope) => !coreScopes.has(scope) && !isCombined(scope))] as const,
  );
  const defaults = ['backend_packages', 'backend_packages2'].flatMap((option) =>
    ((scopes.GLOBAL?.options[option]?.default ?? []) as string[]).map((item) => `${option} ${item}`),
  );
  const symbols = sorted({ core, ...provided }).flatMap(([name, it]) => {
    const own = (it?.symbols ?? []).filter((symbol) => name === 'core' || !core?.symbols.includes(symbol));
    return own.length > 0 ? [[name, own.toSorted()] as const] : [];
  });
  return { defaults, symbols: Object.fromEntries(symbols), scopes: Object.fromEntries(loadable) };
}

function sorted<Item>(record: Record<string, Item>): [string, Item][] {
  return Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));
}
