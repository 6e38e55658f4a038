import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { BackendData } from '../../src/dialects/pants/target/backends';
import type {
  CatalogueData,
  CataloguedOption,
  CataloguedScope,
  OptionKind,
} from '../../src/dialects/pants/target/catalogue';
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

/** The file of a release's catalogue, as real Pants describes itself. */
export async function catalogueOf(version: string): Promise<{ path: string; text: string }> {
  const answers: Scopes[] = [];
  for (const machine of MACHINES)
    answers.push(...(await askPants<Scopes>(version, 'catalogue', [null], machine)));
  const [scopes = {}, elsewhere = {}] = answers;
  const [provided = {}] = await askPants<Provided>(version, 'providers', [null]);
  const release = version.split('.', 2).join('.');
  return {
    path: join(__dirname, '../../src/dialects/pants/target/catalogue', `${release}.json`),
    text: printCatalogue({ ...scopesOf(scopes, elsewhere), backends: backendsOf(scopes, provided) }),
  };
}

/** JSON with a line for each option, so that a diff shows what a release has changed. */
export function printCatalogue({ scopes, emptyScopes, backends }: Required<CatalogueData>): string {
  const block = <Item>(
    record: Record<string, Item>,
    print: (item: Item) => string = JSON.stringify,
  ): string => {
    const lines = Object.entries(record).map(([key, item]) => `${JSON.stringify(key)}:${print(item)}`);
    return lines.length > 0 ? `{\n${lines.join(',\n')}\n}` : '{}';
  };
  const printScope = ({ options, successor }: CataloguedScope): string =>
    `{${successor ? `"successor":${JSON.stringify(successor)},` : ''}"options":${block(options)}}`;
  const parts = {
    scopes: block(scopes, printScope),
    emptyScopes: `[\n${emptyScopes.map((name) => JSON.stringify(name)).join(',\n')}\n]`,
    backends: block(
      {
        defaults: JSON.stringify(backends.defaults),
        symbols: block(backends.symbols),
        scopes: block(backends.scopes),
      },
      String,
    ),
  };
  return `${block(parts, String)}\n`;
}

function scopesOf(scopes: Scopes, elsewhere: Scopes): Pick<CatalogueData, 'scopes' | 'emptyScopes'> {
  const names = Object.keys(scopes);
  const catalogued: CatalogueData['scopes'] = {};
  const emptyScopes: string[] = [];
  for (const [name, { options, successor }] of sorted(scopes)) {
    const entries = sorted(options).map(
      ([key, option]) => [key, optionOf(option, elsewhere[name]?.options[key])] as const,
    );
    if (entries.length > 0 || successor || !name.includes('.'))
      catalogued[name] = { options: Object.fromEntries(entries), successor: successor ?? undefined };
    else if (!names.some((other) => other.startsWith(`${name}.`))) emptyScopes.push(name);
  }
  return { scopes: catalogued, emptyScopes };
}

function optionOf(option: Option, elsewhere: Option | undefined): CataloguedOption {
  const isStable = option.default !== null && isDeepStrictEqual(option.default, elsewhere?.default);
  // The addresses that tools are downloaded from are long, and no proof needs them.
  const isAddress = JSON.stringify(option.default).includes('://');
  return {
    ...(KINDS[option.type] as OptionKind),
    isHandedDown: option.isHandedDown || undefined,
    isPassive: option.isPassive || undefined,
    default: isStable && !isAddress ? option.default : undefined,
    choices: option.choices ?? undefined,
  };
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
