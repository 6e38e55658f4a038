import type { CallExpression, Node } from '@babel/types';
import { isRequire, originOf, type Origin } from './origins';
import { HOLE, type KnownPath } from './paths';
import type { Program } from './program';
import { fileReadOf } from './reads';
import { endOf, startOf, stringOf, unwrap } from './syntax';

/** `ini.parse` of a file whose path the source spells out. */
export interface ParseCall {
  call: CallExpression;
  origin: Origin;
  /** The argument that the path is read from, and each path that it can be. */
  argument: Node;
  paths: KnownPath[];
  /** The references to the constants that hold the text. */
  textCarriers: Node[];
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
      leftovers.push({ node, reason: 'ini is loaded by its path, or in another way that is not followed' });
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

/** The package itself, a file in it, or a copy of it. */
const INI_MODULE = /(^|\/)ini(\.[cm]?js|\/.*)?$/;

function isUnfollowedImport(node: Node, { syntax, bindings, paths }: Program): boolean {
  if ('source' in node && node.type !== 'ImportExpression') {
    const name = stringOf(node.source as Node | undefined) ?? '';
    return INI_MODULE.test(name) && !(name === 'ini' && node.type === 'ImportDeclaration');
  }
  if (node.type === 'TSExternalModuleReference')
    return node.expression.value !== 'ini' && INI_MODULE.test(node.expression.value);
  const callee =
    node.type === 'CallExpression' ? syntax.text.slice(startOf(node.callee), endOf(node.callee)) : '';
  const loads =
    node.type === 'CallExpression' &&
    (/require(\(.*\))?$|^import$/i.test(callee) || isRequire(node.callee, bindings));
  const specifier = loads ? node.arguments[0] : node.type === 'ImportExpression' ? node.source : undefined;
  if (!specifier || !INI_MODULE.test(paths.read(specifier).value)) return false;
  const parent = syntax.parentOf(node);
  return originOf(parent?.type === 'AwaitExpression' ? parent : node, bindings)?.name !== 'ini';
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
  const all = paths.readAll(read.path);
  if (all.some(({ value }) => value.includes(HOLE))) return 'the path is computed';
  if (all.some(({ tail }) => !tail)) return 'the name of the file is not written in this module';
  return { call, origin, argument: read.path, paths: all, textCarriers: read.via };
}
