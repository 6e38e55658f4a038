import { gitRootOf, type NodeProject } from '#codemod-support';
import type { JSCodeshift } from 'jscodeshift';
import { existsSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { originOf } from './origins';
import { HOLE } from './paths';
import { readProgram, WRITE_FUNCTION, type Program } from './program';

const SOURCE_NAME = /\.([cm]?[jt]s|[jt]sx)$/;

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
  if (path.includes(HOLE)) return [];
  const candidates = [projectRootOf(source), dirname(source), '.'].map((folder) => resolve(folder, path));
  return [...new Set(candidates)].filter((candidate) => existsSync(candidate));
}

/** How a source file of the project writes one of `files`, or may. */
export function writerOf(files: string[], project: NodeProject, j: JSCodeshift): string | undefined {
  const name = basename(files[0] ?? '');
  for (const { path, text } of project.search([WRITE_FUNCTION.source, String.raw`\bini\b`])) {
    const makesIni = /\bini\b/.test(text) && /stringify|encode/.test(text);
    if (!SOURCE_NAME.test(path) || !(WRITE_FUNCTION.test(text) || makesIni)) continue;
    if (!text.includes(name) && !/\bini\b|(require\(|from )["']\./.test(text)) continue;
    const where = relative('.', path);
    try {
      const program = readProgram(path, text, j);
      const written = program.fileUses.filter(({ kind }) => kind === 'write').map((use) => use.path.value);
      if (written.some((it) => filesMeantBy(it, path).some((file) => files.includes(file)))) {
        return `the program also writes ${name}, in ${where}`;
      }
      const mayBeIt = (it: string): boolean =>
        mayName(it, name) && (!it.endsWith(HOLE) || text.includes(name) || writesIni(program));
      if (written.some(mayBeIt) || (written.length === 0 && /write|save/i.test(text) && writesIni(program))) {
        return `the program may also write ${name}, in ${where}`;
      }
    } catch {
      // The source names the file and can write files, and we cannot tell more than that.
      if (text.includes(name)) return `the program may also write ${name}, in ${where}`;
    }
  }
  return undefined;
}

/** Whether a path with holes could end in this name. */
function mayName(path: string, name: string): boolean {
  const end = path.slice(path.lastIndexOf(HOLE) + 1);
  return path.includes(HOLE) && (end.includes('/') ? basename(end) === name : name.endsWith(end));
}

function writesIni({ syntax, bindings }: Program): boolean {
  return syntax.nodes.some((node) => /^ini\.(stringify|encode)$/.test(originOf(node, bindings)?.name ?? ''));
}
