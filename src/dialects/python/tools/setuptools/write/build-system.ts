// Works out what [build-system] must say: the lowest setuptools that reads the new tables, and the backend.
import { escapeRegExp } from '../../../../../words';
import { outsideImportsIn } from '../../../target/imports';
import { hasFloor, isOnSetuptools } from '../model/build-system';
import { declarationsThat, type Fates } from '../model/fates';
import { type Package, textInProject } from '../model/package';
import { isAttribute, isFiles, type Pairs, type Value } from '../model/values';
import {
  type Feature,
  LICENCE_FIELDS,
  LICENCE_FILES_IN_INI,
  PROJECT_TABLE,
  REQUIREMENTS_FILE,
} from '../releases';

const BACKEND = 'setuptools.build_meta';

/** The newest feature that the moved and the staying keys need. */
export function neededFeature(fates: Fates): Feature {
  const [moving, staying] = [declarationsThat('moves', fates), declarationsThat('stays', fates)];
  const hasFiles = (value: Value): boolean =>
    isFiles(value) || (Array.isArray(value) && (value as Pairs).some(([, it]) => isFiles(it)));
  if (fates.isPartial) return PROJECT_TABLE;
  if (moving.some(({ key }) => key?.name.startsWith('license'))) return LICENCE_FIELDS;
  if (staying.some(({ key }) => key?.field === 'license-files')) return LICENCE_FILES_IN_INI;
  return moving.some(({ key, value }) => key?.field?.endsWith('dependencies') && hasFiles(value))
    ? REQUIREMENTS_FILE
    : PROJECT_TABLE;
}

/** The requirements, in which the first on setuptools has the floor. If there is none, one is added at the end. */
export function withFloor(requirements: string[], version: string): string[] {
  if (hasFloor(requirements, version)) return requirements;
  const index = requirements.findIndex(isOnSetuptools);
  const old = requirements[index];
  if (old === undefined) return [...requirements, `setuptools>=${version}`];
  const raised = old.replace(/>=?(\s*)[\w.*]+/, `>=$1${version}`);
  const added = /[<>=~]/.test(old)
    ? old.trimEnd().replace(/\)?$/, `,>=${version}$&`)
    : `${old.trimEnd()}>=${version}`;
  return requirements.with(index, raised === old ? added : raised);
}

/** Only the legacy backend puts the project's folder on the path, where the build may have to import from it. */
export function backendFor({ base, sources, folder }: Package): string {
  const [version, commands] = ['version', 'cmdclass'].map((key) => base.get(key)?.value);
  const mayImport =
    outsideImportsIn(sources.script.source.text).length > 0 ||
    /\b(__import__|import_module|exec)\(/.test(sources.script.source.text) ||
    (Array.isArray(commands) && commands.length > 0) ||
    (isAttribute(version) &&
      !isLiteral(version.attr, base.get('package_dir')?.value, (path) => textInProject(folder, path)));
  return mayImport ? `${BACKEND}:__legacy__` : BACKEND;
}

/** setuptools reads a literal from the module's source, and imports the module for any other value. */
function isLiteral(
  attribute: string,
  folders: Value | undefined,
  read: (path: string) => string | undefined,
): boolean {
  const parts = attribute.split('.');
  const name = escapeRegExp(parts.pop() ?? '');
  const roots = Array.isArray(folders)
    ? (folders as Pairs<string>).flatMap(([key, it]) => (key === '' ? it : []))
    : [];
  const [text = ''] = [...roots, '.', 'src']
    .flatMap((root) => [`${root}/${parts.join('/')}.py`, `${root}/${parts.join('/')}/__init__.py`])
    .flatMap((path) => read(path) ?? []);
  const [, value = ''] =
    new RegExp(String.raw`^(?:\w+ *= *)*${name} *(?:: *\w+ *)?=(?: *\w+ *=)*(.*)`, 'm').exec(text) ?? [];
  return /^\s*("[^"]*"|'[^']*'|\([\d, ]*\))\s*(#.*)?$/.test(value);
}
