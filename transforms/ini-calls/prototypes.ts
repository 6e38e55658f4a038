// The tables that `ini` makes have no prototype, and those of @iarna/toml are ordinary objects. A program can tell:
// `'constructor' in users` and `users[name]` give other answers.
import { dependencyVersion, isKnownBefore, NodeProject } from '#codemod-support';
import type { Node } from '@babel/types';
import { dirname, resolve } from 'node:path';
import type { Bindings } from './bindings';
import { inserting, type Edit } from './edits';
import type { Program } from './program';
import { filesMeantBy, projectRootOf } from './project';
import { endOf, propertyName, startOf, unwrap } from './syntax';
import type { ParseCall } from './uses';

const HELPER = 'withoutPrototypes';
/** These functions look only at an object's own properties, and return none of its nested tables. */
const BLIND_FUNCTION = /^(JSON\.stringify|Object\.(keys|hasOwn))$/;

/** Wraps each call whose result the program may be able to tell apart, and adds the function that does it. */
export function prototypeEdits(calls: ParseCall[], { syntax, bindings }: Program): Edit[] {
  const version = dependencyVersion(dirname(resolve(syntax.path)), 'ini') ?? '';
  if (isKnownBefore(version, '2') && version !== '1.3.7') return [];
  const project = new NodeProject(projectRootOf(syntax.path));
  const visible = calls.filter(({ call, paths }) => {
    const files = paths.flatMap(({ value }) => filesMeantBy(value, syntax.path));
    const tables = new Set(
      files.flatMap((file) => project.tablesOf(file)).map((path) => JSON.stringify(path)),
    );
    return new Flow(bindings, tables).mayShowPrototype(call, []);
  });
  if (visible.length === 0) return [];
  let name = HELPER;
  for (let number = 2; syntax.text.includes(name); number++) name = HELPER + number;
  return [
    ...visible.flatMap(({ call }) => [inserting(startOf(call), `${name}(`), inserting(endOf(call), ')')]),
    inserting(syntax.text.length, helperText(name, syntax.text, syntax.isTypeScript)),
  ];
}

/** The helper goes at the end of the file, as a function declaration may, so that no line of the program moves. */
function helperText(name: string, source: string, isTypeScript: boolean): string {
  const lines = [
    ...(source.endsWith('\n') ? [''] : ['', '']),
    '// A name such as "constructor" must not be found in a table unless the config sets it.',
    isTypeScript ? `function ${name}<T extends object>(table: T): T {` : `function ${name}(table) {`,
    '  for (const value of Object.values(table)) {',
    `    if (value && Object.getPrototypeOf(value) === Object.prototype) ${name}(value);`,
    '  }',
    '  return Object.setPrototypeOf(table, null);',
    '}',
    '',
  ];
  return lines.join(source.includes('\r\n') ? '\r\n' : '\n');
}

/** Follows a table through constants and fixed property names. Any other use of it may show its prototype. */
class Flow {
  private readonly bindings: Bindings;
  private readonly tables: Set<string>;
  private readonly followed = new Set<Node>();

  constructor(bindings: Bindings, tables: Set<string>) {
    this.bindings = bindings;
    this.tables = tables;
  }

  /** `node` is an expression for the table at `path`. */
  mayShowPrototype(node: Node, path: string[]): boolean {
    const { parentOf, text } = this.bindings.syntax;
    const parent = parentOf(node);
    if (!parent || parent.type === 'ExpressionStatement' || this.followed.has(node)) return false;
    this.followed.add(node);
    if (unwrap(parent) === unwrap(node)) return this.mayShowPrototype(parent, path);
    if (
      (parent.type === 'MemberExpression' || parent.type === 'OptionalMemberExpression') &&
      parent.object === node
    ) {
      const name = propertyName(parent.property, parent.computed);
      return this.mayShowThrough(name, path, (inner) => this.mayShowPrototype(parent, inner));
    }
    if (parent.type === 'VariableDeclarator') return this.mayShowInPattern(parent.id, path);
    return (
      parent.type !== 'CallExpression' ||
      !BLIND_FUNCTION.test(text.slice(startOf(parent.callee), endOf(parent.callee)))
    );
  }

  private mayShowInPattern(pattern: Node, path: string[]): boolean {
    if (pattern.type === 'ObjectPattern') {
      return pattern.properties.some(
        (it) =>
          it.type !== 'ObjectProperty' ||
          this.mayShowThrough(propertyName(it.key, it.computed), path, (inner) =>
            this.mayShowInPattern(it.value, inner),
          ),
      );
    }
    const binding = pattern.type === 'Identifier' ? this.bindings.lookUp(pattern.name, pattern) : undefined;
    return (
      !binding ||
      binding.isExported ||
      binding.references.some((it) => it !== pattern && this.mayShowPrototype(it, path))
    );
  }

  private mayShowThrough(
    name: string | undefined,
    path: string[],
    mayShow: (inner: string[]) => boolean,
  ): boolean {
    if (name === undefined || name in Object.prototype) return true;
    return this.tables.has(JSON.stringify([...path, name])) && mayShow([...path, name]);
  }
}
