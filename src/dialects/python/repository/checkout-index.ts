import { basename, dirname, join } from 'node:path';
import type { Checkout } from '../../../files/checkout';
import type { Checkouts } from '../../../files/checkouts';
import { foldersUpTo } from '../../../files/paths';
import type { TextFile } from '../../../files/text-file';
import { addTo } from '../../../groups';
import { memoize } from '../../../memoize';
import { kindOf } from '../../../survey/file-kinds';
import { escapeRegExp } from '../../../words';
import { PYPROJECT } from '../file-names';
import { declaredPythonIn, type PythonVersion, testedPythonsIn } from '../target/pythons';
import { isCiFile, isToml, type RequirementFormat, requirementFormatOf } from '../target/requirement-files';
import { type Requirement, requirementsIn } from '../target/requirements';
import { Target } from '../target/target';
import { TomlInstalls } from '../target/toml-installs';
import { ALL_TOOLS, INI_FILES, WATCHED_PACKAGES } from '../tools';
import type { Tool } from '../tools/tool';
import type { Project } from '../tools/writer';
import { isHandedIn, SEARCH_PATTERNS } from './flags';
import { restrictionsAgainst, hasTomlLibrary } from './old-releases';

const PROJECT_FILES = [PYPROJECT, 'setup.py', 'setup.cfg'];

/** The requirements and the Python versions that one file names. */
interface InstallFacts {
  requirements: Requirement[];
  declared?: PythonVersion;
  tested: PythonVersion[];
}

/** A checkout's files, sorted by folder once, so that each of many projects costs only as much as its own files. */
export class CheckoutIndex {
  /** The folders that have a package. */
  private readonly projects = new Set<string>();
  /** The folders that have a package or a tool's config. */
  private readonly configured = new Set<string>();
  /** By folder: the requirement files that apply to the folder itself, and those that also apply to its subfolders. */
  private readonly ownFiles = new Map<string, string[]>();
  private readonly sharedFiles = new Map<string, string[]>();
  private readonly installsOf = memoize((name: string) => this.readInstalls(name));
  private readonly handed = memoize((tool: Tool) =>
    memoize((name: string) => isHandedIn(this.checkout.search(SEARCH_PATTERNS), name, tool)),
  );

  constructor(
    readonly checkout: Checkout,
    private readonly checkouts: Checkouts,
  ) {
    for (const name of checkout.files) {
      const base = name.slice(name.lastIndexOf('/') + 1);
      if (PROJECT_FILES.includes(base)) this.projects.add(dirname(this.pathOf(name)));
      if (PROJECT_FILES.includes(base) || INI_FILES.includes(base))
        this.configured.add(dirname(this.pathOf(name)));
    }
    for (const name of checkout.files.filter(requirementFormatOf)) this.addRequirementFile(name);
  }

  targetOf(folder: string): Target {
    const above = foldersUpTo(folder, this.checkout.folder).slice(1);
    const isPackage = ['setup.py', PYPROJECT].some((name) =>
      this.checkout.has(this.checkout.nameOf(join(folder, name))),
    );
    const inherited = above.flatMap((it) => this.sharedFiles.get(it) ?? []);
    // A package has requirements of its own. From the folders above it, only hooks, lock files and the Pythons of CI
    // count.
    const reaches = (name: string): boolean => !isPackage || /\.pre-commit|\.lock$/.test(basename(name));
    const own = this.ownFiles.get(folder) ?? [];
    const installs = [...own, ...inherited.filter(reaches)].map(this.installsOf);
    const declaring = [folder, ...above].flatMap((it) =>
      [...PROJECT_FILES, 'Pipfile'].map((name) => this.checkout.nameOf(join(it, name))),
    );
    return new Target(
      installs.flatMap(({ requirements }) => requirements),
      declaring.map((name) => this.installsOf(name).declared).find(Boolean),
      [...installs, ...inherited.filter(isCiFile).map(this.installsOf)].flatMap(({ tested }) => tested),
    );
  }

  /** What a writer may ask about the way in which a folder's tools are installed and run. */
  projectOf(folder: string, target: Target): Omit<Project, 'hasFile' | 'keepsIni' | 'movingOut'> {
    return {
      requires: (packageName) => target.requirementsOf(packageName).length > 0,
      ciFiles: () => this.filesNear(folder, isCiFile),
      ciPythons: () =>
        this.namesNear(folder)
          .filter(isCiFile)
          .flatMap((name) => this.installsOf(name).tested),
      meets: (needs) => needs.every((need) => restrictionsAgainst(need, target).length === 0),
      usesTomlLibrary: ALL_TOOLS.some((tool) => hasTomlLibrary(tool, target)),
    };
  }

  /** The configs of pre-commit that count for a folder. */
  hookFilesOf(folder: string): TextFile[] {
    return this.filesNear(folder, (name) => requirementFormatOf(name) === 'hooks');
  }

  /**
   * Finds the files under a folder whose text matches a pattern. The pattern must mean the same to JavaScript and to
   * PCRE.
   */
  search(folder: string, pattern: string): TextFile[] {
    return this.checkout.searchIn(folder, [pattern]);
  }

  /** The paths in a folder, at any depth, that match a pattern. */
  pathsIn(folder: string, pattern: RegExp): string[] {
    return this.checkout
      .filesIn(folder)
      .filter((name) => pattern.test(name))
      .map((name) => this.pathOf(name));
  }

  /** Whether some command hands a tool a file of this name. */
  isHanded(name: string, tool: Tool): boolean {
    return this.handed(tool)(name);
  }

  /** Whether any file in a folder mentions a name, apart from documentation and changelogs. */
  isUsedByName(folder: string, name: string): boolean {
    return this.search(folder, escapeRegExp(name)).some(
      ({ path, text }) => !/^(prose|history)$/.test(kindOf(this.checkout.nameOf(path), text)),
    );
  }

  /** The requirement files of a folder, and those that the folders above it pass on. */
  private namesNear(folder: string): string[] {
    const above = foldersUpTo(folder, this.checkout.folder).flatMap((it) => this.sharedFiles.get(it) ?? []);
    return [...new Set([...(this.ownFiles.get(folder) ?? []), ...above])];
  }

  private filesNear(folder: string, isWanted: (name: string) => boolean): TextFile[] {
    return this.namesNear(folder)
      .filter(isWanted)
      .flatMap((name) => this.checkouts.textFileOf(this.pathOf(name)) ?? []);
  }

  private addRequirementFile(name: string): void {
    const path = this.pathOf(name);
    if (this.checkouts.templateOf(path) !== undefined) return;
    const folders = foldersUpTo(dirname(path), this.checkout.folder);
    for (const folder of folders) {
      addTo(this.ownFiles, folder, name);
      if (this.projects.has(folder)) break;
    }
    addTo(this.sharedFiles, folders.find((it) => this.configured.has(it)) ?? this.checkout.folder, name);
  }

  private readInstalls(name: string): InstallFacts {
    const file = this.checkouts.textFileOf(this.pathOf(name));
    const format = requirementFormatOf(name) as RequirementFormat;
    if (!file) return { requirements: [], tested: [] };
    const toml = isToml(name) ? TomlInstalls.of(file) : undefined;
    if (toml && format === 'lock') return { requirements: toml.locked(WATCHED_PACKAGES), tested: [] };
    if (toml)
      return {
        requirements: toml.requirements(WATCHED_PACKAGES),
        declared: toml.declaredPython(),
        tested: toml.testedPythons(),
      };
    // A TOML file that we cannot parse is searched like a script, so that a plain pin in it still counts.
    const runsPython = !/^(list|lock|hooks)$/.test(format) && basename(name) !== 'setup.py' && !isToml(name);
    return {
      requirements: requirementsIn(file, isToml(name) ? 'commands' : format, WATCHED_PACKAGES),
      declared: /^(settings|python)$/.test(format) ? declaredPythonIn(file) : undefined,
      tested: runsPython ? testedPythonsIn(file) : [],
    };
  }

  private pathOf(name: string): string {
    return join(this.checkout.folder, name);
  }
}
