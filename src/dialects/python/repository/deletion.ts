// Describes what `--delete-ini` does for one move, and finds what stands in its way.
import { join } from 'node:path';
import { type FileDiagnostic, note, unlessRefused, warning } from '../../../diagnostics/diagnostic';
import type { FileEdit } from '../../../files/edits';
import type { TextFile } from '../../../files/text-file';
import type { IniSection } from '../../../ini/tree';
import { SourceFile } from '../../../survey/source-file';
import type { MovedInput } from '../../dialect';
import { SHARED_FILES, PYPROJECT } from '../file-names';
import type { FileMove } from '../rewrite/migrate-folder';
import type { FileRemoval } from '../rewrite/removal';
import { INI_FILES } from '../tools';
import type { Folder } from '../verify/folder';
import { hasCommands, type Part } from '../verify/parts';
import type { OtherSections } from './other-sections';
import type { Site } from './side-effects';

/** The removals of all the moves in a project. */
export interface Deletion {
  removals: Map<FileMove, FileRemoval[]>;
  /** The folder as it is today, and once all its moved sections are gone. */
  before: Folder;
  without: Folder;
  /** Present if this run takes the other programs' sections out of a file that must go. */
  otherSections: OtherSections | undefined;
}

export function describeRemoval(move: FileMove, deletion: Deletion, site: Site): MovedInput['removal'] {
  const { removals, before, without, otherSections } = deletion;
  const own = removals.get(move) ?? [];
  const all = [...removals.values()].flat();
  const isDeleted = (name: string): boolean => without.textOf(name) === undefined;
  const fileOf = (name: string): TextFile | undefined => site.checkouts.textFileOf(join(site.home, name));
  const edits = own.flatMap(({ fileName, changesTo }): FileEdit | [] => {
    const onDisk = fileOf(fileName);
    const file = onDisk && { ...onDisk, text: otherSections?.files.get(fileName)?.text ?? onDisk.text };
    return file && !isDeleted(fileName) ? { file, changes: changesTo(file.text) } : [];
  });
  const notes = own.flatMap(({ fileName, sections: [section], hiddenFrom }) => {
    if (!hiddenFrom) return [];
    const message = `--delete-ini makes a comment of [${section?.name}], which ${move.fileName} has kept ${hiddenFrom.name} from reading`;
    const hint = `It is now a comment${isDeleted(fileName) ? ` in ${hiddenFrom.output}` : ''}, so that it does not come alive. Delete it if you do not need it.`;
    return before.inFile(fileName, note('dead-section', message, hint, { line: section?.header.number }));
  });
  // Several moves may edit a file. The file's own move deletes it, or else the first that edits it.
  const deletesToo = (removal: FileRemoval): boolean =>
    isDeleted(removal.fileName) &&
    all.find(({ fileName }) => fileName === removal.fileName) === removal &&
    ![...removals.keys()].some(({ fileName }) => fileName === removal.fileName);
  const references = [...new Set(own.map(({ fileName }) => fileName))].flatMap((name) => {
    const gone = all.flatMap(({ fileName, sections }) => (fileName === name ? sections : []));
    return sectionReferenceObstacles(before, name, gone, move);
  });
  return {
    edits,
    deletesFile: isDeleted(move.fileName),
    rank: removalRankOf(move, own, otherSections),
    emptiedFiles: own.filter(deletesToo).flatMap(({ fileName }) => fileOf(fileName) ?? []),
    notes,
    obstacles: [...references, ...wokenFileObstacles(move.parts, before, without)],
  };
}

/** Finds where a tool that stays in a shared file takes a value from one of the sections that leave that file. */
function sectionReferenceObstacles(
  folder: Folder,
  fileName: string,
  gone: IniSection[],
  { parts }: FileMove,
): FileDiagnostic[] {
  const text = SHARED_FILES.includes(fileName) ? (folder.textOf(fileName) ?? '') : '';
  const source = new SourceFile({ path: fileName, text, encoding: 'utf8' }, '');
  const staying = folder.tools.all.filter((tool) => !parts.some((it) => it.tool === tool));
  return staying.flatMap(({ name, sectionReference }) =>
    (sectionReference ? source.inCode(sectionReference) : []).flatMap(({ 1: section, index }) => {
      if (!gone.some((it) => it.name === section)) return [];
      const message = `${name} takes a value from [${section}], and would not find it in ${PYPROJECT}`;
      const hint = 'Write the value out here.';
      return folder.inFile(fileName, warning('foreign-section', message, hint, source.placeAt(index)));
    }),
  );
}

/** An obstacle for each file that a tool would take in place of its TOML, once its part of an INI is gone. */
function wokenFileObstacles(parts: Part[], before: Folder, without: Folder): FileDiagnostic[] {
  return parts.flatMap(({ tool, fileName }) =>
    (unlessRefused(() => without.filesReadBy(tool)) ?? [])
      .filter((name) => name !== tool.output && name !== fileName && !before.filesReadBy(tool).includes(name))
      .map((name) => {
        const message = `once ${fileName} has no settings for ${tool.name}, that would read this file, and not ${tool.output}`;
        const hint = `Take the settings of ${tool.name} out of this file, or delete it.`;
        return before.inFile(name, warning('dead-section', message, hint));
      }),
  );
}

/**
 * Gives the position of a move's removal among those of its project, lowest first, so that the tools keep working if
 * the run is interrupted between two. A file is removed before the files that its commands and flags may name, but
 * after any file with a section that it hides.
 */
function removalRankOf(
  { fileName, parts }: FileMove,
  edited: FileRemoval[],
  otherSections?: OtherSections,
): number {
  const isToolsOwn = (name: string): boolean => INI_FILES.includes(name) && !SHARED_FILES.includes(name);
  // Once tox.ini is gone, a second run would take a new pytest.ini for a file to migrate, and be refused.
  if (fileName === otherSections?.fileName && [...otherSections.files.keys()].some(isToolsOwn))
    return Number.MAX_SAFE_INTEGER;
  const hidesSection = edited.some(({ hiddenFrom }) => hiddenFrom);
  const runsCommands = parts.some(hasCommands);
  const isShared = SHARED_FILES.includes(fileName);
  const flags = parts.flatMap(({ tool, tables }) =>
    tables.flatMap((it) => it.entries.get(tool.flags.option ?? '') ?? []),
  );
  const namesOwnedFile =
    otherSections !== undefined && flags.some(({ text }) => text.includes(otherSections.fileName));
  const inOrder = [
    namesOwnedFile && !runsCommands && !hidesSection,
    runsCommands && !hidesSection,
    flags.length > 0 && !hidesSection,
    isShared && !hidesSection,
    runsCommands,
    isShared,
    flags.length > 0,
    true,
  ];
  return inOrder.indexOf(true);
}
