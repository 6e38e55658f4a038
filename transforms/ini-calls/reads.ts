import type { Node } from '@babel/types';
import type { Bindings } from './bindings';
import { isGlobal, LONGEST_CHAIN, originOf } from './origins';
import { propertyName, stringOf, unwrap } from './syntax';

/** An expression that is the content of a file. */
export interface FileRead {
  path: Node;
  /** `bytes` for a Buffer. */
  as: 'utf8' | 'bytes' | 'other';
  /** The references to constants between the expression and the read. */
  via: Node[];
}

const SYNC_READ = 'fs.readFileSync';
const ASYNC_READS = ['fs.promises.readFile', 'fs.readFile'];

export function isReadFunction(name: string): boolean {
  return name === SYNC_READ || ASYNC_READS.includes(name);
}

export function fileReadOf(
  expression: Node | undefined,
  bindings: Bindings,
  depth = 0,
): FileRead | undefined {
  const node = expression && depth < LONGEST_CHAIN ? unwrap(expression) : undefined;
  if (node?.type === 'Identifier') {
    const read = fileReadOf(bindings.initializerOf(node), bindings, depth + 1);
    return read && { ...read, via: [node, ...read.via] };
  }
  const isAwaited = node?.type === 'AwaitExpression';
  const call = isAwaited ? unwrap(node.argument) : node;
  if (call?.type !== 'CallExpression') return undefined;
  const {
    callee,
    arguments: [first, second],
  } = call;

  const name = originOf(callee, bindings)?.name ?? '';
  if (first && (name === SYNC_READ || (isAwaited && ASYNC_READS.includes(name)))) {
    return { path: first, as: second ? encodingOf(second, bindings) : 'bytes', via: [] };
  }
  const isMethod =
    callee.type === 'MemberExpression' && propertyName(callee.property, callee.computed) === 'toString';
  if (!isMethod && !isGlobal(callee, 'String', bindings)) return undefined;
  const read = fileReadOf(isMethod ? callee.object : first, bindings, depth + 1);
  if (read?.as !== 'bytes') return read;
  return { ...read, as: isMethod && first ? encodingOf(first, bindings) : 'utf8' };
}

function encodingOf(argument: Node, bindings: Bindings): 'utf8' | 'other' {
  const valueOf = (node: Node): Node => unwrap(bindings.initializerOf(unwrap(node)) ?? node);
  const options = valueOf(argument);
  const properties = options.type === 'ObjectExpression' ? options.properties : [];
  const property = properties.findLast(
    (it) => it.type !== 'ObjectProperty' || propertyName(it.key, it.computed) === 'encoding',
  );
  const encoding = property?.type === 'ObjectProperty' ? valueOf(property.value) : options;
  return /^utf-?8$/i.test(stringOf(encoding) ?? '') ? 'utf8' : 'other';
}
