import { applyChanges, type Change } from '../../../changes';
import { isTomlPath } from '../../../files/paired-paths';
import { addTo } from '../../../groups';
import { byteOrderMarkOf } from '../../../ini/lines';
import { type IniSection, linesOf, optionsOf } from '../../../ini/tree';
import { changesFor } from '../../../toml/editor';
import type { TomlFile } from '../../../toml/nodes';
import { SHARED_FILES } from '../file-names';
import type { Tool } from '../tools/tool';
import type { Folder } from '../verify/folder';
import { type Part, partsOf, readSectionsOf } from '../verify/parts';
import type { FileMove } from './migrate-folder';
import { emptiesFile, movedLinesOf } from './spans';

/** By the number of a line, from 1: the line is removed, or becomes a comment, perhaps under a note. */
type LineEdits = Map<number, 'remove' | { note?: string }>;

/** The edits to a shared file, such as setup.cfg, that is not deleted. */
export interface FileRemoval {
  fileName: string;
  /** The changes to the file's text, in whichever encoding that was read. */
  changesTo(text: string): Change[];
  /** The sections that the file loses. */
  sections: IniSection[];
  /** Present if the sections become comments. This tool never read them, because it found the moving file first. */
  hiddenFrom?: Tool;
}

/**
 * Works out the edits that `--delete-ini` makes for each move, and the text of each file after all edits. A deleted
 * file has no text.
 */
export function planRemovals(
  moves: FileMove[],
  folder: Folder,
  mayCommentOut: (part: Part) => boolean,
): { removals: Map<FileMove, FileRemoval[]>; texts: Map<string, string | undefined> } {
  const removals = new Map<FileMove, FileRemoval[]>();
  const changes = new Map<string, Change[]>();
  for (const move of moves) {
    const hidden = partsHiddenBy(move, folder).filter(mayCommentOut);
    const all = [...removalsOf(move, folder), ...hidden.map(commentOut)];
    removals.set(move, all);
    for (const it of all)
      for (const change of it.changesTo(folder.textOf(it.fileName) ?? ''))
        addTo(changes, it.fileName, change);
  }
  const texts = new Map<string, string | undefined>(
    [...changes].map(([name, all]) => [name, applyChanges(folder.textOf(name) ?? '', all)]),
  );
  for (const { fileName, parts } of moves)
    if (emptiesFile(parts) && !isTomlPath(fileName)) texts.set(fileName, undefined);
  return { removals, texts };
}

/**
 * Finds the parts of shared files that the moving file hides from their tool, or hid until an earlier run wrote the
 * TOML.
 */
function partsHiddenBy({ parts, fileName }: FileMove, folder: Folder): Part[] {
  const wasHidden = ({ tool, status, fileName: name }: Part): boolean =>
    status === 'outdated' &&
    parts.some((it) => it.tool === tool) &&
    tool.files.indexOf(fileName) < tool.files.indexOf(name);
  const isHidden = (part: Part): boolean => part.status === 'dead' && part.chosen === fileName;
  return SHARED_FILES.filter((name) => name !== fileName)
    .filter((name) => parts.some(({ tool }) => folder.hasSectionFor(name, tool)))
    .flatMap((name) => partsOf(folder, name))
    .filter((part) => part.tables.length > 0 && (isHidden(part) || wasHidden(part)));
}

/** Takes the moved sections out of their file, with their comments. Nothing for a file that is deleted as a whole. */
function removalsOf({ fileName, parts }: FileMove, folder: Folder): FileRemoval[] {
  const { tool, tree } = parts[0] as Part;
  const path = folder.embeddedIni(fileName, tool)?.path;
  if (path) {
    const parse = (text: string): TomlFile => folder.tomlFile(fileName, text);
    const changesTo = (text: string): Change[] =>
      changesFor(text, parse(text), [{ kind: 'remove key', path }]);
    return [{ fileName, changesTo, sections: [] }];
  }
  if (emptiesFile(parts)) return [];
  const edits: LineEdits = new Map(parts.flatMap(movedLinesOf).map(({ number }) => [number, 'remove']));
  const lines = linesOf(tree);
  // A file that loses its last section does not end in blank lines.
  if (edits.has(lines.length) || parts.some(({ division }) => division?.kept.has(lines.length))) {
    for (let number = lines.length; edits.has(number) || lines[number - 1]?.text === ''; number--)
      edits.set(number, 'remove');
  }
  return [{ fileName, changesTo: (text) => changesOf(edits, text), sections: parts.flatMap(readSectionsOf) }];
}

/** Makes comments of a dead part, so that the tool cannot take it once the file that hid it is gone. */
function commentOut(part: Part): FileRemoval {
  const { fileName, tool } = part;
  const sections = readSectionsOf(part);
  const lines = sections.flatMap(optionsOf).flatMap((option) => option.lines);
  const edits: LineEdits = new Map(lines.filter(({ text }) => text !== '').map(({ number }) => [number, {}]));
  const note = `# ${tool.name} never read this section, because its settings were in another file.`;
  for (const { header } of sections) edits.set(header.number, { note });
  return { fileName, changesTo: (text) => changesOf(edits, text), sections, hiddenFrom: tool };
}

function changesOf(edits: LineEdits, text: string): Change[] {
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  let end = byteOrderMarkOf(text).length;
  const lines = text.slice(end).split(lineEnd === '\r' ? /(?<=\r)/ : /(?<=\n)/);
  return lines.flatMap((line, index): Change | [] => {
    const [offset, edit] = [end, edits.get(index + 1)];
    end += line.length;
    if (edit === 'remove') return { offset, length: line.length, text: '' };
    return edit ? { offset, length: 0, text: `${edit.note ? edit.note + lineEnd : ''}# ` } : [];
  });
}

export function hasOnlyComments(text: string | undefined): boolean {
  return text !== undefined && text.split(/[\r\n]/).every((line) => /^\s*([#;]|$)/.test(line));
}
