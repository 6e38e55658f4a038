import { type FileDiagnostic, unlessRefused, warning } from '../../../diagnostics/diagnostic';
import type { Folder } from './folder';
import type { Part } from './parts';
import { isSameApartFrom, keepsOtherSections } from './untouched';

/**
 * Proves that a folder is as it should be once one INI's parts are gone: each tool takes its TOML, and each file that
 * lost the sections in `gone` keeps all its others. Gives the places where that fails.
 */
export function verifyRemoval(
  parts: Part[],
  gone: Map<string, string[]>,
  before: Folder,
  without: Folder,
): FileDiagnostic[] {
  const damaged = [...gone].flatMap(([fileName, sections]) => {
    const tables = parts.flatMap(({ tool }) =>
      tool.iniStrings?.[fileName] ? [tool.iniStrings[fileName]] : [],
    );
    const isKept =
      tables.length > 0
        ? unlessRefused(() => isSameApartFrom(fileName, tables, before, without))
        : keepsOtherSections(fileName, new Set(sections), before, without);
    if (isKept) return [];
    const message = 'without the sections that move, another section of this file would be read differently';
    return before.inFile(
      fileName,
      warning('unproved', message, 'Start each header and each option at the left edge.'),
    );
  });
  const woken = parts.flatMap(({ tool, fileName }) =>
    (unlessRefused(() => without.filesReadBy(tool)) ?? [])
      .filter((name) => name !== tool.output && name !== fileName && !before.filesReadBy(tool).includes(name))
      .map((name) => {
        const message = `once ${fileName} has no settings for ${tool.name}, that would read this file, and not ${tool.output}`;
        const hint = `Take the settings of ${tool.name} out of this file, or delete it.`;
        return before.inFile(name, warning('dead-section', message, hint));
      }),
  );
  return [...damaged, ...woken];
}
