import { formatPatch, structuredPatch, type StructuredPatch, type StructuredPatchHunk } from 'diff';
import { isUtf8 } from 'node:buffer';
import type { OutputLine } from '../toml/output';

/** A file before or after a change. */
export interface Version {
  name: string;
  /** The file's mode, as git writes it. */
  mode: string;
  content: Buffer;
}

const NO_FILE = '/dev/null';
const CONTROL = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]|\r(?!\n)/;
/** Finding the shortest diff takes time in proportion to the square of its length. */
const MOST_EDITS = 2000;

/** Whether bytes can be in a patch as they are, and be safe on a terminal. */
export function isPlainText(content: Buffer): boolean {
  return isUtf8(content) && !CONTROL.test(content.toString());
}

/** A copy or a rename in which each INI line stands next to the TOML that it becomes. */
export function conversionPatch(ini: Version, toml: Version, lines: OutputLine[], isRename: boolean): string {
  const hunks = pairedHunks(ini.content.toString(), toml.content.toString(), lines);
  return formatPatch({ ...headerOf(ini, toml), isRename, isCopy: !isRename, hunks });
}

/** The creation, change or deletion of one file. */
export function filePatch(before: Version | undefined, after: Version | undefined): string {
  const header = headerOf(before, after);
  const [oldText = '', newText = ''] = [before, after].map((version) => version?.content.toString());
  const shortest =
    before &&
    after &&
    structuredPatch('', '', oldText, newText, '', '', { context: 3, maxEditLength: MOST_EDITS });
  const patch = formatPatch({ ...header, hunks: shortest?.hunks ?? pairedHunks(oldText, newText, []) });
  const isText =
    [before, after].every((version) => !version || isUtf8(version.content)) && !CONTROL.test(patch);
  return isText
    ? patch
    : formatPatch(header) + loadBinaryPatch().binaryPatchBody(before?.content, after?.content);
}

function headerOf(before: Version | undefined, after: Version | undefined): StructuredPatch {
  return {
    isGit: true,
    oldFileName: before ? `a/${before.name}` : NO_FILE,
    newFileName: after ? `b/${after.name}` : NO_FILE,
    oldHeader: undefined,
    newHeader: undefined,
    hunks: [],
    ...(!before && { isCreate: true, newMode: after?.mode }),
    ...(!after && { isDelete: true, oldMode: before?.mode }),
  };
}

/** One hunk for the whole file. `origins` says which old line each new line stands for. */
function pairedHunks(oldText: string, newText: string, origins: OutputLine[]): StructuredPatchHunk[] {
  if (oldText === newText) return [];
  const [oldLines = [], newLines = []] = [oldText, newText].map((text) =>
    text ? text.split(/(?<=\n)/) : [],
  );
  const lines: string[] = [];
  const emit = (mark: string, line: string): void => {
    if (line.endsWith('\n')) lines.push(mark + line.slice(0, -1));
    else lines.push(mark + line, '\\ No newline at end of file');
  };
  let shown = 0;
  const removeUpTo = (count: number): void => {
    while (shown < count) emit('-', oldLines[shown++] as string);
  };
  if (origins.length === 0) removeUpTo(oldLines.length);
  newLines.forEach((line, index) => {
    const from = origins[index]?.from ?? 0;
    if (from > shown && oldLines[from - 1] === line) {
      removeUpTo(from - 1);
      shown++;
      emit(' ', line);
    } else {
      removeUpTo(from);
      emit('+', line);
    }
  });
  removeUpTo(oldLines.length);
  return [{ oldStart: 1, oldLines: oldLines.length, newStart: 1, newLines: newLines.length, lines }];
}

/** Few patches need this, and its hash and compression are slow to load. */
function loadBinaryPatch(): typeof import('./binary-patch') {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- lazy, in a function that is synchronous
  return require('./binary-patch') as typeof import('./binary-patch');
}
