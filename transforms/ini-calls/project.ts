import { gitRootOf, listFiles } from '#codemod-support';
import type { JSCodeshift } from 'jscodeshift';
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { readProgram, WRITE_FUNCTION } from './program';

const SOURCE_NAME = /\.([cm]?[jt]s|[jt]sx)$/;

/** For each project, the text of its source files that may write files. A worker reads them once. */
const writersByRoot = new Map<string, Map<string, string>>();

/** The folder of the nearest package.json; without one, the checkout, or the file's own folder. */
export function projectRootOf(file: string): string {
  const start = dirname(resolve(file));
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, 'package.json'))) return folder;
    if (folder === dirname(folder)) return gitRootOf(start) ?? start;
  }
}

/** The files that a path in a source file may mean. A relative one depends on where the program is started. */
export function filesMeantBy(path: string, source: string): string[] {
  const candidates = [projectRootOf(source), dirname(source), '.'].map((folder) => resolve(folder, path));
  return [...new Set(candidates)].filter((candidate) => existsSync(candidate));
}

/** Another source file of the project that writes one of `files`. */
export function otherWriterOf(files: string[], source: string, j: JSCodeshift): string | undefined {
  for (const [path, text] of writersOf(projectRootOf(source))) {
    if (path === resolve(source) || !files.some((file) => text.includes(basename(file)))) continue;
    try {
      const writes = readProgram(path, text, j).fileUses.filter(({ kind }) => kind === 'write');
      if (writes.some((use) => filesMeantBy(use.path.value, path).some((file) => files.includes(file))))
        return path;
    } catch {
      // It names the file and has a way to write it, and nothing more can be told.
      return path;
    }
  }
  return undefined;
}

function writersOf(root: string): Map<string, string> {
  let writers = writersByRoot.get(root);
  if (!writers) {
    writers = new Map();
    for (const path of listFiles(root, { nested: false, onTrouble: () => undefined })) {
      const text = SOURCE_NAME.test(path) ? readIfAny(path) : '';
      if (WRITE_FUNCTION.test(text)) writers.set(path, text);
    }
    writersByRoot.set(root, writers);
  }
  return writers;
}

export function dependsOn(root: string, name: string): boolean {
  try {
    const { dependencies = {} } = JSON.parse(readIfAny(join(root, 'package.json'))) as {
      dependencies?: object;
    };
    return name in dependencies;
  } catch {
    return false;
  }
}

function readIfAny(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
