import type { Node } from '@babel/types';
import type { JSCodeshift } from 'jscodeshift';
import { readFileSync } from 'node:fs';
import { Bindings } from './bindings';
import { exportedValue, moduleFileOf } from './modules';
import { originOf } from './origins';
import { PathReader, type ImportReader, type KnownPath } from './paths';
import { isReadFunction } from './reads';
import { parseSyntax, stringOf, type Syntax } from './syntax';

/** A path that is passed to a function of `fs`. A `probe` asks about the file, and not what it holds. */
export interface FileUse {
  call: Node;
  argument: Node;
  path: KnownPath;
  kind: 'read' | 'probe' | 'write' | 'other';
}

/** One source file, with what can be told about it without running it. */
export interface Program {
  syntax: Syntax;
  bindings: Bindings;
  paths: PathReader;
  fileUses: FileUse[];
}

export const WRITE_FUNCTION =
  /writeFile|appendFile|outputFile|createWriteStream|copyFile|copySync|cpSync|rename|truncate|openSync/;
const PROBE_FUNCTION = /\.(exists|pathExists|access|l?stat|watch|watchFile|unwatchFile)(Sync)?$/;
const MOST_MODULES = 3;

export function readProgram(path: string, text: string, j: JSCodeshift, depth = 0): Program {
  const syntax = parseSyntax(path, text, j);
  const bindings = new Bindings(syntax);
  const paths = new PathReader(path, bindings, importReader(path, j, depth));
  const fileUses = syntax.nodes.flatMap((call): FileUse[] => {
    const name = call.type === 'CallExpression' ? originOf(call.callee, bindings)?.name : undefined;
    if (call.type !== 'CallExpression' || !name?.startsWith('fs.')) return [];
    const kind = kindOfUse(name);
    return call.arguments
      .slice(0, /copy|cp|rename|link/.test(name) ? 2 : 1)
      .flatMap((argument) => paths.readAll(argument).map((path) => ({ call, argument, path, kind })));
  });
  return { syntax, bindings, paths, fileUses };
}

function kindOfUse(name: string): FileUse['kind'] {
  if (isReadFunction(name)) return 'read';
  return WRITE_FUNCTION.test(name) ? 'write' : PROBE_FUNCTION.test(name) ? 'probe' : 'other';
}

function importReader(importer: string, j: JSCodeshift, depth: number): ImportReader {
  return ({ name, specifier }) => {
    const [, member, ...deeper] = name.split('.');
    if (member === undefined || deeper.length > 0 || depth >= MOST_MODULES) return undefined;
    try {
      const file = moduleFileOf(stringOf(specifier) ?? '', importer);
      const program =
        file === undefined ? undefined : readProgram(file, readFileSync(file, 'utf8'), j, depth + 1);
      return program?.paths.read(exportedValue(member, program.syntax)).value;
    } catch {
      // A module that cannot be read exports nothing that is known.
      return undefined;
    }
  };
}
