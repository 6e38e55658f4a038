import { basename, join, relative } from 'node:path';
import { applyChanges } from '../../../changes';
import { note, refuse, unlessRefused, type FileDiagnostic } from '../../../diagnostics/diagnostic';
import type { Checkouts } from '../../../files/checkouts';
import type { FileEdit } from '../../../files/edits';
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
import { hasOnlyComments, type FileRemoval, planRemovals } from '../rewrite/removal';
import { movesOption } from '../rewrite/spans';
import { deadSectionWarnings, foreignSectionObstacles, pluginSectionError } from '../rewrite/unread-sections';
import type { Target } from '../target/target';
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
import { textsBeforeRelocation } from './earlier-run';
import { type DestinationFinder, destinationFinder } from './files-in-commands';
import { configFolderWarning, linterSearchWarning } from './found-by-name';
import { factsOfMove, type MoveFacts } from './move-facts';
import { unmetNeeds } from './old-releases';
import { planOtherSections } from './other-section-rules';
import type { OtherSections } from './other-sections';
import { withPreparations } from './preparations';
import { removalRankOf } from './removal-order';
import { newFileHarm, isolatedBuildWarnings, sideEffectsOf, sectionReferenceObstacles } from './side-effects';
import { type ExtraPlan, planTomlExtra } from './toml-extra';
import { wokenFileObstacles } from './woken-files';

/** What the projects of one run share. */
export interface ProjectContext {
  settings: Settings;
  checkouts: Checkouts;
  folderAt(path: string): Folder;
  indexAt(path: string): CheckoutIndex;
}

/** The migration of a folder, with the facts that were found in the files around it. */
interface MigratedFolder {
  draft: FolderDraft;
  target: Target;
  extras: Map<Tool, ExtraPlan>;
  /** Present if this run takes the other programs' sections out of a file that must go. */
  otherSections: OtherSections | undefined;
  removals: Map<FileMove, FileRemoval[]>;
  /** The folder once all its moved sections are gone. */
  without: Folder;
}

/** The INI files of one folder. They are migrated together, and no other folder's files count. */
export class PythonProject implements Group {
  readonly root: string;
  readonly folder: string;
  readonly inis: string[];
  private readonly context: ProjectContext;
  /** The files that an interrupted run has moved sections into, as they were before. They are no inputs. */
  private readonly relocated = new Map<string, string | undefined>();
  private moves: FileMove[] = [];
  private otherSections: OtherSections | undefined;
  private findDestination: DestinationFinder | undefined;
  private prepared: Folder | undefined;
  private left = new Map<string, string | undefined>();

  constructor(folder: string, inis: string[], context: ProjectContext) {
    this.root = this.folder = folder;
    this.inis = inis;
    this.context = context;
    if (!context.settings.deleteIni) return;
    this.relocated = textsBeforeRelocation(context.folderAt(folder), (it) => this.planAround(it).planned);
    this.inis = inis.filter((ini) => !this.relocated.has(basename(ini)));
  }

  /** What the rules for mentions need to know of an INI that `migrate` has taken. */
  factsOf(ini: string): MoveFacts | undefined {
    const move = this.moveOf(ini);
    const otherSections = move?.fileName === this.otherSections?.fileName ? this.otherSections : undefined;
    const movesOtherSections = this.context.settings.deleteIni === true;
    return (
      move &&
      factsOfMove(move, this.textLeftIn(ini) === '', {
        otherSections,
        movesOtherSections,
        findDestination: this.findDestination,
      })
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
    return {
      outputs: new Map(
        [...outputs, ...(migrated.otherSections?.files ?? [])].map(([name, edited]) => [
          join(this.folder, name),
          edited,
        ]),
      ),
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

  /** A section that some command hands to its tool is not dead, although the tool's own search passes it over. */
  private mustLeave(fileName: string, tool: Tool): boolean {
    const { checkouts, indexAt } = this.context;
    const isOthers = !SHARED_FILES.includes(fileName) || checkouts.isExcluded(join(this.folder, fileName));
    return isOthers || indexAt(this.folder).isHanded(fileName, tool);
  }

  /** Decides where the other programs' sections go. The options for the conversion depend on that. */
  private planAround(onDisk: Folder): { usual: FolderOptions; planned: OtherSections | undefined } {
    const { deleteIni = false } = this.context.settings;
    const index = this.context.indexAt(this.folder);
    const target = index.targetOf(this.folder);
    const usual: FolderOptions = {
      savesComments: deleteIni,
      project: {
        ...index.projectOf(this.folder, target),
        hasFile: (name) => onDisk.textOf(name) !== undefined || planned?.files.has(name) === true,
        keepsIni: !deleteIni,
      },
    };
    const names = this.inis.map((ini) => basename(ini)).filter((name) => onDisk.textOf(name) !== undefined);
    const planned: OtherSections | undefined = planOtherSections(onDisk, names, {
      ...this.context,
      target,
      options: usual,
    });
    return { usual, planned };
  }

  private migrateTexts(texts: Map<string, InputText>): MigratedFolder {
    const { settings, folderAt, indexAt } = this.context;
    const { deleteIni = false, updateReferences = false } = settings;
    const index = indexAt(this.folder);
    const target = index.targetOf(this.folder);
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
    for (const [name, file] of otherSections?.files ?? [])
      file.text = applyChanges(
        file.text,
        edits.filter((it) => it.file.path === join(this.folder, name)),
      );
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
      if (deleteIni)
        draft = migrateFolder(folder, names, {
          ...options,
          leftComments: emptied.map(([, text]) => text ?? ''),
        });
      ({ removals, texts: left } = planRemovals(draft.moves, folder, mayCommentOut));
      for (const [name] of emptied) left.set(name, undefined);
    }
    this.left = left;
    return { draft, target, extras, otherSections, removals, without: draft.after.with(left) };
  }

  private describe(move: FileMove, migrated: MigratedFolder): MovedInput {
    const { folderAt, indexAt } = this.context;
    const { fileName, parts, proof, effect, conflict } = move;
    const { draft, target, extras } = migrated;
    const ini = join(this.folder, fileName);
    const planned = fileName === this.otherSections?.fileName ? this.otherSections : undefined;
    const otherSections = planned && migrated.otherSections;
    const outputs = new Set([
      ...parts.map(({ tool }) => tool.output),
      ...(otherSections?.files.keys() ?? []),
    ]);
    const index = indexAt(this.folder);
    const unmet = unmetNeeds(move.needs, target);
    const isFirstPyproject = draft.outputs.has(PYPROJECT) && !hasEntry(this.folder, PYPROJECT);
    const extra = parts.flatMap(({ tool }) => extras.get(tool) ?? []);
    const harm =
      unmet.harms[0] ??
      move.harm ??
      (isFirstPyproject ? newFileHarm(this.folder, PYPROJECT, this.context) : undefined);
    const newFileWarnings = (): FileDiagnostic[] => [
      ...isolatedBuildWarnings(this.folder, this.context),
      ...sideEffectsOf(this.folder, (cause) => cause === 'first pyproject.toml', this.context),
    ];
    return {
      outputs: [...outputs].map((name) => join(this.folder, name)),
      proof,
      effect: effect === 'none' && otherSections?.files.size ? 'extends' : effect,
      conflict,
      tools: [...new Set([...parts.map(({ tool }) => tool.name), ...(otherSections?.names ?? [])])],
      sections: parts.flatMap(readSectionsOf).map((section) => section.name),
      diagnostics: [
        ...warningsFor(
          otherSections
            ? folderAt(this.folder).withToolsIn(fileName, otherSections.tools)
            : folderAt(this.folder),
          fileName,
          move.warnings,
        ),
        ...(ini === this.inis[0] && isFirstPyproject ? newFileWarnings() : []),
      ],
      notes: extra.flatMap(({ notes }) => notes),
      obstacles: [
        ...unmet.obstacles,
        ...move.obstacles,
        ...sideEffectsOf(
          this.folder,
          (cause) => typeof cause === 'object' && parts.some((it) => movesOption(it, cause)),
          this.context,
        ),
        ...(planned?.obstacles ?? []),
        ...parts.flatMap(foreignSectionObstacles),
        ...extra.flatMap(({ obstacles }) => obstacles),
        ...[configFolderWarning(ini) ?? linterSearchWarning(ini, index.checkout) ?? []].flat(),
      ],
      harm: harm && { ...harm, severity: 'error' },
      preparations: extra.flatMap(({ edits }) => edits),
      needsForce: parts.map(pluginSectionError).find(Boolean),
      removal: this.removalOf(move, migrated),
    };
  }

  private removalOf(
    move: FileMove,
    { removals, without, otherSections }: MigratedFolder,
  ): MovedInput['removal'] {
    const { checkouts, folderAt } = this.context;
    const folder = folderAt(this.folder).with(this.relocated);
    const edited = removals.get(move) ?? [];
    // Another move may edit the same file, so a reference may lead to any of the sections that the file loses.
    const lostBy = (file: string): string[] =>
      [...removals.values()]
        .flat()
        .flatMap(({ fileName, sections }) => (fileName === file ? sections.map(({ name }) => name) : []));
    const gone = new Map(edited.map(({ fileName }) => [fileName, lostBy(fileName)]));
    const edits = edited.flatMap(({ fileName, changesTo }): FileEdit | [] => {
      const onDisk = checkouts.textFileOf(join(this.folder, fileName));
      const file = onDisk && { ...onDisk, text: otherSections?.files.get(fileName)?.text ?? onDisk.text };
      return file && without.textOf(fileName) !== undefined ? { file, changes: changesTo(file.text) } : [];
    });
    const notes = edited.flatMap(({ fileName, sections: [section], hiddenFrom }) => {
      const message = `--delete-ini makes a comment of [${section?.name}], which ${move.fileName} has kept ${hiddenFrom?.name} from reading`;
      const place = { line: section?.header.number };
      return hiddenFrom
        ? folder.inFile(
            fileName,
            note(
              'dead-section',
              message,
              `It is now a comment${without.textOf(fileName) === undefined ? ` in ${hiddenFrom.output}` : ''}, so that it does not come alive. Delete it if you do not need it.`,
              place,
            ),
          )
        : [];
    });
    return {
      edits,
      deletesFile: without.textOf(move.fileName) === undefined,
      rank: removalRankOf(move, edited, otherSections),
      emptiedFiles: edited.flatMap(({ fileName }) => {
        const path = join(this.folder, fileName);
        // Several moves may edit the file, and the first of them deletes it.
        const [first] = [...removals].find(([, all]) => all.some((it) => it.fileName === fileName)) ?? [];
        const isEmptied =
          first === move && without.textOf(fileName) === undefined && !this.inis.includes(path);
        return (isEmptied && checkouts.textFileOf(path)) || [];
      }),
      notes,
      obstacles: [
        ...[...gone].flatMap(([fileName, sections]) =>
          sectionReferenceObstacles(
            folder,
            fileName,
            sections,
            folder.tools.all.filter((tool) => !move.parts.some((it) => it.tool === tool)),
          ),
        ),
        ...wokenFileObstacles(move.parts, folder, without),
      ],
    };
  }
}
