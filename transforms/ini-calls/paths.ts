import type { CallExpression, NewExpression, Node } from '@babel/types';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { Bindings } from './bindings';
import { isGlobal, isRequire, LONGEST_CHAIN, originOf } from './origins';
import { propertyName, unwrap } from './syntax';

/** A path that the source spells out. */
export interface KnownPath {
  /** If relative, then to the program's working folder. */
  value: string;
  /** The literal that its end is written in. */
  tail?: Node;
  /** The references to constants between the expression and `tail`. */
  via: Node[];
}

/** Works out paths from literals, constants and Node's path functions. It runs none of the program. */
export class PathReader {
  private readonly file: string;
  private readonly bindings: Bindings;
  /** `undefined` also marks a node that is being read, which ends a circle. */
  private readonly known = new Map<Node, KnownPath | undefined>();

  constructor(file: string, bindings: Bindings) {
    this.file = resolve(file);
    this.bindings = bindings;
  }

  read(expression: Node | undefined): KnownPath | undefined {
    if (!expression) return undefined;
    if (!this.known.has(expression)) {
      this.known.set(expression, undefined);
      const path = this.readNode(unwrap(expression));
      if (path && path.value.length < 4096 && path.via.length < LONGEST_CHAIN)
        this.known.set(expression, path);
    }
    return this.known.get(expression);
  }

  private readNode(node: Node): KnownPath | undefined {
    switch (node.type) {
      case 'StringLiteral':
        return { value: node.value, tail: node, via: [] };
      case 'TemplateElement':
        return { value: node.value.cooked ?? '', tail: node, via: [] };
      case 'TemplateLiteral': {
        const pieces = node.quasis.flatMap((quasi, at) => [
          ...(quasi.value.raw ? [quasi] : []),
          ...node.expressions.slice(at, at + 1),
        ]);
        return this.combine(pieces, (values) => values.join(''));
      }
      case 'BinaryExpression':
        return node.operator === '+'
          ? this.combine([node.left, node.right], (values) => values.join(''))
          : undefined;
      case 'Identifier': {
        if (isGlobal(node, '__dirname', this.bindings)) return { value: dirname(this.file), via: [] };
        if (isGlobal(node, '__filename', this.bindings)) return { value: this.file, via: [] };
        const path = this.read(this.bindings.initializerOf(node));
        return path && { ...path, via: [node, ...path.via] };
      }
      case 'MemberExpression': {
        const member = importMetaMember(node);
        return member ? { value: member === 'dirname' ? dirname(this.file) : this.file, via: [] } : undefined;
      }
      case 'CallExpression':
        return this.readCall(node);
      case 'NewExpression':
        return this.readUrl(node);
      default:
        return undefined;
    }
  }

  private readCall({ callee, arguments: args }: CallExpression): KnownPath | undefined {
    switch (originOf(callee, this.bindings)?.name ?? this.builtInName(callee)) {
      case 'path.join':
        return this.combine(args, (values) => join(...values));
      case 'path.resolve':
        return this.combine(args, (values) =>
          join(...values.slice(Math.max(values.findLastIndex(isAbsolute), 0))),
        );
      case 'path.dirname': {
        const path = this.read(args[0]);
        return path && { value: dirname(path.value), via: [] };
      }
      case 'url.fileURLToPath':
        return this.read(args[0]);
      case 'process.cwd':
        return { value: '.', via: [] };
      case 'require.resolve':
        return this.read(args[0])?.value.startsWith('.') ? this.besideSource(args[0]) : undefined;
      default:
        return undefined;
    }
  }

  private builtInName(callee: Node): string | undefined {
    if (callee.type !== 'MemberExpression') return undefined;
    const member = propertyName(callee.property, callee.computed);
    if (isGlobal(callee.object, 'process', this.bindings)) return `process.${member}`;
    return isRequire(callee.object, this.bindings) ? `require.${member}` : undefined;
  }

  private readUrl({ callee, arguments: [path, base] }: NewExpression): KnownPath | undefined {
    const isUrl =
      isGlobal(callee, 'URL', this.bindings) || originOf(callee, this.bindings)?.name === 'url.URL';
    const known = isUrl && base && importMetaMember(base) === 'url' ? this.besideSource(path) : undefined;
    return known && !/[%?#:]/.test(this.read(path)?.value ?? '') ? known : undefined;
  }

  private besideSource(node: Node | undefined): KnownPath | undefined {
    const path = this.read(node);
    return (
      path && {
        ...path,
        value: resolve(dirname(this.file), path.value) + (/(^|\/)\.*$/.test(path.value) ? '/' : ''),
      }
    );
  }

  private combine(nodes: Node[], put: (values: string[]) => string): KnownPath | undefined {
    const paths = nodes.map((node) => this.read(node)).filter((path) => path !== undefined);
    const last = paths.at(-1);
    return last && paths.length === nodes.length
      ? { ...last, value: put(paths.map(({ value }) => value)) }
      : undefined;
  }
}

function importMetaMember(node: Node): string | undefined {
  if (node.type !== 'MemberExpression' || node.object.type !== 'MetaProperty') return undefined;
  return /^(url|dirname|filename)$/.exec(propertyName(node.property, node.computed) ?? '')?.[0];
}
