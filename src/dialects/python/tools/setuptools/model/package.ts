// Reads a package's setup.cfg, setup.py and pyproject.toml, and refuses a package that setuptools does not build.
import { type Place, refuse, unlessRefused } from '../../../../../diagnostics/diagnostic';
import { optionsOf } from '../../../../../ini/tree';
import type { TomlFile, TomlNode } from '../../../../../toml/nodes';
import { PYPROJECT } from '../../../file-names';
import type { ProjectFiles, ToolIni } from '../../model';
import { tableAt } from '../../tables';
import { isOwnSection } from '../sections';
import { type BuildSystem, packageOf, readBuildSystem } from './build-system';
import { keyIn } from './keys';
import { mergeIni, type Sources } from './merge';
import { readProjectTable } from './pyproject';
import { rejectionOf } from './rejections';
import { declarationsIn } from './setup-cfg';
import { isEmpty, type Keyword, readScript, refuseScript, type Script, SETUP_PY, stringOf } from './setup-py';
import { refuseUnbuildable, type PackageSettings } from './unbuildable';

export interface Package extends PackageSettings {
  folder: ProjectFiles;
  toml: TomlFile;
  buildSystem: BuildSystem;
}

/** These plugins read setup.cfg themselves, or fill in metadata that no file shows, so nothing can be proved. */
const PLUGINS_READING_CFG = /^(pbr|d2to1|setupmeta)$/;
const VERSION_KEYWORDS =
  /^(use_(scm_version|pyscaffold|incremental|calver)|setuptools_git_versioning|vcversioner)$/;
const VERSION_TABLES = ['setuptools_scm', 'setuptools-git-versioning', 'versioningit', 'incremental'];

/** Whether setup.cfg really describes a package. Many have only a licence or a leftover key there. */
export function hasPackageSettings({ tree, folder }: ToolIni): boolean {
  const sections = tree.sections.filter(({ name }) => isOwnSection(name));
  const keys = sections.flatMap((it) => optionsOf(it).flatMap(({ name }) => keyIn(it.name, name) ?? []));
  if (keys.some(({ name }) => name === 'name')) return true;
  const hasMore = keys.some(({ kind, name }) => kind !== 'ini only' && !name.startsWith('license'));
  const isBuilt = (): boolean => isBuiltBySetuptools(readBuildSystem(folder.tomlFile(PYPROJECT)), folder);
  return (hasMore || sections.some(({ name }) => name.includes('.'))) && folder.about(PYPROJECT, isBuilt);
}

export function readPackage({ tree, folder }: ToolIni, toml = folder.tomlFile(PYPROJECT)): Package {
  const buildSystem = folder.about(PYPROJECT, () => loadBuildSystem(toml, folder));
  const script = folder.about(SETUP_PY, () => loadScript(folder.textOf(SETUP_PY)));
  const declarations = declarationsIn(tree);
  const setupRequires = declarations.find(({ key }) => key?.name === 'setup_requires');
  const listed = Array.isArray(setupRequires?.value) ? (setupRequires.value as string[]) : [];
  const reader = findPlugin(listed);
  if (reader)
    refusePlugin(reader, tree.source.placeAt(setupRequires?.entries[0]?.option.lines[0].offset ?? 0));
  const passed = script.keywords.get('setup_requires');
  const items = passed?.literal && 'items' in passed.literal ? passed.literal.items : [];
  const setupRequirements = passed ? items.flatMap((it) => stringOf(it) ?? []) : listed;
  const sources: Sources = {
    script,
    versionPlugin: versionPluginOf(script, toml, [...buildSystem.requires, ...setupRequirements]),
    read: ({ file }) => file.flatMap((name) => textInProject(folder, name) ?? []).join('\n'),
  };
  const table = folder.about(PYPROJECT, () => readProjectTable(toml));
  const base = mergeIni(sources, declarations);
  const pack = { tree, folder, toml, sources, declarations, base, table, buildSystem };
  refuseUnbuildable(pack);
  return pack;
}

/** Only setuptools_scm is known to override setup.cfg, and only if every build installs and enables that plugin. */
function versionPluginOf({ keywords }: Script, toml: TomlFile, requires: string[]): Sources['versionPlugin'] {
  const tables = VERSION_TABLES.filter((name) => tableAt(toml.document.root, ['tool', name], toml.source));
  const keyword = keywords.get('use_scm_version');
  const isOn = keyword ? keyword.literal && !isEmpty(keyword) : tables.includes('setuptools_scm');
  if (isOn && requires.some((it) => packageOf(it) === 'setuptools-scm' && !it.includes(';'))) return 'active';
  const hasKeyword = [...keywords].some(([name, it]) => VERSION_KEYWORDS.test(name) && !isEmpty(it));
  return hasKeyword || tables.length > 0 ? 'possible' : undefined;
}

/** Reads a file of the project. Returns undefined if it is missing, unreadable or outside the project. */
export function textInProject(folder: ProjectFiles, path: string): string | undefined {
  return /^\/|(^|\/)\.\.(\/|$)|\0/.test(path) ? undefined : unlessRefused(() => folder.textOf(path));
}

/** A backend inside the project also counts as setuptools, if it imports `setuptools.build_meta`. */
function isBuiltBySetuptools({ backend, backendPath }: BuildSystem, folder: ProjectFiles): boolean {
  if (backend === undefined || backend.startsWith('setuptools.')) return true;
  const module = backend.split(':')[0]?.replaceAll('.', '/') ?? '';
  return backendPath
    .flatMap((path) => [`${path}/${module}.py`, `${path}/${module}/__init__.py`])
    .some((path) => /setuptools\W+(import\W+)?build_meta/.test(textInProject(folder, path) ?? ''));
}

function loadBuildSystem(toml: TomlFile, folder: ProjectFiles): BuildSystem {
  const buildSystem = readBuildSystem(toml);
  const { table, requiresNode, requires, backend } = buildSystem;
  const placeOf = (node: TomlNode | undefined): Place => toml.source.placeAt(node?.offset ?? 0);
  const reader = findPlugin([...requires, backend?.split('.')[0] ?? '']);
  if (reader) refusePlugin(reader, placeOf(requiresNode ?? table));
  if (!isBuiltBySetuptools(buildSystem, folder))
    refuse(
      'unproved',
      `${backend} builds this package, so the metadata in setup.cfg is unused, and moving it would make it take effect`,
      'Take [metadata] and [options] out of setup.cfg, if nothing else reads them.',
      placeOf(table?.entries.get('build-backend')),
    );
  const rejection = rejectionOf('setup_requires', requires);
  if (rejection) {
    const message = `pip rejects ${JSON.stringify(rejection.member)} in [build-system]`;
    refuse('toml-misread', message, `Write ${rejection.expected}.`, placeOf(requiresNode));
  }
  if (table && !requiresNode) {
    const message = '[build-system] has no array "requires", so pip rejects it';
    refuse('toml-misread', message, 'Add requires = ["setuptools"].', placeOf(table));
  }
  return buildSystem;
}

function loadScript(text: string | undefined): Script {
  const script = readScript(text);
  for (const [name, keyword] of script.keywords) {
    const reader =
      name === 'setup_requires'
        ? keyword.code.match(/\w+/g)?.find((it) => PLUGINS_READING_CFG.test(it))
        : name;
    if (reader && PLUGINS_READING_CFG.test(reader) && !isEmpty(keyword))
      refusePlugin(reader, { ...script.source.placeAt(keyword.offset), format: undefined });
    if (/^(command_)?options$/.test(name) && !isEmpty(keyword) && !isForCommands(keyword, script))
      refuseScript(
        script.source,
        keyword.offset,
        `${name} may set keys of [metadata] or [options], which pyproject.toml would treat differently`,
        'Pass a dict that names only commands, such as bdist_wheel, and put the other keys into setup.cfg.',
      );
  }
  return script;
}

/** Whether an `options` keyword visibly configures only commands. It could also set [metadata] or [options]. */
function isForCommands({ code, type }: Keyword, { source }: Script): boolean {
  const isVisible =
    type === 'dict' && /^(\{|dict\(\s*\w+=)/.test(code) && !/\*\*|\b(metadata|options)\s*=/.test(code);
  return isVisible && !/["'](metadata|options)[\w.]*["']/.test(source.text);
}

function findPlugin(requirements: string[]): string | undefined {
  return requirements.map(packageOf).find((it) => PLUGINS_READING_CFG.test(it));
}

function refusePlugin(name: string, place: Place): never {
  const message = `${name} builds this package, and reads setup.cfg itself`;
  refuse('unproved', message, `Keep the metadata there while the package uses ${name}.`, place);
}
