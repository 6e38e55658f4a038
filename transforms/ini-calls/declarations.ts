import type { Node } from '@babel/types';
import type { Binding } from './bindings';
import { inserting, removingItems, removingStatement, type Edit } from './edits';
import { endOf, startOf, unwrap, type Syntax } from './syntax';

export const TOML_PACKAGE = '@iarna/toml';

/** A declaration of @iarna/toml in the style, quotes and semicolon of the one that imports `ini`. */
export function tomlImportLike(
  { declaration, part }: Binding,
  specifier: Node,
  { name, isFunction }: { name: string; isFunction: boolean },
  syntax: Syntax,
): string {
  const { text } = syntax;
  const quote = text.charAt(startOf(specifier));
  const source = quote + TOML_PACKAGE + quote;
  const spelling = text.slice(startOf(declaration), endOf(declaration));
  const semicolon = spelling.endsWith(';') ? ';' : '';
  const pad = /\{\S/.test(spelling) ? '' : ' ';
  const braced = (separator: string): string =>
    `{${pad}${name === 'parse' ? name : `parse${separator}${name}`}${pad}}`;

  if (declaration.type === 'TSImportEqualsDeclaration')
    return `import ${name} = require(${source})${semicolon}`;
  if (declaration.type === 'ImportDeclaration') {
    const clause = isFunction
      ? braced(' as ')
      : part.type === 'ImportNamespaceSpecifier'
        ? `* as ${name}`
        : name;
    return `import ${clause} from ${source}${semicolon}`;
  }
  const loader = syntax.parentOf(specifier);
  const callee = loader?.type === 'CallExpression' ? unwrap(loader.callee) : undefined;
  return `${isFunction ? braced(': ') : name} = ${callee?.type === 'Identifier' ? callee.name : 'await import'}(${source})`;
}

/** Adds an import after an import, or a declarator after a declarator: on a line of its own where it can. */
export function addingAfter(declaration: Node, addition: string, syntax: Syntax): Edit {
  const { text, parentOf } = syntax;
  const list = parentOf(declaration);
  if (list?.type !== 'VariableDeclaration') return addingLineAfter(declaration, addition, text);
  const owner = parentOf(list);
  const isExported = owner?.type === 'ExportNamedDeclaration';
  if (!isExported && (list.declarations.length > 1 || !isStatementList(owner))) {
    return inserting(endOf(declaration), `, ${addition}`);
  }
  const semicolon = text[endOf(list) - 1] === ';' ? ';' : '';
  return addingLineAfter(isExported ? owner : list, `${list.kind} ${addition}${semicolon}`, text);
}

function addingLineAfter(statement: Node, line: string, text: string): Edit {
  const indent = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', startOf(statement)) + 1))?.[0] ?? '';
  // A comment beside the statement stays beside it.
  const beside = /^[ \t]*\/\/[^\r\n]*/.exec(text.slice(endOf(statement)))?.[0] ?? '';
  return inserting(
    endOf(statement) + beside.length,
    `${text.includes('\r\n') ? '\r\n' : '\n'}${indent}${line}`,
  );
}

function isStatementList(node: Node | undefined): boolean {
  return node?.type === 'Program' || node?.type === 'BlockStatement';
}

/**
 * Removes a declaration. `removed` lists the others that go from the same statement. If the rest would not
 * parse, all stay.
 */
export function removingDeclaration(declaration: Node, removed: Node[], { text, parentOf }: Syntax): Edit[] {
  const isRemoved = (item: Node): boolean => removed.includes(item);
  const list = parentOf(declaration);
  if (list?.type !== 'VariableDeclaration') return [removingStatement(declaration, text)];
  if (!list.declarations.every(isRemoved)) return removingItems(list.declarations, isRemoved);
  return isStatementList(parentOf(list)) ? [removingStatement(list, text)] : [];
}

/** Removes some of the names that one declaration makes. */
export function removingBindings(removed: Binding[], { text }: Syntax): Edit[] {
  const declaration = removed[0]?.declaration;
  const isRemoved = (item: Node): boolean => removed.some(({ part }) => part === item);
  if (declaration?.type === 'VariableDeclarator' && declaration.id.type === 'ObjectPattern') {
    const { properties } = declaration.id;
    // With a `...rest` in the pattern, removing a property would change what the rest holds.
    return properties.some(({ type }) => type === 'RestElement') ? [] : removingItems(properties, isRemoved);
  }
  if (declaration?.type !== 'ImportDeclaration') return [];
  const [first, second] = declaration.specifiers as [Node, Node];
  const named = declaration.specifiers.filter(({ type }) => type === 'ImportSpecifier');
  if (named.length === 0) return removingItems([first, second], isRemoved);
  if (named.every(isRemoved)) {
    return [{ start: endOf(first), end: text.lastIndexOf('}', startOf(declaration.source)) + 1, text: '' }];
  }
  const dropsDefault = first.type === 'ImportDefaultSpecifier' && isRemoved(first);
  const edits = removingItems(named, isRemoved);
  return dropsDefault
    ? [{ start: startOf(first), end: text.indexOf('{', endOf(first)), text: '' }, ...edits]
    : edits;
}
