import type { Node } from '@babel/types';
import type { Binding, Bindings } from './bindings';
import { propertyName, stringOf, unwrap } from './syntax';

/** The module export that an expression stands for. */
export interface Origin {
  /** The module, and the properties taken from it: `ini`, `fs.promises.readFile`. */
  name: string;
  /** The references that lead there, from the expression's own to that of the import. */
  via: Node[];
  /** The string that names the module. */
  specifier: Node;
}

const ALIASES = new Map([
  ['fs/promises', 'fs.promises'],
  ['fs-extra', 'fs'],
  ['graceful-fs', 'fs'],
]);
/** A limit on following constants, which stops a chain that goes in a circle. */
export const LONGEST_CHAIN = 50;

export function originOf(expression: Node, bindings: Bindings, depth = 0): Origin | undefined {
  const node = unwrap(expression);
  if (depth > LONGEST_CHAIN) return undefined;
  switch (node.type) {
    case 'Identifier': {
      const binding = bindings.of(node);
      const origin = binding && originOfBinding(binding, bindings, depth + 1);
      return origin && { ...origin, via: [node, ...origin.via] };
    }
    case 'MemberExpression': {
      const member = propertyName(node.property, node.computed);
      return member === undefined
        ? undefined
        : withMembers(originOf(node.object, bindings, depth + 1), [member]);
    }
    case 'AwaitExpression': {
      const awaited = unwrap(node.argument);
      if (awaited.type === 'ImportExpression') return moduleNamedBy(awaited.source);
      const isImport = awaited.type === 'CallExpression' && awaited.callee.type === 'Import';
      return isImport ? moduleNamedBy(awaited.arguments[0]) : undefined;
    }
    case 'CallExpression': {
      const [first] = node.arguments;
      if (isRequire(node.callee, bindings, depth)) return moduleNamedBy(first);
      const isPromisify = first && originOf(node.callee, bindings, depth + 1)?.name === 'util.promisify';
      const wrapped = isPromisify ? originOf(first, bindings, depth + 1) : undefined;
      return wrapped?.name.startsWith('fs.') ? wrapped : undefined;
    }
    default:
      return undefined;
  }
}

export function originOfBinding(binding: Binding, bindings: Bindings, depth = 0): Origin | undefined {
  const { declaration, members, isReassigned } = binding;
  if (!members || isReassigned) return undefined;
  if (declaration.type === 'ImportDeclaration')
    return withMembers(moduleNamedBy(declaration.source), members);
  if (declaration.type === 'TSImportEqualsDeclaration') {
    const { moduleReference } = declaration;
    return moduleReference.type === 'TSExternalModuleReference'
      ? moduleNamedBy(moduleReference.expression)
      : undefined;
  }
  const init = declaration.type === 'VariableDeclarator' ? declaration.init : undefined;
  return init ? withMembers(originOf(init, bindings, depth), members) : undefined;
}

/** Node's own `require`, or one from `createRequire`. */
export function isRequire(callee: Node, bindings: Bindings, depth = 0): boolean {
  if (isGlobal(callee, 'require', bindings)) return true;
  const made = bindings.initializerOf(callee);
  return (
    made?.type === 'CallExpression' &&
    originOf(made.callee, bindings, depth + 1)?.name === 'module.createRequire'
  );
}

export function isGlobal(node: Node, name: string, bindings: Bindings): boolean {
  return node.type === 'Identifier' && node.name === name && !bindings.of(node);
}

function moduleNamedBy(specifier: Node | undefined): Origin | undefined {
  const name = stringOf(specifier)?.replace(/^node:/, '');
  // A dot in a module's name must not pass for a property.
  return specifier && name
    ? { name: ALIASES.get(name) ?? name.replaceAll('.', ' '), via: [], specifier }
    : undefined;
}

function withMembers(origin: Origin | undefined, members: string[]): Origin | undefined {
  return (
    origin && {
      ...origin,
      name: [origin.name, ...members.filter((member) => member !== 'default')].join('.'),
    }
  );
}
