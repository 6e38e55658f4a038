import type { Node } from '@babel/types';
import type { ASTPath, JSCodeshift } from 'jscodeshift';

/** A parsed source file, whose offsets are those of `text`. */
export interface Syntax {
  path: string;
  text: string;
  isTypeScript: boolean;
  /** Every node, each before its children. */
  nodes: Node[];
  parentOf(node: Node): Node | undefined;
}

export function parseSyntax(path: string, text: string, jscodeshift: JSCodeshift): Syntax {
  const isTypeScript = /\.[cm]?tsx?$/.test(path);
  // jscodeshift would expand tabs and drop CRs, which moves the offsets. These stand-ins keep each in place.
  const evenText = text.replaceAll('\r\n', '\n ').replace(/[\t\v\f\uFEFF]/g, ' ');
  const parser = isTypeScript ? (path.endsWith('x') ? 'tsx' : 'ts') : 'babylon';
  const j = jscodeshift.withParser(parser);
  const parents = new Map<Node, Node | undefined>();
  j(evenText)
    .find(j.Node)
    .forEach(({ node, parent }) => parents.set(node as Node, (parent as ASTPath<Node> | null)?.node));
  return { path, text, isTypeScript, nodes: [...parents.keys()], parentOf: (node) => parents.get(node) };
}

export function startOf(node: Node): number {
  return node.start as number;
}

export function endOf(node: Node): number {
  return node.end as number;
}

export function lineOf(node: Node, { text }: Syntax): number {
  return text.slice(0, startOf(node)).split('\n').length;
}

/** The node inside any brackets and type assertions, which do not change its value. */
export function unwrap(node: Node): Node {
  switch (node.type) {
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TypeCastExpression':
      return unwrap(node.expression);
    default:
      return node;
  }
}

/** The value of a string literal, or of a template that inserts nothing. */
export function stringOf(node: Node | undefined): string | undefined {
  if (node?.type === 'StringLiteral') return node.value;
  const isPlainTemplate = node?.type === 'TemplateLiteral' && node.expressions.length === 0;
  return isPlainTemplate ? (node.quasis[0]?.value.cooked ?? undefined) : undefined;
}

/** The name in `a.name`, `a['name']`, `{ name: x }` or `{ 'name': x }`. */
export function propertyName(key: Node, computed: boolean): string | undefined {
  return key.type === 'Identifier' && !computed ? key.name : stringOf(key);
}
