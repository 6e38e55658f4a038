import type { CallExpression, ConditionalExpression, NewExpression, Node } from '@babel/types';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import type { Binding, Bindings } from './bindings';
import { argumentsAround, constantPropertyOf } from './flow';
import { isGlobal, isRequire, LONGEST_CHAIN, originOf, type Origin } from './origins';
import { propertyName, unwrap } from './syntax';

/** Marks a part of a path that is not known until the program runs. */
export const HOLE = '\0';

/** A path, as far as the source spells it out. */
export interface KnownPath {
  /** If relative, then to the program's working folder. */
  value: string;
  /** The literal in this file that spells the end of the path. */
  tail?: Node;
  /** The references to constants between the expression and `tail`. */
  via: Node[];
  /** A `?:` that leaves a part of the path unknown. */
  fork?: ConditionalExpression;
}

/** What one call passes to the parameters of a function, and the branch that is taken of each `?:`. */
type Assumptions = Map<Binding | Node, Node>;

/** The value of a constant that another module exports. */
export type ImportReader = (origin: Origin) => string | undefined;

const MOST_FORKS = 3;
const UNKNOWN: KnownPath = { value: HOLE, via: [] };

/** Works out paths from literals, constants and Node's path functions. It runs none of the program. */
export class PathReader {
  private readonly file: string;
  private readonly bindings: Bindings;
  private readonly readImport: ImportReader;
  private readonly assumed: Assumptions;
  /** A node counts as unknown while it is being read, so that a circular definition ends. */
  private readonly known = new Map<Node, KnownPath>();

  constructor(file: string, bindings: Bindings, readImport: ImportReader, assumed: Assumptions = new Map()) {
    this.file = resolve(file);
    this.bindings = bindings;
    this.readImport = readImport;
    this.assumed = assumed;
  }

  /**
   * Each path that an expression can be: one for every branch of a `?:`, and for every call of a function that takes
   * the path as an argument.
   */
  readAll(expression: Node): KnownPath[] {
    const paths = this.readBranches(expression, new Map());
    const isOpen = paths.some(({ value }) => value.includes(HOLE));
    const calls = isOpen ? argumentsAround(expression, this.bindings) : [];
    return calls.length > 0 ? calls.flatMap((passed) => this.readBranches(expression, passed)) : paths;
  }

  private readBranches(expression: Node, assumed: Assumptions, depth = 0): KnownPath[] {
    const reader =
      assumed.size > 0 ? new PathReader(this.file, this.bindings, this.readImport, assumed) : this;
    const path = reader.read(expression);
    const { fork } = path;
    if (!fork || depth >= MOST_FORKS) return [path];
    return [fork.consequent, fork.alternate].flatMap((branch) =>
      this.readBranches(expression, new Map([...assumed, [fork, branch]]), depth + 1),
    );
  }

  read(expression: Node | undefined): KnownPath {
    if (!expression) return UNKNOWN;
    if (!this.known.has(expression)) {
      this.known.set(expression, UNKNOWN);
      const path = this.readNode(unwrap(expression));
      if (path && path.value.length < 4096 && path.via.length < LONGEST_CHAIN)
        this.known.set(expression, path);
    }
    return this.known.get(expression) ?? UNKNOWN;
  }

  /** A name or a property, which stands for `initializer` or else for what a module exports. */
  private readReference(node: Node, initializer: Node | undefined): KnownPath | undefined {
    const origin = originOf(node, this.bindings);
    if (origin)
      return { value: origin.name === 'path.sep' ? '/' : (this.readImport(origin) ?? HOLE), via: [] };
    const path = this.read(initializer);
    return { ...path, via: [node, ...path.via] };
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
        const binding = this.bindings.of(node);
        return this.readReference(
          node,
          (binding && this.assumed.get(binding)) ?? this.bindings.initializerOf(node),
        );
      }
      case 'MemberExpression': {
        const member = importMetaMember(node);
        if (member) return { value: member === 'dirname' ? dirname(this.file) : this.file, via: [] };
        return this.readReference(node, constantPropertyOf(node, this.bindings)?.value);
      }
      case 'ConditionalExpression':
        return this.assumed.has(node) ? this.read(this.assumed.get(node)) : { ...UNKNOWN, fork: node };
      case 'CallExpression':
        return this.readCall(node);
      case 'NewExpression':
        return this.readUrl(node);
      default:
        return undefined;
    }
  }

  private readCall({ callee, arguments: args }: CallExpression): KnownPath | undefined {
    switch (originOf(callee, this.bindings)?.name.replace('.posix', '') ?? this.builtInName(callee)) {
      case 'path.join':
      case 'path.normalize':
        return this.combine(args, (values) => join(...values));
      case 'path.resolve':
        return this.combine(args, (values) =>
          join(...values.slice(Math.max(values.findLastIndex(isAbsolute), 0))),
        );
      case 'path.dirname': {
        const path = this.read(args[0]);
        return path.value.includes(HOLE) ? undefined : { value: dirname(path.value), via: [] };
      }
      case 'url.fileURLToPath':
        return this.read(args[0]);
      case 'process.cwd':
        return { value: '.', via: [] };
      case 'require.resolve':
        return this.read(args[0]).value.startsWith('.') ? this.besideSource(args[0]) : undefined;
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
    return known && !/[%?#:]/.test(this.read(path).value) ? known : undefined;
  }

  private besideSource(node: Node | undefined): KnownPath | undefined {
    const path = this.read(node);
    const value = resolve(dirname(this.file), path.value) + (/(^|\/)\.*$/.test(path.value) ? '/' : '');
    return path.value.includes(HOLE) ? undefined : { ...path, value };
  }

  private combine(nodes: Node[], put: (values: string[]) => string): KnownPath | undefined {
    const paths = nodes.map((node) => this.read(node));
    const last = paths.at(-1);
    const value = put(paths.map((path) => path.value));
    // A `..` after an unknown part must stay, since that part may be several folders.
    const losesHole = !value.includes(HOLE) && paths.some((path) => path.value.includes(HOLE));
    const fork = paths.find((path) => path.fork)?.fork;
    return last && { ...last, fork, value: losesHole ? `${HOLE}/${value}` : value };
  }
}

function importMetaMember(node: Node): string | undefined {
  if (node.type !== 'MemberExpression' || node.object.type !== 'MetaProperty') return undefined;
  return /^(url|dirname|filename)$/.exec(propertyName(node.property, node.computed) ?? '')?.[0];
}
