import { Change, applyChanges } from '../../../changes';
import { isTomlPath } from '../../../files/paired-paths';
import { addTo } from '../../../groups';
import { byteOrderMarkOf } from '../../../ini/lines';
import { type IniSection, linesOf, optionsOf } from '../../../ini/tree';
import { changesFor } from '../../../toml/editor';
import { SHARED_FILES } from '../file-names';
import type { Tool } from '../tools/tool';
import type { Folder } from '../verify/folder';
import { type Part, partsOf, readSectionsOf } from '../verify/parts';
import type { FileMove } from './migrate-folder';
import { emptiesFile, movedLinesOf } from './spans';

/** The numbers of the lines of a shared file that `--delete-ini` changes. They count from 1. */
interface LineEdits {
  removed: Set<number>;
  commentedOut: Set<number>;
  /** Comments to put above lines. */
  notes: Map<number, string>;
}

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
    const { fileName, parts } = move;
    const embedded = folder.embeddedIni(fileName, (parts[0] as Part).tool);
    const removeString = (text: string): Change[] =>
      changesFor(text, folder.with(new Map([[fileName, text]])).tomlFile(fileName), [
        { kind: 'remove key', path: embedded?.path ?? [] },
      ]);
    const own = embedded
      ? { fileName, changesTo: removeString, sections: [] }
      : emptiesFile(parts)
        ? []
        : {
            fileName,
            changesTo: (text: string) => changesOf(editsToRemove(parts), text),
            sections: parts.flatMap(readSectionsOf),
          };
    const hidden = partsHiddenBy(move, folder)
      .filter(mayCommentOut)
      .map((part) => ({
        fileName: part.fileName,
        changesTo: (text: string) => changesOf(editsToCommentOut(part), text),
        sections: readSectionsOf(part),
        hiddenFrom: part.tool,
      }));
    const all: FileRemoval[] = [own, hidden].flat();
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
  return SHARED_FILES.filter(
    (name) => name !== fileName && parts.some(({ tool }) => folder.hasSectionFor(name, tool)),
  )
    .flatMap((name) => partsOf(folder, name))
    .filter(
      (part) =>
        part.tables.length > 0 && ((part.status === 'dead' && part.chosen === fileName) || wasHidden(part)),
    );
}

/** Takes out the moved sections, with their comments. */
function editsToRemove(parts: Part[]): LineEdits {
  const removed = new Set(parts.flatMap(movedLinesOf).map(({ number }) => number));
  const lines = linesOf((parts[0] as Part).tree);
  // A file that loses its last section does not end in blank lines.
  if (removed.has(lines.length) || parts.some(({ division }) => division?.kept.has(lines.length))) {
    for (let number = lines.length; removed.has(number) || lines[number - 1]?.text === ''; number--)
      removed.add(number);
  }
  return { removed, commentedOut: new Set(), notes: new Map() };
}

/** Makes comments of a dead part, so that the tool cannot take it once the file that hid it is gone. */
function editsToCommentOut(part: Part): LineEdits {
  const sections = readSectionsOf(part);
  const lines = sections.flatMap((section) => [
    section.header,
    ...optionsOf(section).flatMap((option) => option.lines),
  ]);
  const note = `# ${part.tool.name} never read this section, because its settings were in another file.`;
  return {
    removed: new Set(),
    commentedOut: new Set(lines.filter(({ text }) => text !== '').map(({ number }) => number)),
    notes: new Map(sections.map(({ header }) => [header.number, note])),
  };
}

function changesOf({ removed, commentedOut, notes }: LineEdits, text: string): Change[] {
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const start = byteOrderMarkOf(text).length;
  let offset = start;
  return text
    .slice(start)
    .split(lineEnd === '\r' ? /(?<=\r)/ : /(?<=\n)/)
    .flatMap((line, index): Change | [] => {
      const at = offset;
      offset += line.length;
      if (removed.has(index + 1)) return { offset: at, length: line.length, text: '' };
      const note = notes.get(index + 1);
      return commentedOut.has(index + 1)
        ? { offset: at, length: 0, text: `${note ? note + lineEnd : ''}# ` }
        : [];
    });
}

export function hasOnlyComments(text: string | undefined): boolean {
  return text !== undefined && text.split(/[\r\n]/).every((line) => /^\s*([#;]|$)/.test(line));
}
