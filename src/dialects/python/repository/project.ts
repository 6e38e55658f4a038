import { basename, join, relative } from 'node:path';
import { applyChanges } from '../../../changes';
import { refuse, unlessRefused, type FileDiagnostic } from '../../../diagnostics/diagnostic';
import type { Checkouts } from '../../../files/checkouts';
import { hasEntry } from '../../../files/read';
import type { Writes } from '../../../gate/gate';
import type { Group, GroupDraft, InputText, MovedInput, Verdict } from '../../dialect';
import type { Settings } from '../../settings';
import { PYPROJECT, SHARED_FILES } from '../file-names';
import {
  type FileMove,
  type FolderDraft,
  type FolderOptions,
  migrateFolder,
  readsToml,
} from '../rewrite/migrate-folder';
import { hasOnlyComments, planRemovals } from '../rewrite/removal';
import { movesOption } from '../rewrite/spans';
import { deadSectionWarnings, foreignSectionObstacles, pluginSectionError } from '../rewrite/unread-sections';
import { warningsFor } from '../texts';
import type { Tool } from '../tools/tool';
import type { Folder } from '../verify/folder';
import { checkFolder } from '../verify/gate';
import {
  canMove,
  formerPartsOf,
  hasCommands,
  type Part,
  partsOf,
  readSectionsOf,
  verifyFile,
  verifyParts,
} from '../verify/parts';
import type { CheckoutIndex } from './checkout-index';
import { type Deletion, describeRemoval } from './deletion';
import { textsBeforeRelocation } from './earlier-run';
import { type DestinationFinder, destinationFinder } from './files-in-commands';
import { configFolderWarning, linterSearchWarning } from './found-by-name';
import { factsOfMove, type MoveFacts } from './move-facts';
import { unmetNeeds } from './old-releases';
import { planOtherSections, type OtherSections } from './other-sections';
import { withPreparations } from './preparations';
import { newFileHarm, isolatedBuildWarnings, sideEffectsOf, type Site } from './side-effects';
import { type ExtraPlan, planTomlExtra } from './toml-extra';

/** What the projects of one run share. */
export interface ProjectContext {
  settings: Settings;
  checkouts: Checkouts;
  folderAt(path: string): Folder;
  indexAt(path: string): CheckoutIndex;
}

/** The migration of a folder, with the facts that were found in the files around it. */
interface MigratedFolder extends Deletion {
  draft: FolderDraft;
  extras: Map<Tool, ExtraPlan>;
}

/** The INI files of one folder. They are migrated together, and no other folder's files count. */
export class PythonProject implements Group {
  readonly root: string;
  /** The files that an interrupted run has moved sections into, as they were before. They are no inputs. */
  private readonly relocated = new Map<string, string | undefined>();
  private moves: FileMove[] = [];
  private otherSections: OtherSections | undefined;
  private findDestination: DestinationFinder | undefined;
  private prepared: Folder | undefined;
  private knownSite: Site | undefined;
  private left = new Map<string, string | undefined>();

  constructor(
    readonly folder: string,
    readonly inis: string[],
    private readonly context: ProjectContext,
  ) {
    this.root = folder;
    if (!context.settings.deleteIni) return;
    this.relocated = textsBeforeRelocation(context.folderAt(folder), (it) => this.planAround(it).planned);
    this.inis = inis.filter((ini) => !this.relocated.has(basename(ini)));
  }

  /** What the rules for mentions need to know of an INI that `migrate` has taken. */
  factsOf(ini: string): MoveFacts | undefined {
    const move = this.moveOf(ini);
    const otherSections = move?.fileName === this.otherSections?.fileName ? this.otherSections : undefined;
    const { findDestination, context } = this;
    return (
      move && factsOfMove(move, this.textLeftIn(ini) === '', context.settings, otherSections, findDestination)
    );
  }

  /** The parts that `migrate` has moved out of an INI. */
  moveOf(ini: string): FileMove | undefined {
    return this.moves.find(({ fileName }) => fileName === basename(ini));
  }

  /** The text of a file once the moved sections are gone: empty if it is deleted, and absent if it is not changed. */
  textLeftIn(path: string): string | undefined {
    return this.left.has(basename(path)) ? (this.left.get(basename(path)) ?? '') : undefined;
  }

  toolNames(): string[] {
    const folder = this.context.folderAt(this.folder);
    const isPresent = (tool: Tool): boolean =>
      this.inis.some((ini) => unlessRefused(() => folder.hasSectionFor(basename(ini), tool)));
    return folder.tools.chosen.filter(isPresent).map(({ packageName }) => packageName);
  }

  migrate(texts: Map<string, InputText>): GroupDraft {
    const migrated = this.migrateTexts(texts);
    const { moves, outputs } = migrated.draft;
    this.moves = moves;
    const files = [...outputs, ...(migrated.otherSections?.files ?? [])];
    return {
      outputs: new Map(files.map(([name, edited]) => [join(this.folder, name), edited])),
      inputs: new Map(moves.map((move) => [join(this.folder, move.fileName), this.describe(move, migrated)])),
    };
  }

  checkWrites(inis: string[], { texts, edits }: Writes): void {
    const { settings, folderAt } = this.context;
    checkFolder(folderAt(this.folder), {
      inis: inis.map((ini) => basename(ini)),
      texts: new Map([...texts].map(([path, text]) => [relative(this.folder, path), text])),
      edits,
      prepared: this.prepared,
      // --stdout shows what --force would write.
      isForced: settings.force === true || settings.mode === 'stdout',
      mustLeave: (name, tool) => this.mustLeave(name, tool),
    });
  }

  verify(ini: string, _text: string, toml: string, output: string): Verdict {
    const folder = this.context.folderAt(this.folder).with(new Map([[basename(output), toml]]));
    const move = this.moveOf(ini);
    return move ? verifyParts(move.parts, folder) : verifyFile(folder, basename(ini));
  }

  /** A check passes over a section that the TOML has always hidden, so it says what a migration says of that section. */
  review(ini: string, text: string | undefined): FileDiagnostic[] {
    const folder = this.context.folderAt(this.folder);
    const parts = text === undefined ? [] : (unlessRefused(() => partsOf(folder, basename(ini))) ?? []);
    return parts.filter(({ isUnrelated }) => isUnrelated).flatMap(deadSectionWarnings);
  }

  /** A check needs none of this, so it is worked out on first use. */
  private get site(): Site {
    const { folder: home, context } = this;
    const index = context.indexAt(home);
    return (this.knownSite ??= { ...context, home, index, target: index.targetOf(home) });
  }

  /** A section that some command hands to its tool is not dead, although the tool's own search passes it over. */
  private mustLeave(fileName: string, tool: Tool): boolean {
    const { checkouts, indexAt } = this.context;
    const isOthers = !SHARED_FILES.includes(fileName) || checkouts.isExcluded(join(this.folder, fileName));
    return isOthers || indexAt(this.folder).isHanded(fileName, tool);
  }

  /** Decides where the other programs' sections go. The options for the conversion depend on that. */
  private planAround(onDisk: Folder): { usual: FolderOptions; planned: OtherSections | undefined } {
    const { deleteIni = false } = this.context.settings;
    const { index, target } = this.site;
    const usual: FolderOptions = {
      savesComments: deleteIni,
      project: {
        ...index.projectOf(this.folder, target),
        hasFile: (name) => onDisk.textOf(name) !== undefined || planned?.files.has(name) === true,
        keepsIni: !deleteIni,
      },
    };
    const names = this.inis.map((ini) => basename(ini)).filter((name) => onDisk.textOf(name) !== undefined);
    const planned: OtherSections | undefined = planOtherSections(onDisk, names, usual, this.site);
    return { usual, planned };
  }

  private migrateTexts(texts: Map<string, InputText>): MigratedFolder {
    const { settings, folderAt, index, target } = this.site;
    const { deleteIni = false, updateReferences = false } = settings;
    const names = this.inis.map((ini) => basename(ini));
    const onDisk = folderAt(this.folder)
      .with(new Map([...texts].map(([ini, { text }]) => [basename(ini), text])))
      .with(this.relocated);
    const { usual, planned } = this.planAround(onDisk);
    // The other sections leave the file only when it goes. Until then their plan only classifies the mentions.
    const otherSections = deleteIni ? planned : undefined;
    const today = otherSections ? onDisk.withToolsIn(otherSections.fileName, otherSections.tools) : onDisk;
    const parts = names.flatMap((name) => partsOf(today, name).filter(canMove));
    const extras = new Map(
      parts.map(({ tool }) => [tool, planTomlExtra(tool, this.folder, target, updateReferences)]),
    );
    const renames = deleteIni && updateReferences;
    // An interrupted run may have deleted a file that a command names, after renaming it in the TOML of that command.
    const isResumed = parts.some((it) => hasCommands(it) && today.textOf(it.tool.output) !== undefined);
    const movedOut = [...parts, ...(isResumed ? formerPartsOf(today) : [])];
    const handed = movedOut.filter(({ tool }) => readsToml(tool, usual.project));
    this.findDestination = renames ? destinationFinder(handed, otherSections) : undefined;
    this.otherSections = planned;

    const edits = [...extras.values()].flatMap((it) => it.edits);
    for (const [name, file] of otherSections?.files ?? []) {
      const own = edits.filter((it) => it.file.path === join(this.folder, name));
      file.text = applyChanges(file.text, own);
    }
    const folder = withPreparations(today, parts, edits, this.findDestination);
    this.prepared = folder;
    const options = { ...usual, leftovers: otherSections?.leftovers };
    let draft = migrateFolder(folder, names, options);
    if (deleteIni && names.includes(PYPROJECT) && draft.outputs.has(PYPROJECT)) {
      const message = `${PYPROJECT} cannot lose the INI that it holds and gain tables in one run`;
      const owner = partsOf(folder, PYPROJECT)[0]?.tool.packageName;
      folder.about(PYPROJECT, () =>
        refuse('output-conflict', message, `Run this with --tools ${owner} first.`),
      );
    }
    const mayCommentOut = ({ fileName, tool }: Part): boolean => !this.mustLeave(fileName, tool);
    let { removals, texts: left } = planRemovals(draft.moves, folder, mayCommentOut);
    // The survey finds the mentions of the run's inputs. Any other file goes only if nothing but prose names it.
    const emptied = [...left].filter(
      ([name, text]) =>
        hasOnlyComments(text) &&
        name !== PYPROJECT &&
        !otherSections?.files.has(name) &&
        (names.includes(name) || !index.isUsedByName(this.folder, name)),
    );
    if (emptied.length > 0) {
      const leftComments = emptied.map(([, text]) => text ?? '');
      if (deleteIni) draft = migrateFolder(folder, names, { ...options, leftComments });
      ({ removals, texts: left } = planRemovals(draft.moves, folder, mayCommentOut));
      for (const [name] of emptied) left.set(name, undefined);
    }
    this.left = left;
    const before = folderAt(this.folder).with(this.relocated);
    return { draft, extras, otherSections, removals, before, without: draft.after.with(left) };
  }

  private describe(move: FileMove, migrated: MigratedFolder): MovedInput {
    const { site } = this;
    const { fileName, parts, proof, effect, conflict } = move;
    const ini = join(this.folder, fileName);
    const planned = fileName === this.otherSections?.fileName ? this.otherSections : undefined;
    const others = planned && migrated.otherSections;
    const outputs = new Set([...parts.map(({ tool }) => tool.output), ...(others?.files.keys() ?? [])]);
    const onDisk = site
      .folderAt(this.folder)
      .withToolsIn(fileName, others?.tools ?? migrated.before.tools.chosen);
    const unmet = unmetNeeds(move.needs, site.target);
    const extras = parts.flatMap(({ tool }) => migrated.extras.get(tool) ?? []);
    const isFirstPyproject = migrated.draft.outputs.has(PYPROJECT) && !hasEntry(this.folder, PYPROJECT);
    const harm = unmet.harms[0] ?? move.harm ?? (isFirstPyproject ? newFileHarm(PYPROJECT, site) : undefined);
    const newFileWarnings =
      isFirstPyproject && ini === this.inis[0]
        ? [...isolatedBuildWarnings(site), ...sideEffectsOf((it) => it === 'first pyproject.toml', site)]
        : [];
    return {
      outputs: [...outputs].map((name) => join(this.folder, name)),
      proof,
      effect: effect === 'none' && others?.files.size ? 'extends' : effect,
      conflict,
      tools: [...new Set([...parts.map(({ tool }) => tool.name), ...(others?.names ?? [])])],
      sections: parts.flatMap(readSectionsOf).map((section) => section.name),
      diagnostics: [...warningsFor(onDisk, fileName, move.warnings), ...newFileWarnings],
      notes: extras.flatMap(({ notes }) => notes),
      obstacles: [
        ...unmet.obstacles,
        ...move.obstacles,
        ...sideEffectsOf((it) => typeof it === 'object' && parts.some((part) => movesOption(part, it)), site),
        ...(planned?.obstacles ?? []),
        ...parts.flatMap(foreignSectionObstacles),
        ...extras.flatMap(({ obstacles }) => obstacles),
        ...[configFolderWarning(ini) ?? linterSearchWarning(ini, site.index.checkout) ?? []].flat(),
      ],
      harm: harm && { ...harm, severity: 'error' },
      preparations: extras.flatMap(({ edits }) => edits),
      needsForce: parts.map(pluginSectionError).find(Boolean),
      removal: describeRemoval(move, migrated, site),
    };
  }
}
