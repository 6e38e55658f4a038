import { basename, join } from 'node:path';
import { note, unlessRefused } from '../../../diagnostics/diagnostic';
import type { Checkouts } from '../../../files/checkouts';
import { applyChanges, type FileEdit } from '../../../files/edits';
import { type Group, type GroupDraft, type InputText, type MovedInput, type Verdict } from '../../dialect';
import type { Settings } from '../../settings';
import {
  type FileMove,
  type FolderDraft,
  type FolderOptions,
  migrateFolder,
} from '../rewrite/migrate-folder';
import { changesOf, hasOnlyComments, type Remains, remainsOf } from '../rewrite/removal';
import { foreignSectionObstacles, strandedPluginError } from '../rewrite/unread-sections';
import type { Target } from '../target/target';
import { warningsFor } from '../texts';
import type { Tool } from '../tools/tool';
import type { Folder } from '../verify/folder';
import { canMove, type Part, partsOf, readSectionsOf, verifyFile, verifyParts } from '../verify/parts';
import { verifyRemoval } from '../verify/removal';
import type { CheckoutIndex } from './checkout-index';
import { configFolderWarning, linterSearchWarning } from './found-by-name';
import { newFileHarm, toxReferenceObstacles } from './neighbours';
import { oldReleaseHindrances, usesTomlLibrary } from './old-releases';
import { newFileWarnings } from './side-effects';
import { type ExtraPlan, planTomlExtra } from './toml-extra';

/** What the projects of one run share. */
export interface ProjectContext {
  settings: Settings;
  checkouts: Checkouts;
  folderAt(path: string): Folder;
  indexAt(path: string): CheckoutIndex;
}

/** The migration of a folder, with the facts that were found in the files around it. */
interface Migrated {
  draft: FolderDraft;
  target: Target;
  extras: Map<Tool, ExtraPlan>;
  remains: Map<FileMove, Remains[]>;
  /** The folder once all its moved sections are gone. */
  without: Folder;
}

/** The INI files of one folder. They are migrated together, and no other folder's files count. */
export class PythonProject implements Group {
  readonly root: string;
  readonly folder: string;
  readonly inis: string[];
  private readonly context: ProjectContext;
  private moves: FileMove[] = [];
  private left = new Map<string, string | undefined>();

  constructor(folder: string, inis: string[], context: ProjectContext) {
    this.root = this.folder = folder;
    this.inis = inis;
    this.context = context;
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
      outputs: new Map([...outputs].map(([name, spliced]) => [join(this.folder, name), spliced])),
      inputs: new Map(moves.map((move) => [join(this.folder, move.fileName), this.describe(move, migrated)])),
    };
  }

  verify(ini: string, _text: string, toml: string, output: string): Verdict {
    const folder = this.context.folderAt(this.folder).with(new Map([[basename(output), toml]]));
    const move = this.moveOf(ini);
    return move ? verifyParts(move.parts, folder) : verifyFile(folder, basename(ini));
  }

  private migrateTexts(texts: Map<string, InputText>): Migrated {
    const { settings, checkouts, folderAt, indexAt } = this.context;
    const { deleteIni = false, updateReferences = false } = settings;
    const index = indexAt(this.folder);
    const target = index.targetOf(this.folder);
    const names = this.inis.map((ini) => basename(ini));
    const today = folderAt(this.folder).with(
      new Map([...texts].map(([ini, { text }]) => [basename(ini), text])),
    );
    const tools = names.flatMap((name) => partsOf(today, name).filter(canMove)).map(({ tool }) => tool);
    const extras = new Map(
      tools.map((tool) => [tool, planTomlExtra(tool, this.folder, target, updateReferences)]),
    );

    const folder = this.withExtras(today, extras);
    const options: FolderOptions = {
      savesComments: deleteIni,
      readsToml: (tool) => target.holdsBefore(tool.firstWithToml).length === 0,
      avoidsLibraryBugs: usesTomlLibrary(target),
    };
    let draft = migrateFolder(folder, names, options);
    // A section that some command hands to its tool is not dead, although the tool's own search passes it over.
    const mayCommentOut = ({ fileName, tool }: Part): boolean =>
      !index.isHanded(fileName, tool) && !checkouts.isExcluded(join(this.folder, fileName));
    let { remains, texts: left } = remainsOf(draft.moves, folder, mayCommentOut);
    // The survey finds the mentions of the run's inputs. Any other file goes only if nothing but prose names it.
    const emptied = [...left].filter(
      ([name, text]) =>
        hasOnlyComments(text) && (names.includes(name) || !index.isUsedByName(this.folder, name)),
    );
    if (emptied.length > 0) {
      if (deleteIni)
        draft = migrateFolder(folder, names, {
          ...options,
          leftComments: emptied.map(([, text]) => text ?? ''),
        });
      ({ remains, texts: left } = remainsOf(draft.moves, folder, mayCommentOut));
      for (const [name] of emptied) left.set(name, undefined);
    }
    this.left = left;
    return { draft, target, extras, remains, without: draft.after.with(left) };
  }

  /** An extra that goes into a TOML that the run writes is a part of the text that is proved. */
  private withExtras(folder: Folder, extras: Map<Tool, ExtraPlan>): Folder {
    const texts = [...extras].flatMap(([{ output }, { edits }]) => {
      const own = edits.filter(({ file }) => file.path === join(this.folder, output));
      return own[0] ? [[output, applyChanges(own[0].file.text, own)] as const] : [];
    });
    return texts.length > 0 ? folder.with(new Map(texts)) : folder;
  }

  private describe(move: FileMove, migrated: Migrated): MovedInput {
    const { folderAt, indexAt } = this.context;
    const { fileName, parts, proof, effect, conflict } = move;
    const { draft, target, extras } = migrated;
    const ini = join(this.folder, fileName);
    const index = indexAt(this.folder);
    const old = parts.map((part) =>
      oldReleaseHindrances(part, draft, target, index.factsOf(this.folder, target)),
    );
    const extra = parts.flatMap(({ tool }) => extras.get(tool) ?? []);
    const harm =
      old.flatMap(({ harms }) => harms)[0] ?? newFileHarm(this.folder, draft, folderAt, index, target);
    return {
      outputs: [...new Set(parts.map(({ tool }) => join(this.folder, tool.output)))],
      proof,
      effect,
      conflict,
      tools: parts.map(({ tool }) => tool.name),
      sections: parts.flatMap(readSectionsOf).map((section) => section.name),
      diagnostics: [
        ...warningsFor(folderAt(this.folder), fileName),
        ...(ini === this.inis[0] ? newFileWarnings(this.folder, draft, index) : []),
      ],
      notes: extra.flatMap(({ notes }) => notes),
      obstacles: [
        ...parts.flatMap(foreignSectionObstacles),
        ...[...old, ...extra].flatMap(({ obstacles }) => obstacles),
        ...[configFolderWarning(ini) ?? linterSearchWarning(ini, index.checkout) ?? []].flat(),
      ],
      harm: harm && { ...harm, severity: 'error' },
      preparations: extra.flatMap(({ edits }) => edits),
      needsForce: parts.map(strandedPluginError).find(Boolean),
      removal: this.removalOf(move, migrated),
    };
  }

  private removalOf(move: FileMove, { remains, without }: Migrated): MovedInput['removal'] {
    const { checkouts, folderAt } = this.context;
    const folder = folderAt(this.folder);
    const edited = remains.get(move) ?? [];
    // Another move may edit the same file, so the proof has to know of all the sections that the file loses.
    const lostBy = (file: string): string[] =>
      [...remains.values()]
        .flat()
        .flatMap(({ fileName, sections }) => (fileName === file ? sections.map(({ name }) => name) : []));
    const gone = new Map(edited.map(({ fileName }) => [fileName, lostBy(fileName)]));
    const edits = edited.flatMap(({ fileName, lines }): FileEdit | [] => {
      const file = checkouts.textFileOf(join(this.folder, fileName));
      return file && without.textOf(fileName) !== undefined
        ? { file, changes: changesOf(lines, file.text) }
        : [];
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
      emptiedFiles: edited.flatMap(({ fileName }) => {
        const path = join(this.folder, fileName);
        // Several moves may edit the file, and the first of them deletes it.
        const [first] = [...remains].find(([, all]) => all.some((it) => it.fileName === fileName)) ?? [];
        const isEmptied =
          first === move && without.textOf(fileName) === undefined && !this.inis.includes(path);
        return (isEmptied && checkouts.textFileOf(path)) || [];
      }),
      notes,
      obstacles: [
        ...[...gone].flatMap(([fileName, sections]) => toxReferenceObstacles(folder, fileName, sections)),
        ...verifyRemoval(move.parts, gone, folder, without),
      ],
    };
  }
}
