// Follows a value from where it is written to where it is used, through anything but a plain constant.
import type { MemberExpression, Node } from '@babel/types';
import { FUNCTION, type Binding, type Bindings } from './bindings';
import { propertyName, unwrap } from './syntax';

/** A property of a constant object that the file only reads from, and every place that reads that property. */
export function constantPropertyOf(
  member: MemberExpression,
  bindings: Bindings,
): { value: Node; readers: Node[] } | undefined {
  const binding = bindings.of(member.object);
  const object = bindings.initializerOf(member.object);
  const literal = object && unwrap(object);
  if (!binding || binding.isExported || literal?.type !== 'ObjectExpression') return undefined;
  const nameOf = (node: Node | undefined): string | undefined =>
    node?.type === 'MemberExpression' ? propertyName(node.property, node.computed) : undefined;
  const members = binding.references.map((reference) => bindings.syntax.parentOf(reference));
  const readers = members.filter((node) => nameOf(node) === nameOf(member)) as Node[];
  const isAssigned = (node: Node): boolean =>
    (bindings.syntax.parentOf(node) as { left?: Node }).left === node &&
    bindings.syntax.parentOf(node)?.type === 'AssignmentExpression';
  if (members.some((node) => nameOf(node) === undefined) || readers.some(isAssigned)) return undefined;
  // A spread or a method could stand in for the property, or read it through `this`.
  if (
    literal.properties.some(
      (it) => it.type !== 'ObjectProperty' || it.computed || FUNCTION.test(it.value.type),
    )
  )
    return undefined;
  const property = literal.properties.findLast(
    (it) => it.type === 'ObjectProperty' && propertyName(it.key, false) === nameOf(member),
  );
  return property?.type === 'ObjectProperty' ? { value: property.value, readers } : undefined;
}

/**
 * The arguments of each call of the nearest named function around a node. Empty unless all calls of that function can
 * be seen.
 */
export function argumentsAround(node: Node, bindings: Bindings): Map<Binding, Node>[] {
  const { parentOf } = bindings.syntax;
  for (let owner = parentOf(node); owner; owner = parentOf(owner)) {
    if (!FUNCTION.test(owner.type)) continue;
    const declaration = owner.type === 'FunctionDeclaration' ? owner : parentOf(owner);
    const id = declaration && 'id' in declaration ? declaration.id : undefined;
    const named = bindings.all.find(({ part }) => part === id);
    if (named) return named.isExported || named.isReassigned ? [] : argumentsOf(owner, named, bindings);
  }
  return [];
}

function argumentsOf(owner: Node, named: Binding, bindings: Bindings): Map<Binding, Node>[] {
  const calls: Map<Binding, Node>[] = [];
  for (const reference of named.references) {
    const call = bindings.syntax.parentOf(reference);
    if (call?.type !== 'CallExpression' || call.callee !== reference) return [];
    if (call.arguments.some(({ type }) => type === 'SpreadElement')) return [];
    const passed = new Map<Binding, Node>();
    for (const [index, parameter] of (owner as { params: Node[] }).params.entries()) {
      const hasDefault = parameter.type === 'AssignmentPattern';
      const isPlain = (hasDefault ? parameter.left : parameter).type === 'Identifier';
      const binding = bindings.all.find(({ part }) => part === parameter);
      const value = call.arguments[index] ?? (hasDefault ? parameter.right : undefined);
      if (isPlain && binding && !binding.isReassigned && value) passed.set(binding, value);
    }
    calls.push(passed);
  }
  return calls;
}

/** Whether a value only ends up in the text of an error. */
export function isInErrorMessage(node: Node, bindings: Bindings): boolean {
  const parent = bindings.syntax.parentOf(node);
  if (
    parent?.type === 'TemplateLiteral' ||
    (parent?.type === 'BinaryExpression' && parent.operator === '+')
  ) {
    return isInErrorMessage(parent, bindings);
  }
  if (parent?.type !== 'CallExpression' && parent?.type !== 'NewExpression') return false;
  const { callee } = parent;
  return callee.type === 'MemberExpression'
    ? /^(error|warn)$/.test(propertyName(callee.property, callee.computed) ?? '')
    : callee.type === 'Identifier' && callee.name.endsWith('Error');
}
