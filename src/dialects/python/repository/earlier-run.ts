// Recognises the sections that an interrupted run has relocated already, so that the same command makes the same plan.
import { unlessRefused } from '../../../diagnostics/diagnostic';
import { SHARED_FILES } from '../file-names';
import { OTHER_PROGRAMS } from '../other-programs';
import { withoutSpansAdded } from '../rewrite/relocate';
import { hidesToml } from '../rewrite/spans';
import { iniFilesOf } from '../tools';
import type { Folder } from '../verify/folder';
import type { OtherSections } from './other-sections';

/**
 * Finds the files into which an interrupted run has relocated sections, and gives the text that each had before. A file
 * counts only if `plan`, given that earlier text, would write exactly what the file holds now.
 */
export function textsBeforeRelocation(
  folder: Folder,
  plan: (earlier: Folder) => OtherSections | undefined,
): Map<string, string | undefined> {
  const earlier = new Map<string, string | undefined>();
  const owned = folder.tools.chosen
    .flatMap((tool) => SHARED_FILES.map((fileName) => ({ tool, fileName })))
    .find(hidesToml);
  if (!owned) return earlier;
  const destinations = [...OTHER_PROGRAMS.flatMap(({ file }) => file ?? []), ...iniFilesOf(folder.tools.all)];
  for (const name of new Set(destinations.filter((it) => it !== owned.fileName))) {
    const text = unlessRefused(() => folder.textOf(name));
    const tree = text && unlessRefused(() => folder.treeOf(owned.fileName, owned.tool));
    const before = tree ? withoutSpansAdded(text, tree) : text;
    if (before !== text) earlier.set(name, before || undefined);
  }
  const planned = earlier.size > 0 ? unlessRefused(() => plan(folder.with(earlier))) : undefined;
  return new Map([...earlier].filter(([name]) => planned?.files.get(name)?.text === folder.textOf(name)));
}
