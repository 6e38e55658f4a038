// Recognises what an interrupted run has done already, so that the same command comes to the same plan again.
import { unlessRefused } from '../../../diagnostics/diagnostic';
import { HOMES } from '../other-programs';
import { withoutSpansAdded } from '../rewrite/relocate';
import { iniFilesOf } from '../tools';
import type { Folder } from '../verify/folder';
import type { Guests } from './guests';

/**
 * The files that have got their sections from tox.ini already, each with the text that it had before, if any. A file
 * counts only if `plan`, given that earlier text, would write exactly what the file holds.
 */
export function textsBeforeRelocation(
  folder: Folder,
  plan: (earlier: Folder) => Guests | undefined,
): Map<string, string | undefined> {
  const earlier = new Map<string, string | undefined>();
  const owner = folder.tools.chosen.find(({ ownsSharedFile }) => ownsSharedFile);
  if (!owner?.ownsSharedFile) return earlier;
  const homes = [...HOMES.map(({ file }) => file), ...iniFilesOf(folder.tools.all)];
  for (const name of new Set(homes.filter((it) => it !== owner.ownsSharedFile))) {
    const text = unlessRefused(() => folder.textOf(name));
    const tree = text && unlessRefused(() => folder.treeOf(owner.ownsSharedFile as string, owner));
    const before = tree ? withoutSpansAdded(text, tree) : text;
    if (before !== text) earlier.set(name, before || undefined);
  }
  const planned = earlier.size > 0 ? unlessRefused(() => plan(folder.with(earlier))) : undefined;
  return new Map([...earlier].filter(([name]) => planned?.files.get(name)?.text === folder.textOf(name)));
}
