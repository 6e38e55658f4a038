import type { Node } from '@babel/types';
import type { JSCodeshift } from 'jscodeshift';
import { Bindings } from './bindings';
import { originOf } from './origins';
import { PathReader, type KnownPath } from './paths';
import { isReadFunction } from './reads';
import { parseSyntax, type Syntax } from './syntax';

/** A known path that is passed to a function of `fs`. */
export interface FileUse {
  call: Node;
  path: KnownPath;
  kind: 'read' | 'write' | 'other';
}

/** One source file, with what can be told about it without running it. */
export interface Program {
  syntax: Syntax;
  bindings: Bindings;
  paths: PathReader;
  fileUses: FileUse[];
}

export const WRITE_FUNCTION =
  /writeFile|appendFile|outputFile|createWriteStream|copyFile|cpSync|rename|truncate|openSync/;

export function readProgram(path: string, text: string, j: JSCodeshift): Program {
  const syntax = parseSyntax(path, text, j);
  const bindings = new Bindings(syntax);
  const paths = new PathReader(path, bindings);
  const fileUses = syntax.nodes.flatMap((call): FileUse[] => {
    const name = call.type === 'CallExpression' ? originOf(call.callee, bindings)?.name : undefined;
    if (call.type !== 'CallExpression' || !name?.startsWith('fs.')) return [];
    const kind = isReadFunction(name) ? 'read' : WRITE_FUNCTION.test(name) ? 'write' : 'other';
    const known = call.arguments
      .slice(0, /copy|cp|rename|link/.test(name) ? 2 : 1)
      .map((argument) => paths.read(argument));
    return known.filter((path) => path !== undefined).map((path) => ({ call, path, kind }));
  });
  return { syntax, bindings, paths, fileUses };
}
