// Works out what [build-system] must say: the lowest setuptools that reads the new tables, and the backend.
import { unlessRefused } from '../../../../../diagnostics/diagnostic';
import { escapeRegExp } from '../../../../../words';
import { URL_LABELS } from './compare';
import { declarationsThat, type KeyDecisions } from './key-decisions';
import { KEYS } from './keys';
import { mayDiscover } from './merge';
import { type Package, textInProject } from './package';
import { isAttribute, isFiles, isFilled, type Pairs, type Value } from './values';
import {
  type Feature,
  LICENCE_FIELDS,
  LICENCE_FILES,
  PROJECT_TABLE,
  README_ELSEWHERE,
  REQUIREMENTS_FILE,
  URL_LABELS_KEPT,
} from '../releases';

const BACKEND = 'setuptools.build_meta';
/** Beside [project], early releases leave these out of the wheel, through a typo in their default patterns. */
const MISSED_LICENCES = ['COPYING', 'NOTICE', 'NOTICES'].flatMap((name) =>
  ['', '.txt', '.TXT', '.md', '.rst', '.LESSER', '.LIB', '.GPL', '.LGPL', '.BSD', '.MIT'].map(
    (it) => name + it,
  ),
);

/** The newest feature that the keys need, wherever they end up. */
export function neededFeature({ base, folder }: Package, decisions: KeyDecisions): Feature {
  const moving = new Map(
    declarationsThat('moves', decisions).map(({ key, value }) => [key?.name ?? '', value]),
  );
  const isLeft = (key: string): boolean => base.has(key) && !moving.has(key);
  // A file that is there and is no UTF-8 is refused when it is read.
  const isThere = (name: string): boolean => unlessRefused(() => folder.textOf(name) !== undefined) ?? true;
  const hasFiles = (value: Value | undefined): boolean =>
    isFiles(value) || (Array.isArray(value) && (value as Pairs).some(([, it]) => isFiles(it)));
  // The first releases also store each URL in the setting that its label names, such as `license`.
  const isSetting = ([label]: Pairs[number]): boolean =>
    KEYS.has(label) || [...URL_LABELS].some(([key, { spellings }]) => isLeft(key) && spellings.test(label));
  const needs: [Feature, boolean][] = [
    [PROJECT_TABLE, decisions.isPartial],
    [LICENCE_FIELDS, [...moving.keys()].some((key) => key.startsWith('license'))],
    [LICENCE_FIELDS, isLeft('license_expression') && !base.has('license')],
    [LICENCE_FILES, isLeft('license_file') || isLeft('license_files') || MISSED_LICENCES.some(isThere)],
    [REQUIREMENTS_FILE, hasFiles(moving.get('install_requires')) || hasFiles(moving.get('extras_require'))],
    [URL_LABELS_KEPT, ((moving.get('project_urls') ?? []) as Pairs).some(isSetting)],
    [README_ELSEWHERE, isLeft('long_description') && isFilled(base.get('long_description')?.value)],
  ];
  return needs.find(([, isNeeded]) => isNeeded)?.[0] ?? PROJECT_TABLE;
}

/** Only the legacy backend puts the project's folder on the path, where the build may have to import from it. */
export function backendFor(pack: Package): string {
  const mayImport = pack.declarations.some(({ key, value }) =>
    isAttribute(value) ? !isLiteral(value.attr, pack) : key?.name === 'cmdclass' && isFilled(value),
  );
  return mayImport || pack.sources.script.mayImport ? `${BACKEND}:__legacy__` : BACKEND;
}

/** setuptools reads a literal from the module's source. It imports a module that has none, or that it cannot find. */
function isLiteral(attribute: string, { base, folder, sources }: Package): boolean {
  const folders = base.get('package_dir')?.value ?? [];
  if (!Array.isArray(folders) || (folders as Pairs).some(([name]) => name !== '')) return false;
  const [root] = (folders as Pairs<string>).map(([, it]) => it);
  const roots = root ? [root] : mayDiscover(base, sources.script) ? ['src', '.'] : ['.'];
  const parts = attribute.split('.');
  const name = escapeRegExp(parts.pop() ?? '');
  const [text = ''] = roots
    .flatMap((it) => [`${it}/${parts.join('/')}.py`, `${it}/${parts.join('/')}/__init__.py`])
    .flatMap((path) => textInProject(folder, path) ?? []);
  const code = text.replace(/("{3}|'{3})[^]*?\1/g, '?');
  const [, value = ''] =
    new RegExp(String.raw`^(?:\w+ *= *)*${name} *=(?: *\w+ *=)*(.*)`, 'm').exec(code) ?? [];
  return /^\s*("[^"]*"|'[^']*'|\([\d, ]*\))\s*(#.*)?$/.test(value);
}
