import { join } from 'node:path';
import { applyChanges, type Preparation } from '../../../files/edits';
import { INI_FILES } from '../tools';
import type { Folder } from '../verify/folder';
import type { Part } from '../verify/parts';
import { type NewHome, withHandedFilesRenamed } from './handed-in-values';

/**
 * Makes the edits that belong to the texts which are proved. Those are the `edits` to a TOML that the run writes, and
 * to an INI whose requirements move. With `newHome`, a config that holds commands also gets, in both its formats, the
 * new name of each file that a command hands to a tool.
 */
export function withPreparations(
  folder: Folder,
  parts: Part[],
  edits: Preparation[],
  newHome: NewHome | undefined,
): Folder {
  const withCommands = parts
    .filter(({ tool }) => tool.holdsCommands)
    .flatMap(({ tool, fileName }) => [fileName, tool.output]);
  const edited = parts.flatMap(({ tool, fileName }) => [
    tool.output,
    ...(tool.loadConverter ? [fileName] : []),
  ]);
  const texts = [...new Set([...edited, ...withCommands])].flatMap((name) => {
    const own = edits.filter(({ file }) => file.path === join(folder.path ?? '', name));
    const text = own[0] ? applyChanges(own[0].file.text, own) : folder.textOf(name);
    const renamed =
      text && newHome && withCommands.includes(name)
        ? withHandedFilesRenamed(text, INI_FILES, newHome)
        : text;
    return renamed === folder.textOf(name) ? [] : [[name, renamed] as const];
  });
  return texts.length > 0 ? folder.with(new Map(texts)) : folder;
}
