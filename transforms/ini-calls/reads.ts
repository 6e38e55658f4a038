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
    const read =
      callbackReadOf(node, bindings) ?? fileReadOf(bindings.initializerOf(node), bindings, depth + 1);
    return read && { ...read, via: [node, ...read.via] };
  }
  if (node?.type === 'BinaryExpression' && node.operator === '+' && stringOf(node.right) === '') {
    const read = fileReadOf(node.left, bindings, depth + 1);
    return read?.as === 'bytes' ? { ...read, as: 'utf8' } : read;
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

/** The text that `fs.readFile` gives to its callback, or its promise to `.then`. */
function callbackReadOf(reference: Node, bindings: Bindings): FileRead | undefined {
  const binding = bindings.of(reference);
  const callback = binding?.isReassigned ? undefined : binding?.declaration;
  const call = callback && 'params' in callback ? bindings.syntax.parentOf(callback) : undefined;
  if (!binding || call?.type !== 'CallExpression') return undefined;
  const position = (callback as { params: Node[] }).params.indexOf(binding.part);
  const { callee } = call;
  const isThen =
    callee.type === 'MemberExpression' && propertyName(callee.property, callee.computed) === 'then';
  const read = isThen ? unwrap(callee.object) : call;
  const getsText = isThen ? position === 0 && call.arguments[0] === callback : position === 1;
  if (!getsText || read.type !== 'CallExpression') return undefined;
  const [path, encoding] = read.arguments.filter((argument) => argument !== callback);
  if (!path || !ASYNC_READS.includes(originOf(read.callee, bindings)?.name ?? '')) return undefined;
  return { path, as: encoding ? encodingOf(encoding, bindings) : 'bytes', via: [] };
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
