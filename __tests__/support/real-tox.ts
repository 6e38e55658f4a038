// Asks a release of the real tox what it reads from some projects, and compares two of its answers.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { installPackages } from '../../scripts/python-tools/install';
import { NEWEST_RELEASE } from '../../src/dialects/python/tools/tox/releases';
import { ROOT } from './folders';

const DRIVER = join(ROOT, 'scripts', 'python-tools', 'read_tox.py');
const FAILS = 'tox fails';
const MOST_UNLISTED = 6;

type Texts = Record<string, string>;

/**
 * `files` are the project that tox reads. `texts` are both formats, whose keys and variables are asked for. Without
 * them, only the environments are.
 */
export type Question = { files: Texts; texts: string; unlisted?: string[] };

export type Answer = {
  failure?: string;
  defaults: string[];
  listed: string[];
  unlisted: string[];
  /** For each way to run tox: the settings of each environment. */
  runs: Record<string, unknown>;
};

function runsFor(texts: string, release: string) {
  if (texts === '') return {};
  const names = [...texts.matchAll(/(?:\benv[:.]|name = ")([A-Z_]\w*)/g)].map(([, name]) => name);
  const all = (value: string) =>
    Object.fromEntries(names.filter((it) => !/^(PATH|HOME|TOX_)/.test(it)).map((name) => [name, value]));
  return {
    plain: { posargs: [], variables: {} },
    'with arguments and variables': { posargs: ['more', '-k', 'a b'], variables: all('given') },
    ...(names.length > 0 && { 'with empty variables': { posargs: [], variables: all('') } }),
    // The driver knows only how the newest release asks for the platform.
    ...(release === NEWEST_RELEASE &&
      /\\[^\s{}]/.test(texts) && { 'on Windows': { posargs: [], variables: {}, windows: true } }),
  };
}

export function askTox(release: string, questions: Question[]): Answer[] {
  if (questions.length === 0) return [];
  const python = join(installPackages(`tox-${release}`, [`tox==${release}`]), 'python');
  const input = questions.map(({ files, texts, unlisted = [] }) => ({
    files: { 'setup.py': '', '.env': 'A=filed\nFILED=1\n', ...files },
    words: [...new Set(texts.toLowerCase().match(/\w+/g)), 'base_python'],
    unlisted,
    runs: runsFor(texts, release),
  }));
  const options = { input: JSON.stringify(input), encoding: 'utf8', maxBuffer: Infinity } as const;
  return JSON.parse(execFileSync(python, ['-I', '-B', DRIVER], { ...options, env: { PATH: '' } }));
}

/** Some names that `-e` may accept although tox does not list them, made of the factors in an INI's conditions. */
export function unlistedNamesFor(ini: string): string[] {
  const conditions = [...ini.matchAll(/^[ \t]+([\w!,.-]+): /gm)].map(([, it]) => it);
  const factors = [...new Set(conditions.join().match(/[\w.]+/g))].filter((it) => !/^(py|\d|\.)/.test(it));
  return [
    'py313',
    ...factors.slice(0, MOST_UNLISTED).map((it) => `py311-${it}`),
    ...(factors.length > 1 ? [factors.slice(0, 2).join('-')] : []),
  ];
}

/** Each setting of an answer, as JSON, under a path that says which it is. A setting on which tox fails is left out. */
export function settingsOf({ runs = {} }: Answer): Map<string, string> {
  const settings = new Map<string, string>();
  const visit = (value: unknown, path: string[]) => {
    const isTable = path.length < 3 || (path.length === 3 && path[2] === 'set_env');
    if (value === FAILS) return;
    if (!isTable) return void settings.set(path.join(' > '), JSON.stringify(value));
    if (path.length === 3) settings.set(path.join(' > '), JSON.stringify(Object.keys(value)));
    for (const [key, inner] of Object.entries(value)) visit(inner, [...path, key]);
  };
  visit(runs, []);
  return settings;
}

/** What tox reads from `before`, and does not read from `after`. */
export function differencesBetween(before: Answer, after: Answer): string[] {
  if (after.failure) return [`tox fails: ${after.failure}`];
  const lists = [
    ['the default environments', before.defaults, after.defaults],
    ['the environments', before.listed.toSorted(), after.listed.toSorted()],
    [
      'the names that -e accepts',
      before.unlisted,
      before.unlisted.filter((it) => after.unlisted.includes(it)),
    ],
  ];
  const others = settingsOf(after);
  return [
    ...lists.flatMap(([what, a, b]) => (String(a) === String(b) ? [] : `${what}: ${a} became ${b}`)),
    ...[...settingsOf(before)].flatMap(([path, value]) =>
      others.get(path) === value ? [] : `${path}: ${value} became ${others.get(path)}`,
    ),
  ];
}

/**
 * The settings that an old release reads from a TOML neither as the newest release does, nor as it reads the INI
 * itself. The second allows for what has changed between the releases in both formats.
 */
export function misreadingsOf(oldToml: Answer, oldIni: Answer | undefined, newestToml: Answer): string[] {
  if (oldToml.failure) return oldIni?.failure ? [] : [`tox fails: ${oldToml.failure}`];
  const [found, ofIni] = [settingsOf(oldToml), oldIni && settingsOf(oldIni)];
  const isRight = (path: string, value: string) =>
    path.startsWith('on Windows') ||
    found.get(path) === value ||
    (ofIni && found.get(path) === ofIni.get(path));
  return [...settingsOf(newestToml)].flatMap(([path, value]) =>
    isRight(path, value) ? [] : `${path}: ${value} is ${found.get(path)}`,
  );
}
