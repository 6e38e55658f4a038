// Works out what [build-system] must say: the lowest setuptools that reads the new tables, and the backend.
import { unlessRefused } from '../../../../../diagnostics/diagnostic';
import { escapeRegExp } from '../../../../../words';
import {
  type Feature,
  LICENCE_FIELDS,
  LICENCE_FILES,
  PROJECT_TABLE,
  README_ELSEWHERE,
  REQUIREMENTS_FILE,
  URL_LABELS_KEPT,
} from '../releases';
import { URL_LABELS } from './compare';
import type { Plan } from './key-decisions';
import { KEYS } from './keys';
import { mayDiscover } from './merge';
import { type Package, textInProject } from './package';
import { isAttribute, isFiles, isFilled, type Pairs } from './values';

const BACKEND = 'setuptools.build_meta';
/** With [project], early releases leave these files out of the wheel, because of a typo in their default patterns. */
const MISSED_LICENCES = ['COPYING', 'NOTICE', 'NOTICES'].flatMap((name) =>
  ['', '.txt', '.TXT', '.md', '.rst', '.LESSER', '.LIB', '.GPL', '.LGPL', '.BSD', '.MIT'].map(
    (it) => name + it,
  ),
);

/** Finds the newest setuptools feature that the package needs, counting keys that move and keys that stay. */
export function neededFeature({ base, folder, moving, isPartial }: Plan): Feature {
  const stays = (key: string): boolean => base.has(key) && !moving.has(key);
  // Reading a file that is not UTF-8 is refused, which still shows that the file exists.
  const exists = (name: string): boolean => unlessRefused(() => folder.textOf(name) !== undefined) ?? true;
  const pairsOf = (key: string): Pairs => (moving.get(key)?.value ?? []) as Pairs;
  // Early releases also copy each URL into the setting that its label names, so a label `license` does harm.
  const isSetting = ([label]: Pairs[number]): boolean =>
    KEYS.has(label) || [...URL_LABELS].some(([key, { spellings }]) => stays(key) && spellings.test(label));
  const needs: [Feature, boolean][] = [
    [PROJECT_TABLE, isPartial],
    [LICENCE_FIELDS, [...moving.keys()].some((key) => key.startsWith('license'))],
    [LICENCE_FIELDS, stays('license_expression') && !base.has('license')],
    [LICENCE_FILES, stays('license_file') || stays('license_files') || MISSED_LICENCES.some(exists)],
    [REQUIREMENTS_FILE, isFiles(moving.get('install_requires')?.value)],
    [REQUIREMENTS_FILE, pairsOf('extras_require').some(([, it]) => isFiles(it))],
    [URL_LABELS_KEPT, pairsOf('project_urls').some(isSetting)],
    [README_ELSEWHERE, stays('long_description') && isFilled(base.get('long_description')?.value)],
  ];
  return needs.find(([, isNeeded]) => isNeeded)?.[0] ?? PROJECT_TABLE;
}

/** Picks the legacy backend if the build may import the project's code, since only it puts the project on the path. */
export function backendFor(pack: Package): string {
  const mayImport = pack.declarations.some(({ key, value }) =>
    isAttribute(value) ? !isLiteral(value.attr, pack) : key?.name === 'cmdclass' && isFilled(value),
  );
  return mayImport || pack.sources.script.mayImport ? `${BACKEND}:__legacy__` : BACKEND;
}

/** Whether an `attr:` is a literal in its module's source. If it is not, setuptools has to import the module. */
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
