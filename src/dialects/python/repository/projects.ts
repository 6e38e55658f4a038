import { basename, dirname, join } from 'node:path';
import { error, type FileDiagnostic, note, unlessRefused } from '../../../diagnostics/diagnostic';
import type { Checkout } from '../../../files/checkout';
import { applyChanges } from '../../../files/edits';
import { Checkouts } from '../../../files/checkouts';
import { isTomlPath } from '../../../files/paired-paths';
import { statIfAny } from '../../../files/read';
import { decodeIni, decodeToml } from '../../../ini/decode';
import { memoize } from '../../../memoize';
import type { Mention } from '../../../survey/mention';
import type { SurveyRules } from '../../../survey/survey';
import type { ConfigFile, Draft, Project } from '../../dialect';
import type { Settings } from '../../settings';
import { INI_FILES, PYPROJECT } from '../file-names';
import { type FileMove, type FolderDraft, migrateFolder } from '../rewrite/migrate-folder';
import {
  deadSectionWarnings,
  foreignSectionObstacles,
  strandedPluginError,
} from '../rewrite/unread-sections';
import { textConverter, warningsFor } from '../texts';
import type { Target } from '../target/target';
import { TOOLS } from '../tools';
import { coverage } from '../tools/coverage';
import type { Tool } from '../tools/tool';
import { Folder } from '../verify/folder';
import { canMove, partsOf, readSectionsOf, verifyFile, verifyParts } from '../verify/parts';
import { type Deletion, planDeletions } from './deletion';
import { CheckoutIndex } from './checkout-index';
import { configFolderWarning, linterSearchWarning } from './found-by-name';
import { newFileHarm } from './neighbours';
import { oldReleaseHindrances, usesTomlLibrary } from './old-releases';
import { type ExtraPlan, planTomlExtra } from './toml-extra';
import { surveyRules } from './rules';
import { fateOfMove, settleMention } from './settle-mentions';
import { newFileWarnings, stayingSectionsNote } from './side-effects';

/** The migration of one folder, with what the files around it say. */
interface Planned {
  draft: FolderDraft;
  target: Target;
  extras: Map<Tool, ExtraPlan>;
  deletions: Map<FileMove, Deletion> | undefined;
}

/** The Python projects of one run. Each folder stands alone, and its files are migrated together. */
export class PythonProjects implements Project {
  private readonly settings: Settings;
  private readonly checkouts: Checkouts;
  private readonly folderAt = memoize(
    (path: string) =>
      new Folder(path, (name) => this.read(join(path, name)), {
        search: (pattern) => this.indexAt(path).search(path, pattern),
      }),
  );
  private readonly indexOf = memoize((checkout: Checkout) => new CheckoutIndex(checkout, this.checkouts));
  private readonly planned = new Map<string, Planned>();
  private readonly fateOf = memoize((ini: string) => {
    const move = this.moveOf(ini);
    return move && fateOfMove(move);
  });

  constructor(settings: Settings, checkouts: Checkouts) {
    this.settings = settings;
    this.checkouts = checkouts;
  }

  configAt(ini: string, together = [ini]): ConfigFile {
    const [home, name] = [dirname(ini), basename(ini)];
    const place = { root: home, folder: home, review: () => [] };
    if (!INI_FILES.includes(name)) {
      const message = `no tool looks for a file of this name, so its settings in ${PYPROJECT} would count where they do not today`;
      return {
        ...place,
        ...textConverter(this.settings),
        refusal: error('foreign-config', message, 'To see them as TOML, add --stdout.'),
      };
    }
    const names = together.map((path) => basename(path)).filter((it) => INI_FILES.includes(it));
    return {
      ...place,
      migrate: () => this.draftOf(ini, names),
      verify: (_text, toml) => {
        const folder = this.folderAt(home).withPyproject(toml);
        const move = this.moveOf(ini);
        return move ? verifyParts(move.parts, folder) : verifyFile(folder, name);
      },
    };
  }

  reasonsToSkip(
    ini: string,
    { isCheck, isNamed }: { isCheck: boolean; isNamed: boolean },
  ): FileDiagnostic[] | undefined {
    const name = basename(ini);
    if (!INI_FILES.includes(name)) return undefined;
    const folder = this.folderAt(dirname(ini));
    if (!statIfAny(ini)?.isFile()) {
      const isDone =
        !statIfAny(ini) &&
        TOOLS.some(
          (tool) => tool.searchOrder.includes(name) && unlessRefused(() => folder.tomlTables(tool).length),
        );
      const message = `this is migrated already: ${PYPROJECT} has the settings, and the INI is gone`;
      return isDone
        ? [folder.inFile(name, note('already-migrated', message, 'There is nothing to do.'))]
        : undefined;
    }
    const inConfigFolder = isNamed && !isCheck ? undefined : configFolderWarning(ini);
    if (inConfigFolder) return isCheck ? [] : [inConfigFolder];
    // A file that cannot be read is taken, and gets its error then.
    const parts = unlessRefused(() => partsOf(folder, name));
    if (!parts || parts.some((part) => (isCheck ? part.standing !== 'dead' : canMove(part))))
      return undefined;
    const nothing = note(
      'nothing-to-move',
      'this file has no section that pytest, mypy, coverage.py or isort takes from it',
      'There is nothing to do.',
    );
    const dead = parts.flatMap(deadSectionWarnings);
    return (dead.length > 0 ? dead : [nothing]).map((it) => folder.inFile(name, it));
  }

  surveyRules(): SurveyRules {
    return surveyRules;
  }

  settleMentions(mentions: Mention[]): Mention[] {
    const { path, text } = (mentions[0] as Mention).file;
    const draft = basename(path) === PYPROJECT ? this.planned.get(dirname(path))?.draft : undefined;
    return mentions.flatMap((mention) => {
      const oldLine = draft?.text === text ? draft.oldLines[mention.line - 1] : mention.line;
      // A mention in a new table is reported where it is today, in its INI.
      return (oldLine && settleMention({ ...mention, line: oldLine }, this.fateOf)) || [];
    });
  }

  configsUsedIn(): string[] {
    return [];
  }

  closingNotes(kept: string[], taken: string[], isDry: boolean): FileDiagnostic[] {
    const notes = stayingSectionsNote(taken.flatMap((ini) => this.moveOf(ini) ?? []));
    const message = `the INI ${isDry ? 'would be' : 'is'} kept, so the settings stand in two places, and each tool reads only one`;
    const hint =
      'To finish, add --update-references --delete-ini. Until then, --check holds the two to each other.';
    return kept.length > 0 ? [...notes, note('ini-kept', message, hint)] : notes;
  }

  /** Of the other TOML files, the tools' search only needs to know that they exist. */
  private read(path: string): string | undefined {
    if (!statIfAny(path)?.isFile()) return undefined;
    if (basename(path) === PYPROJECT) return decodeToml(this.checkouts.bytesOf(path));
    return isTomlPath(path) ? '' : decodeIni(this.checkouts.bytesOf(path), this.settings.encoding);
  }

  private indexAt(folder: string): CheckoutIndex {
    return this.indexOf(this.checkouts.checkoutOf(folder));
  }

  private moveOf(ini: string): FileMove | undefined {
    return this.planned.get(dirname(ini))?.draft.moves.find(({ fileName }) => fileName === basename(ini));
  }

  private plan(home: string, names: string[]): Planned {
    const known = this.planned.get(home);
    if (known) return known;
    const index = this.indexAt(home);
    const target = index.targetOf(home);
    const { deleteIni = false, updateReferences = false } = this.settings;
    const parts = names.flatMap((name) => partsOf(this.folderAt(home), name)).filter(canMove);
    const extras = new Map(
      parts.map(({ tool }) => [tool, planTomlExtra(tool, home, target, updateReferences)]),
    );
    const folder = this.withExtras(home, [...extras.values()]);
    const draft = migrateFolder(folder, names, {
      savesComments: deleteIni,
      renamesCoverageFlag: target.holdsBefore(coverage.firstWithToml).length === 0,
      avoidsLibraryBugs: usesTomlLibrary(target),
    });
    const deletions = deleteIni ? planDeletions(folder, draft, index, this.checkouts) : undefined;
    const planned = { draft, target, extras, deletions };
    this.planned.set(home, planned);
    return planned;
  }

  /** An extra that goes into the folder's own pyproject.toml is a part of the text that is proved. */
  private withExtras(home: string, extras: ExtraPlan[]): Folder {
    const edits = extras.flatMap((it) => it.edits).filter(({ file }) => file.path === join(home, PYPROJECT));
    const folder = this.folderAt(home);
    return edits[0] ? folder.withPyproject(applyChanges(edits[0].file.text, edits)) : folder;
  }

  private draftOf(ini: string, names: string[]): Draft {
    const [home, name] = [dirname(ini), basename(ini)];
    const { draft, target, extras, deletions } = this.plan(home, names);
    const index = this.indexAt(home);
    const move = this.moveOf(ini) as FileMove;
    const { parts, proof, effect, conflict } = move;
    const deletion = deletions?.get(move);
    const old = parts.map((part) => oldReleaseHindrances(part, draft, target, index.factsOf(home, target)));
    const extra = parts.flatMap(({ tool }) => extras.get(tool) ?? []);
    const harm = old.flatMap(({ harms }) => harms)[0] ?? newFileHarm(home, this.folderAt, index, target);
    return {
      toml: draft.text,
      proof,
      share: { sections: parts.flatMap(readSectionsOf).map((section) => section.name), effect, conflict },
      diagnostics: [
        ...warningsFor(this.folderAt(home), name),
        ...(name === names[0] ? newFileWarnings(home, this.checkouts.topOf(home)) : []),
        ...(deletion?.notes ?? []),
      ],
      notes: extra.flatMap(({ notes }) => notes),
      obstacles: [
        ...parts.flatMap(foreignSectionObstacles),
        ...[...old, ...extra].flatMap(({ obstacles }) => obstacles),
        ...[configFolderWarning(ini) ?? linterSearchWarning(ini, index.checkout) ?? []].flat(),
        ...(deletion?.obstacles ?? []),
      ],
      harm: harm && { ...harm, severity: 'error' },
      preparations: extra.flatMap(({ edits }) => edits),
      needsForce: parts.map(strandedPluginError).find(Boolean),
      removal: deletion?.removal,
    };
  }
}
