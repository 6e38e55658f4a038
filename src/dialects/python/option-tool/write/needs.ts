import { findMisreadings } from '../../../../toml/library-bugs/find';
import { TOML_LIBRARIES } from '../../../../toml/library-bugs/misreading';
import type { ToolIni } from '../../tools/model';
import type { Release } from '../../tools/release';
import type { Need, Project, Result } from '../../tools/writer';
import type { OptionSpec, Move } from '../spec';

/** The releases of a tool, and of its plugins, that read the new TOML as the newest do. */
export function needsOf(
  tool: OptionSpec,
  { fileName, tables }: ToolIni,
  result: Result,
  project: Project,
): Need[] {
  const { output, firstWithToml, firstWithSoundToml, oldFaults = [] } = tool;
  const readsToml: Need = { release: firstWithToml, fault: 'does not read that file' };
  if (!project.meets([readsToml])) return [readsToml];

  const { folder, oldLines, takesEffectAtOnce: isImmediate } = result;
  const { document, source } = folder.tomlFile(output);
  const move: Move = {
    fileName,
    tables,
    tomlTables: tool.tablesOfToml(document.root, source, output),
    toml: folder.textOf(output) ?? '',
    project: { requires: project.requires, search: (pattern) => folder.search(pattern) },
  };
  // Finding out whether a fault applies may take a search, so that is done only for a release that the project runs.
  const isRun = (release: Release): boolean => !project.meets([{ release, fault: '' }]);
  const needs = oldFaults
    .filter(({ fixedIn, affects }) => isRun(fixedIn) && affects(move))
    .map(({ fixedIn, fault, remedy }): Need => ({ release: fixedIn, fault, remedy, isImmediate }));
  if (!firstWithSoundToml || !isRun(firstWithSoundToml)) return needs;

  // If the tool opens the TOML before its INI, it parses the existing lines today, so only new lines can break it.
  const hasMetOldLines = tool.files.indexOf(output) < tool.files.indexOf(fileName);
  const misread = findMisreadings(document, source, TOML_LIBRARIES)
    .map(({ what, offset }) => ({ what, oldLine: oldLines[source.lineAt(offset) - 1] }))
    .find(({ oldLine }) => !oldLine || !hasMetOldLines);
  const where = misread?.oldLine ? `on line ${misread.oldLine} of ${output}` : `in the new ${output}`;
  return misread
    ? [...needs, { release: firstWithSoundToml, fault: `misreads ${misread.what}, ${where}`, isImmediate }]
    : needs;
}
