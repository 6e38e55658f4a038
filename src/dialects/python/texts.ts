// For an INI that is in no folder, or under a name that no tool looks for.

import { Refusal, refuse, unlessRefused } from '../../diagnostics/diagnostic';
import type { Diagnostic } from '../../types';
import type { Converter } from '../dialect';
import type { Settings } from '../settings';
import { INI_FILES, PYPROJECT } from './file-names';
import { type FileMove, migrateFolder } from './rewrite/migrate-folder';
import { deadSectionWarnings, foreignSectionObstacles, strandedPluginError } from './rewrite/unread-sections';
import { surprisesIn } from './rewrite/warnings';
import { COVERAGE_SECTIONS } from './tools/coverage';
import { headerNamesIn } from './tools/ini-readers';
import { isort } from './tools/isort';
import { Folder } from './verify/folder';
import { canMove, partsOf, readSectionsOf, verifyFile } from './verify/parts';

/** The file name under which the tools would read the most sections of a text. */
export function likeliestName(text: string): string {
  const countFor = (name: string): number =>
    unlessRefused(() => partsOf(folderOfText(name, text), name).flatMap(readSectionsOf).length) ?? 0;
  const counts = INI_FILES.map(countFor);
  const [most, headers] = [Math.max(...counts), headerNamesIn(text)];
  // The shared files come first in the list, and they are the likelier where some sections are left over.
  if (most > 0)
    return INI_FILES[most < headers.length ? counts.indexOf(most) : counts.lastIndexOf(most)] as string;
  // The text is broken, or has nothing for the tools. The name decides which of them says so.
  return headers.includes('pytest')
    ? 'tox.ini'
    : headers.includes('settings')
      ? '.isort.cfg'
      : headers.some((it) => COVERAGE_SECTIONS.includes(it))
        ? '.coveragerc'
        : 'setup.cfg';
}

export function folderOfText(name: string, text: string, pyproject?: string): Folder {
  return new Folder(undefined, (asked) =>
    asked === name ? text : asked === PYPROJECT ? pyproject : undefined,
  );
}

export function nameOfText(text: string, { fileName }: Settings): string {
  if (fileName === undefined) return likeliestName(text);
  if (!INI_FILES.includes(fileName))
    refuse('usage', `fileName must be one of: ${INI_FILES.join(', ')}`, 'Or leave it out.');
  return fileName;
}

export function textConverter(settings: Settings): Converter {
  const folderFor = (text: string, pyproject: string | undefined): [Folder, string] => {
    const name = nameOfText(text, settings);
    const folder = folderOfText(name, text, pyproject);
    if (partsOf(folder, name).every(({ tables }) => tables.length === 0)) {
      // Where no tool has looked at the text, a fault in it has not been found yet.
      folder.treeOf(name, isort);
      refuse(
        'nothing-to-move',
        'this has no section that pytest, mypy, coverage.py or isort reads',
        'Check that it is the right file.',
        { format: 'ini' },
      );
    }
    return [folder, name];
  };
  return {
    migrate(text) {
      const [folder, name] = folderFor(text, settings.pyproject);
      const { text: toml, moves } = migrateFolder(folder, [name], {
        savesComments: false,
        renamesCoverageFlag: true,
        avoidsLibraryBugs: false,
      });
      const { proof, conflict, parts } = moves[0] as FileMove;
      if (conflict) throw new Refusal(conflict.diagnostic);
      if (parts.length === 0)
        refuse(
          'toml-differs',
          `the tools read ${PYPROJECT} already, and it says something else`,
          'Make the two agree.',
          { format: 'toml' },
        );
      const diagnostics = [...warningsFor(folder, name), ...parts.flatMap(foreignSectionObstacles)];
      return { toml, proof, diagnostics, needsForce: parts.map(strandedPluginError).find(Boolean) };
    },
    verify: (text, toml) => verifyFile(...folderFor(text, toml)),
  };
}

export function warningsFor(folder: Folder, name: string): Diagnostic[] {
  const all = partsOf(folder, name).flatMap((part) => [
    ...deadSectionWarnings(part),
    ...(canMove(part) ? surprisesIn(part) : []),
  ]);
  return all.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}
