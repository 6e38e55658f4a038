import { join } from 'node:path';
import { applyChanges, type Preparation } from '../../../files/edits';
import type { Folder } from '../verify/folder';
import type { Part } from '../verify/parts';
import { type NewHome, withHandedFilesRenamed } from './handed-in-values';

/**
 * Makes the edits that belong to the texts which are proved. Those are the `edits` to a TOML that the run writes. A
 * config that holds commands gets them in both its formats, and with `newHome` also the new name of each file that a
 * command hands to a tool.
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
  const moved = [...new Set(parts.map(({ fileName }) => fileName))];
  const texts = [...new Set([...parts.map(({ tool }) => tool.output), ...withCommands])].flatMap((name) => {
    const own = edits.filter(({ file }) => file.path === join(folder.path ?? '', name));
    const text = own[0] ? applyChanges(own[0].file.text, own) : folder.textOf(name);
    const edited =
      text && newHome && withCommands.includes(name) ? withHandedFilesRenamed(text, moved, newHome) : text;
    return edited === folder.textOf(name) ? [] : [[name, edited] as const];
  });
  return texts.length > 0 ? folder.with(new Map(texts)) : folder;
}
