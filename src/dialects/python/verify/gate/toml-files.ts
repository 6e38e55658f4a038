// A TOML that was there keeps every line and every value, and gains only the settings of the tools that move into it.
import { CommentsLeft } from '../../../../gate/comments';
import { refuseWrite } from '../../../../gate/gate';
import { childOf, type TomlFile, type TomlNode } from '../../../../toml/nodes';
import { pythonRepr } from '../../../../toml/python-text';
import type { FolderChange } from './change';

type Path = string[];

export function checkToml(
  name: string,
  { before, after, edits, moved, written, isForced }: FolderChange,
): void {
  const [old, text] = [before.tomlFile(name), after.textOf(name) ?? refuseWrite(`${name} would be deleted`)];
  const tools = written.map(({ tool }) => tool).filter(({ output }) => output === name);
  const replaced = tools.flatMap(({ tomlPaths, merges }) => (isForced && !merges ? tomlPaths : []));
  const extended = tools.flatMap((tool) => tool.loadModel().extendedArrays ?? []);
  const removed = moved.flatMap(({ tool, fileName }) => {
    const path = fileName === name && !after.embeddedIni(name, tool) ? tool.iniStrings?.[name] : undefined;
    return path ? [path.slice(0, -1)] : [];
  });
  const dropped = linesAt(old, [...replaced, ...removed]);
  const reworked = linesAt(old, extended);

  // Finding each old line in the final text gives the old file with the allowed edits that the run has made.
  const [oldLines, lines] = [splitLines(before.textOf(name) ?? ''), splitLines(text)];
  let next = 0;
  const edited = oldLines.map((line, index) => {
    if (dropped.has(index) || reworked.has(index) || (dropped.size > 0 && line.trim() === '')) return line;
    while (
      !edits.explain(
        line,
        lines[next] ?? refuseWrite(`line ${index + 1} of ${name} would be lost or changed`),
      )
    )
      next++;
    return lines[next++];
  });
  new CommentsLeft([text], edits).require(oldLines.filter((_, index) => reworked.has(index)));

  const open = tools.flatMap(({ tomlPaths }) => tomlPaths);
  const compare = (was: TomlNode | undefined, now: TomlNode | undefined, path: Path): void => {
    if (isUnder(path, [...replaced, ...extended, ...(now ? [] : removed), ...(was ? [] : open)])) return;
    const keys = new Set(
      [was, now].flatMap((node) => (node?.kind === 'table' ? [...node.entries.keys()] : [])),
    );
    if (keys.size > 0 && [was, now].every((node) => !node || node.kind === 'table'))
      for (const key of keys) compare(childOf(was, key), childOf(now, key), [...path, key]);
    else if (!was || !now || pythonRepr(was) !== pythonRepr(now))
      refuseWrite(`${path.join('.')} in ${name} would change`);
  };
  const baseline = before.with(new Map([[name, edited.join('')]])).tomlFile(name);
  compare(baseline.document.root, after.tomlFile(name).document.root, []);
}

/** Each line ends in a line end, since the last one gets that when the file is extended. */
function splitLines(text: string): string[] {
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? '\n';
  return text === '' ? [] : (text.endsWith('\n') ? text : text + lineEnd).split(/(?<=\n)/);
}

/** The lines, counted from 0, of the values at some paths, and of the tables there from their header to their last value. */
function linesAt({ document: { root, headers, assignments }, source }: TomlFile, paths: Path[]): Set<number> {
  const lines = new Set<number>();
  const add = (start: number, end: number): void => {
    for (let line = source.lineAt(start); line <= source.lineAt(end); line++) lines.add(line - 1);
  };
  for (const path of paths) {
    const node = path.reduce(childOf, root);
    if (path.length === 0) add(0, source.text.length);
    for (const it of assignments) if (it.node === node) add(it.node.offset, it.end - 1);
  }
  for (const [index, { path, offset }] of headers.entries()) {
    if (!isUnder(path, paths)) continue;
    const last = assignments.findLast(({ end }) => end <= (headers[index + 1]?.offset ?? Infinity));
    add(offset, Math.max(offset, (last?.end ?? 0) - 1));
  }
  return lines;
}

function isUnder(path: Path, starts: Path[]): boolean {
  return starts.some((start) => start.every((key, index) => path[index] === key));
}
