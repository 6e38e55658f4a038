import type { Node } from '@babel/types';
import { statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { endOf, propertyName, startOf, unwrap, type Syntax } from './syntax';

const SUFFIXES = ['', '.js', '.ts', '.cjs', '.mjs', '/index.js', '/index.ts'];

/** The source file that a relative import names. */
export function moduleFileOf(specifier: string, importer: string): string | undefined {
  if (!specifier.startsWith('.')) return undefined;
  const path = resolve(dirname(importer), specifier);
  const candidates = [...SUFFIXES.map((suffix) => path + suffix), path.replace(/js$/, 'ts')];
  return candidates.find(
    (candidate) =>
      /\.[cm]?[jt]s$/.test(candidate) && statSync(candidate, { throwIfNoEntry: false })?.isFile(),
  );
}

/** The expression that a module exports under a name, if it does so just once. */
export function exportedValue(name: string, { nodes, parentOf, text }: Syntax): Node | undefined {
  const spelling = (node: Node): string => text.slice(startOf(node), endOf(node));
  const propertyOf = (object: Node): Node[] =>
    (unwrap(object) as { properties?: Node[] }).properties?.flatMap((it) =>
      it.type === 'ObjectProperty' && propertyName(it.key, it.computed) === name ? it.value : [],
    ) ?? [];
  const values = nodes.flatMap((node): Node[] => {
    if (node.type === 'AssignmentExpression') {
      const target = spelling(node.left).replace(/^module\./, '');
      return target === `exports.${name}` ? [node.right] : target === 'exports' ? propertyOf(node.right) : [];
    }
    if (node.type === 'ExportSpecifier')
      return propertyName(node.exported, false) === name ? [node.local] : [];
    if (node.type === 'ExportDefaultDeclaration') return propertyOf(node.declaration);
    if (
      node.type !== 'VariableDeclaration' ||
      node.kind !== 'const' ||
      parentOf(node)?.type !== 'ExportNamedDeclaration'
    )
      return [];
    return node.declarations.flatMap(({ id, init }) => (propertyName(id, false) === name && init) || []);
  });
  return values.length === 1 ? values[0] : undefined;
}
