import { basename, dirname, join } from 'node:path';
import { error, type FileDiagnostic, note, unlessRefused } from '../../../diagnostics/diagnostic';
import type { Checkout } from '../../../files/checkout';
import type { Checkouts } from '../../../files/checkouts';
import { isTomlPath } from '../../../files/paired-paths';
import { statIfAny } from '../../../files/read';
import { groupBy } from '../../../groups';
import { decodeIni, decodeToml } from '../../../ini/decode';
import { memoize } from '../../../memoize';
import type { SurveyRules } from '../../../survey/survey';
import type { Candidate, FoundGroups, Group, RemainingConfig, Repository } from '../../dialect';
import { PairedGroup } from '../../paired-group';
import type { Settings } from '../../settings';
import { PYPROJECT } from '../file-names';
import { hidesToml } from '../rewrite/spans';
import { deadSectionWarnings } from '../rewrite/unread-sections';
import { namesOf, textConverter } from '../texts';
import { INI_FILES, OUTPUT_FILES, outputOf, toolsetOf } from '../tools';
import { headerNamesIn } from '../tools/ini-readers';
import type { Release } from '../tools/release';
import type { Tool, Toolset } from '../tools/tool';
import { Folder } from '../verify/folder';
import { canMove, isChecked, partsOf } from '../verify/parts';
import { CheckoutIndex } from './checkout-index';
import { configFolderWarning } from './found-by-name';
import { type ProjectContext, PythonProject } from './project';
import { mayRemain, remainingIn, stayingSectionsNote } from './remaining';
import { surveyRulesFor } from './rules';

/** The Python projects of one run. */
export class PythonRepository implements Repository, ProjectContext {
  readonly indexAt = (folder: string): CheckoutIndex => this.indexOf(this.checkouts.checkoutOf(folder));
  readonly folderAt = memoize((path: string): Folder => {
    const project = {
      search: (pattern: string) => this.indexAt(path).search(path, pattern),
      isPinnedBefore: (release: Release) => this.indexAt(path).targetOf(path).isPinnedBefore(release),
      deletesIni: this.settings.deleteIni === true,
    };
    return new Folder(path, (name) => this.read(join(path, name)), this.tools, project);
  });
  private readonly tools: Toolset;
  private readonly indexOf = memoize((checkout: Checkout) => new CheckoutIndex(checkout, this.checkouts));
  /** The files that the command names, or that a search of its folders has found. */
  private readonly inputs = new Set<string>();
  private readonly projects = new Map<string, PythonProject>();

  constructor(
    readonly settings: Settings,
    readonly checkouts: Checkouts,
  ) {
    this.tools = toolsetOf(settings.tools);
  }

  /** The TOML that replaces an INI. If a chosen tool moves out of the INI into a TOML of its own, it is that file. */
  outputOf(ini: string): string {
    const folder = this.folderAt(dirname(this.checkouts.absolute(ini)));
    const isRead = (tool: Tool): unknown => unlessRefused(() => folder.hasSectionFor(basename(ini), tool));
    const tool = this.tools.chosen.find((it) => it.output !== PYPROJECT && isRead(it));
    return tool ? join(dirname(ini), tool.output) : outputOf(ini);
  }

  tomlWithIniBeside(path: string): string | undefined {
    const folder = this.folderAt(dirname(this.checkouts.absolute(path)));
    const [name] = this.tools.chosen.flatMap((tool) =>
      Object.keys(tool.iniStrings ?? {}).filter((it) => unlessRefused(() => folder.embeddedIni(it, tool))),
    );
    return name && join(dirname(path), name);
  }

  configsUsedIn(checkout: Checkout): string[] {
    const hosts = this.tools.chosen.flatMap(({ iniStrings = {} }) => Object.keys(iniStrings));
    const names = hosts.length > 0 ? checkout.files.filter((name) => hosts.includes(basename(name))) : [];
    return names
      .map((name) => join(checkout.folder, name))
      .filter((path) => this.tomlWithIniBeside(path) === path);
  }

  findGroups(candidates: Candidate[]): FoundGroups {
    const skipped = new Map<string, FileDiagnostic[]>();
    for (const candidate of candidates) {
      this.inputs.add(candidate.path);
      const reasons = this.reasonsToSkip(candidate);
      if (reasons) skipped.set(candidate.path, reasons);
    }
    const taken = candidates.map(({ path }) => path).filter((path) => !skipped.has(path));
    const isOfTool = (path: string): boolean =>
      INI_FILES.includes(basename(path)) || this.tomlWithIniBeside(path) === path;
    for (const [folder, inis] of groupBy(taken.filter(isOfTool), (path) => dirname(path)))
      this.projects.set(folder, new PythonProject(folder, inis, this));
    for (const path of taken.filter(isOfTool))
      if (!this.projects.get(dirname(path))?.inis.includes(path)) skipped.set(path, []);
    const groups = taken.map(
      (path) => (isOfTool(path) ? this.projects.get(dirname(path)) : undefined) ?? this.loneGroup(path),
    );
    return { groups: [...new Set(groups)], skipped };
  }

  surveyRules(): SurveyRules {
    return surveyRulesFor(memoize((ini: string) => this.projects.get(dirname(ini))?.factsOf(ini)));
  }

  closingNotes(kept: string[], taken: string[], isDry: boolean): FileDiagnostic[] {
    const moves = taken.flatMap((ini) => this.projects.get(dirname(ini))?.moveOf(ini) ?? []);
    const notes = stayingSectionsNote(
      moves.filter(({ parts }) => !parts.some(hidesToml)),
      this.tools,
    );
    const unaffected = moves
      .flatMap(({ parts }) => parts)
      .find(({ tool }) => tool.output !== PYPROJECT)?.tool;
    const effect = unaffected
      ? `${unaffected.name} still reads it, and not ${unaffected.output}`
      : 'each setting is in two places';
    const message = `the INI ${isDry ? 'would be' : 'is'} kept, so ${effect}`;
    const hint =
      'To finish, add --update-references --delete-ini. Until then, --check holds the two to each other.';
    return kept.length > 0 ? [...notes, note('ini-kept', message, hint)] : notes;
  }

  remainingConfigs(folders: string[], migrated: Set<string>): RemainingConfig[] {
    const { checkouts } = this;
    const paths = folders.flatMap((folder) => {
      const checkout = checkouts.checkoutOf(folder);
      const names = checkout
        .filesIn(folder)
        .filter((name) => mayRemain(name.slice(name.lastIndexOf('/') + 1)));
      return names.map((name) => join(checkout.folder, name));
    });
    return [...new Set(paths)].flatMap((path) => {
      const project = this.projects.get(dirname(path));
      const isRefused = project !== undefined && !project.inis.some((ini) => migrated.has(ini));
      if (isRefused || checkouts.isExcluded(path) || checkouts.templateOf(path) || configFolderWarning(path))
        return [];
      const text = project?.textLeftIn(path) ?? checkouts.read(path);
      const facts = { isWhole: !migrated.has(path), isInput: this.inputs.has(path) };
      return text ? remainingIn(path, headerNamesIn(text), facts, this.tools) : [];
    });
  }

  /** A file under a name that no tool looks for can be printed as TOML, but not moved. */
  private loneGroup(ini: string): Group {
    const message = `no tool looks for a file of this name, so its settings in ${PYPROJECT} would count where they do not today`;
    const refusal = error('foreign-config', message, 'To see them as TOML, add --stdout.');
    const place = { root: dirname(ini), folder: dirname(ini), inis: [ini] };
    return new PairedGroup(
      place,
      () => ({ ...textConverter(this.settings), refusal }),
      outputOf,
      this.settings,
    );
  }

  /** The reasons why the run skips a file. Absent if the file has something to migrate or to check. */
  private reasonsToSkip({ path: ini, isNamed, isGone }: Candidate): FileDiagnostic[] | undefined {
    const isCheck = this.settings.mode === 'check';
    const name = basename(ini);
    const folder = this.folderAt(dirname(ini));
    const nothing = note(
      'nothing-to-move',
      `this file has no section that ${namesOf(this.tools.chosen)} takes from it`,
      'There is nothing to do.',
    );
    // The hook for all tools passes on every file that looks like a config, so a check skips those of no tool.
    if (!INI_FILES.includes(name) && this.tomlWithIniBeside(ini) !== ini)
      return isCheck && this.settings.tools && statIfAny(ini) ? [folder.inFile(name, nothing)] : undefined;
    if (isGone) return undefined;
    if (!statIfAny(ini)?.isFile()) {
      const moved = this.tools.chosen.findLast(
        (tool) => tool.files.includes(name) && unlessRefused(() => folder.tomlTables(tool).length),
      );
      const message = `this is migrated already: ${moved?.output} has the settings, and the INI is gone`;
      return moved && !statIfAny(ini)
        ? [folder.inFile(name, note('already-migrated', message, 'There is nothing to do.'))]
        : undefined;
    }
    const inConfigFolder = isNamed && !isCheck ? undefined : configFolderWarning(ini);
    if (inConfigFolder) return isCheck ? [] : [inConfigFolder];
    // A file that cannot be read is taken, and gets its error then.
    const parts = unlessRefused(() => partsOf(folder, name));
    if (!parts || parts.some((part) => (isCheck ? isChecked(part) : canMove(part)))) return undefined;
    const dead = parts.flatMap(deadSectionWarnings);
    const kept = parts.find(({ status }) => status === 'kept')?.tool;
    if (kept) nothing.message = `this file has nothing to move for ${kept.name}: ${kept.leftoverReason}`;
    return (dead.length > 0 ? dead : [nothing]).map((it) => folder.inFile(name, it));
  }

  /**
   * Reads a config. A TOML that no settings move into is taken as empty, since only its existence affects the tools'
   * search.
   */
  private read(path: string): string | undefined {
    if (!statIfAny(path)?.isFile()) return undefined;
    if (OUTPUT_FILES.includes(basename(path))) return decodeToml(this.checkouts.bytesOf(path));
    return isTomlPath(path) ? '' : decodeIni(this.checkouts.bytesOf(path), this.settings.encoding);
  }
}
