import type { CallExpression, Node } from '@babel/types';
import { originOf, type Origin } from './origins';
import type { Program } from './program';
import { fileReadOf } from './reads';
import { stringOf, unwrap } from './syntax';

/** `ini.parse` of a file whose path the source spells out. */
export interface ParseCall {
  call: CallExpression;
  origin: Origin;
  path: string;
  /** The literal that holds the end of the path. */
  tail: Node;
  /** The references to the constants that hold the text and the path. */
  carriers: Node[];
}

/** A use of the `ini` package that stays as it is. */
export interface Leftover {
  node: Node;
  reason: string;
}

/** Sorts every use of the `ini` package into the calls that may be converted, and the rest. */
export function findUses(program: Program): { calls: ParseCall[]; leftovers: Leftover[] } {
  const { syntax, bindings } = program;
  const calls: ParseCall[] = [];
  const leftovers: Leftover[] = [];
  for (const node of syntax.nodes) {
    if (isUnfollowedImport(node, program))
      leftovers.push({ node, reason: 'ini is imported in a way that is not followed' });
    const origin = originOf(node, bindings);
    if (origin?.name.split('.')[0] !== 'ini' || isPassedOn(node, program)) continue;
    const parent = syntax.parentOf(node);
    const isParsing = /^ini\.(parse|decode)$/.test(origin.name);
    const use =
      isParsing && parent?.type === 'CallExpression' && parent.callee === node
        ? readCall(parent, origin, program)
        : `${origin.name} is used here, and not to parse a file`;
    if (typeof use === 'string') leftovers.push({ node, reason: use });
    else calls.push(use);
  }
  return { calls, leftovers };
}

function isUnfollowedImport(node: Node, { syntax }: Program): boolean {
  if (node.type === 'ExportNamedDeclaration' || node.type === 'ExportAllDeclaration')
    return node.source?.value === 'ini';
  const isImportCall = node.type === 'CallExpression' && node.callee.type === 'Import';
  const specifier = isImportCall
    ? node.arguments[0]
    : node.type === 'ImportExpression'
      ? node.source
      : undefined;
  return stringOf(specifier) === 'ini' && syntax.parentOf(node)?.type !== 'AwaitExpression';
}

/** Whether the expression is only a step towards a use: in `ini.parse`, or in `const { parse } = ini`. */
function isPassedOn(node: Node, { syntax, bindings }: Program): boolean {
  const parent = syntax.parentOf(node);
  if (!parent) return false;
  if (parent.type === 'MemberExpression') return originOf(parent, bindings) !== undefined;
  if (parent.type !== 'VariableDeclarator') return unwrap(parent) === unwrap(node);
  const declared = bindings.all.filter(({ declaration }) => declaration === parent);
  return declared.every(({ members, isReassigned, isExported }) => members && !isReassigned && !isExported);
}

function readCall(call: CallExpression, origin: Origin, { bindings, paths }: Program): ParseCall | string {
  if (call.arguments.length > 1) return 'the call passes parse options';
  const read = fileReadOf(call.arguments[0], bindings);
  if (!read) return 'the text does not come straight from a file';
  if (read.as !== 'utf8') return 'the file is not read as UTF-8 text';
  const path = paths.read(read.path);
  if (!path?.tail) return 'the path is computed';
  return { call, origin, path: path.value, tail: path.tail, carriers: [...read.via, ...path.via] };
}
