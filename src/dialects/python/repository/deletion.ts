import { join } from 'node:path';
import { type FileDiagnostic, note, warning } from '../../../diagnostics/diagnostic';
import type { Checkouts } from '../../../files/checkouts';
import { applyChanges, type Change, type Removal } from '../../../files/edits';
import type { IniSection } from '../../../ini/tree';
import { PYPROJECT, SHARED_FILES } from '../file-names';
import type { FileMove, FolderDraft } from '../rewrite/migrate-folder';
import { changesOf, editsToCommentOut, editsToRemove, type LineEdits } from '../rewrite/removal';
import { emptiesFile } from '../rewrite/spans';
import { Folder } from '../verify/folder';
import { type Part, partsOf, readSectionsOf } from '../verify/parts';
import { keepsOtherSections } from '../verify/untouched';
import type { CheckoutIndex } from './checkout-index';
import { toxReferenceObstacles } from './neighbours';

/** What `--delete-ini` does for one INI, and what stands in its way. */
export interface Deletion {
  removal: Removal;
  obstacles: FileDiagnostic[];
  notes: FileDiagnostic[];
}

/** Plans the deletion for each move, and proves that each tool then takes pyproject.toml, and that all else stays. */
export function planDeletions(
  folder: Folder,
  { moves, after }: FolderDraft,
  index: CheckoutIndex,
  checkouts: Checkouts,
): Map<FileMove, Deletion> {
  const deletions = new Map<FileMove, Deletion>();
  const changes = new Map<string, Change[]>();
  const goneSections = new Map<string, string[]>();
  const editors = new Map<string, Deletion>();
  /** False for a file that is excluded, and so is not ours to change. */
  const edit = (parts: Part[], edits: LineEdits, deletion: Deletion): boolean => {
    const { fileName, tree } = parts[0] as Part;
    const file = checkouts.textFileOf(join(folder.path ?? '', fileName));
    if (!file) return false;
    deletion.removal.edits.push({ file, changes: changesOf(edits, file.text) });
    changes.set(fileName, [...(changes.get(fileName) ?? []), ...changesOf(edits, tree.source.text)]);
    goneSections.set(fileName, [
      ...(goneSections.get(fileName) ?? []),
      ...parts.flatMap(readSectionsOf).map(({ name }) => name),
    ]);
    editors.set(fileName, deletion);
    return true;
  };

  for (const move of moves) {
    const deletion: Deletion = {
      removal: { edits: [], deletesFile: emptiesFile(move.parts) },
      obstacles: [],
      notes: [],
    };
    deletions.set(move, deletion);
    if (!deletion.removal.deletesFile) edit(move.parts, editsToRemove(move.parts), deletion);
    for (const part of hiddenBy(move, folder)) {
      if (index.isHanded(part.fileName, part.tool) || !edit([part], editsToCommentOut(part), deletion))
        continue;
      const [{ name, header }] = readSectionsOf(part) as [IniSection];
      const message = `--delete-ini makes a comment of [${name}], which ${move.fileName} has kept ${part.tool.name} from reading`;
      deletion.notes.push(
        folder.inFile(
          part.fileName,
          note('dead-section', message, 'Delete it if you do not need it.', { line: header.number }),
        ),
      );
    }
  }

  const texts = new Map<string, string | undefined>(
    [...changes].map(([name, all]) => [name, applyChanges(folder.textOf(name) ?? '', all)]),
  );
  for (const [{ fileName }, { removal }] of deletions)
    if (removal.deletesFile) texts.set(fileName, undefined);
  const without = after.with(texts);
  for (const [fileName, { obstacles }] of editors) {
    obstacles.push(...toxReferenceObstacles(folder, fileName, goneSections.get(fileName) ?? []));
    if (keepsOtherSections(fileName, new Set(goneSections.get(fileName)), folder, without)) continue;
    const message = 'without the sections that move, another section of this file would be read differently';
    obstacles.push(
      folder.inFile(
        fileName,
        warning('unproved', message, 'Start each header and each option at the left edge.'),
      ),
    );
  }
  for (const [{ parts, fileName }, { obstacles }] of deletions) {
    for (const { tool } of parts) {
      const chosen = without.chosenBy(tool) ?? PYPROJECT;
      if (chosen === PYPROJECT || chosen === fileName) continue;
      const message = `once ${fileName} has no settings for ${tool.name}, that would read this file, and not ${PYPROJECT}`;
      obstacles.push(
        folder.inFile(
          chosen,
          warning(
            'dead-section',
            message,
            `Take the settings of ${tool.name} out of this file, or delete it.`,
          ),
        ),
      );
    }
  }
  return deletions;
}

/** The parts of shared files that a tool does not read, because it finds the moving file first. */
function hiddenBy({ parts, fileName }: FileMove, folder: Folder): Part[] {
  return SHARED_FILES.filter(
    (name) => name !== fileName && parts.some(({ tool }) => folder.hasSectionFor(name, tool)),
  )
    .flatMap((name) => partsOf(folder, name))
    .filter(
      ({ standing, chosen, tables }) => standing === 'dead' && chosen === fileName && tables.length > 0,
    );
}
