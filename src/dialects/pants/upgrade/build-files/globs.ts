// Rewrites globs(), rglobs() and zglobs() as lists of patterns, by the rules of Pants's wrapped_globs.py.
import type { Change } from '../../../../changes';
import { groupBy } from '../../../../groups';
import { unlessNoValue, unsupported } from '../../../../python-syntax/values';
import {
  allCalls,
  allItems,
  type Binding,
  bindingOf,
  type Call,
  callOf,
  type Group,
  type Item,
  type Node,
  type Token,
} from './syntax';

const GLOB_CALL = /^[rz]?globs$/;
/** The arguments that take a list of patterns. */
const FILE_ARGUMENT = /^(sources|fileset)$/;
/** A string literal without an escape or a prefix that changes its text, so that its spelling is its value. */
const PLAIN_STRING = /^([rRuU]?(['"]))([^'"\\\n]*)(\2)$/;

/** The edits for one value. */
export interface GlobRewrite {
  value: Node[];
  changes: Change[];
}

/** Ends the rewriting of a value, where no list would match exactly the same files. */
function notExact(): never {
  unsupported('globs that no list can replace');
}

function isGlobCall(call: Call | undefined): call is Call {
  return call !== undefined && GLOB_CALL.test(call.callee.text);
}

/** Whether some globs are added or subtracted, which no Pants that reads TOML can do. */
export function hasGlobArithmetic(statements: Item[]): boolean {
  return [...allItems(statements)].some((item) => {
    const terms = termsOf(bindingOf(item).value);
    return terms.length > 1 && terms.some(({ nodes }) => isGlobCall(callOf(nodes)));
  });
}

/** The rewrites of all the values that can be rewritten exactly. */
export function rewriteGlobs(statements: Item[]): GlobRewrite[] {
  const variables = new Variables(statements);
  const passed = allCalls(statements)
    .flatMap(({ args }) => args.items.map(bindingOf))
    .filter(({ name }) => FILE_ARGUMENT.test(name?.text ?? ''));
  const assigned = statements
    .map(bindingOf)
    .filter(({ name }) => name && variables.isOnlyForFiles(name.text));
  return [...passed, ...assigned].flatMap(({ value }) => {
    const terms = termsOf(value);
    if (!terms.some(({ nodes }) => isGlobCall(callOf(nodes)))) return [];
    const changes = unlessNoValue(() => new ValueRewriter(variables).rewrite(terms));
    return changes ? { value, changes } : [];
  });
}

/** A part of a sum, with the `+` or `-` before it. */
interface Term {
  sign?: Token;
  nodes: Node[];
}

function termsOf(nodes: Node[]): Term[] {
  const terms: Term[] = [{ nodes: [] }];
  for (const node of nodes) {
    if (node.kind === 'mark' && /^[+-]$/.test(node.text)) terms.push({ sign: node, nodes: [] });
    else terms.at(-1)?.nodes.push(node);
  }
  return terms;
}

/** The list or tuple that the nodes spell, if they spell nothing more. */
function sequenceOf([group, more]: Node[]): Group | undefined {
  if (group?.kind !== 'group' || more) return undefined;
  return group.text === '[' || (group.text === '(' && group.items[0]?.comma) ? group : undefined;
}

function isPattern([token, more]: Node[]): boolean {
  return token?.kind === 'string' && !more && !/^\w*['"]+!/.test(token.text);
}

/** The variables of a BUILD file, as far as its text shows their values. */
class Variables {
  private readonly assignments: Map<string | undefined, Binding[]>;
  /** The names that are used for anything but files, or that are given a value in any other way. */
  private readonly otherUses = new Set<string>();

  constructor(statements: Item[]) {
    const bindings = statements.map(bindingOf);
    this.assignments = groupBy(bindings, ({ name }) => name?.text);
    const known = new Set<Node | undefined>(bindings.map(({ name }) => name));
    for (const { callee, args } of allCalls(statements)) {
      for (const { name, value } of args.items.map(bindingOf)) {
        known.add(name);
        const takesFiles = /^(sources?|fileset)$/.test(name?.text ?? '') || GLOB_CALL.test(callee.text);
        for (const { nodes } of takesFiles ? allItems([{ nodes: value }]) : [])
          for (const term of termsOf(nodes)) if (term.nodes.length === 1) known.add(term.nodes[0]);
      }
    }
    for (const { nodes } of allItems(statements))
      for (const node of nodes) if (node.kind === 'name' && !known.has(node)) this.otherUses.add(node.text);
  }

  isOnlyForFiles(name: string): boolean {
    return !this.otherUses.has(name);
  }

  /** Whether a variable holds one pattern or, once the file is rewritten, a list of patterns. */
  kindOf([name, more]: Node[]): 'pattern' | 'patterns' | undefined {
    const [only, second] = (name?.kind === 'name' && !more && this.assignments.get(name.text)) || [];
    if (!name || !only || second || !this.isOnlyForFiles(name.text)) return undefined;
    if (isPattern(only.value)) return 'pattern';
    const call = callOf(only.value);
    const list = isGlobCall(call) ? call.args : sequenceOf(only.value);
    return list?.items.every(({ nodes }) => isPattern(nodes)) ? 'patterns' : undefined;
  }
}

/** Collects the edits for one value. Only brackets, keywords and the starts of strings change, so comments stay. */
class ValueRewriter {
  private readonly changes: Change[] = [];

  constructor(private readonly variables: Variables) {}

  rewrite(terms: Term[]): Change[] {
    // An exclusion counts for the whole list, so a sum cannot be rewritten if it adds anything after or beside an
    // exclusion.
    const lastAdded = terms.findLastIndex(({ sign }) => sign?.text !== '-');
    for (const [index, { sign, nodes }] of terms.entries()) {
      const isExcluded = sign?.text === '-';
      if (isExcluded && index < lastAdded) notExact();
      if (sign && isExcluded) this.replace(sign.start, sign.end, '+');
      this.rewriteTerm(nodes, isExcluded, lastAdded === 0 && index === 0);
    }
    return this.changes;
  }

  private rewriteTerm(nodes: Node[], isExcluded: boolean, mayExclude: boolean): void {
    const call = callOf(nodes);
    const list = sequenceOf(nodes);
    const [first] = nodes;
    if (isGlobCall(call)) {
      this.replace(call.callee.start, call.args.start + 1, '[');
      this.rewriteArguments(call, isExcluded, mayExclude);
      this.replace(call.args.end - 1, call.args.end, ']');
    } else if (list?.text === '[') {
      for (const item of list.items) this.rewritePattern(item.nodes, isExcluded, false);
    } else if (first && isExcluded && this.variables.kindOf(nodes) === 'patterns') {
      this.replace(first.start, first.end, negated(first.text));
    } else {
      notExact();
    }
  }

  private rewriteArguments({ callee, args }: Call, isExcluded: boolean, mayExclude: boolean): void {
    for (const item of args.items) {
      const { name, value } = bindingOf(item);
      if (!name) {
        this.rewritePattern(value, isExcluded, callee.text === 'rglobs');
        continue;
      }
      // Pants takes no other keyword, and no exclusion inside an exclusion.
      if (name.text !== 'exclude' || !mayExclude) notExact();
      const list = sequenceOf(value);
      if (!list && this.variables.kindOf(value) !== 'patterns') notExact();
      this.replace(name.start, (value[0] as Node).start, '');
      if (list)
        this.unwrap(list.start, list, item, () => list.items.forEach((it) => this.rewriteExclusion(it)));
      else this.rewriteExclusion({ nodes: value });
    }
  }

  /** A member of `exclude`: a pattern, a list of patterns, other globs, or a variable that holds one of those. */
  private rewriteExclusion(item: Item): void {
    const { nodes } = item;
    const [first] = nodes as [Node];
    const call = callOf(nodes);
    const list = sequenceOf(nodes);
    if (isGlobCall(call))
      this.unwrap(first.start, call.args, item, () => this.rewriteArguments(call, true, false));
    else if (list)
      this.unwrap(first.start, list, item, () =>
        list.items.forEach((it) => this.rewritePattern(it.nodes, true, false)),
      );
    else if (this.variables.kindOf(nodes) === 'patterns')
      this.replace(first.start, first.end, `*${negated(first.text)}`);
    else this.rewritePattern(nodes, true, false);
  }

  private rewritePattern(nodes: Node[], isExcluded: boolean, isRecursive: boolean): void {
    const [first] = nodes as [Node];
    if (this.variables.kindOf(nodes) === 'pattern' && !isRecursive) {
      if (isExcluded) this.replace(first.start, first.start, "'!' + ");
      return;
    }
    const [, opening, , pattern = '', closing] = (isPattern(nodes) && PLAIN_STRING.exec(first.text)) || [];
    if (opening === undefined) notExact();
    const rewritten = (isExcluded ? '!' : '') + (isRecursive ? recursivePattern(pattern) : pattern);
    if (rewritten !== pattern) this.replace(first.start, first.end, opening + rewritten + closing);
  }

  /**
   * Deletes the brackets of a group, and the text from `start` up to them, so that the group's members join the outer
   * list.
   */
  private unwrap(start: number, group: Group, { comma }: Item, rewriteMembers: () => void): void {
    this.replace(start, group.start + 1, '');
    rewriteMembers();
    this.replace(group.end - 1, group.end, '');
    if (comma && endsOpen(group)) this.replace(comma.start, comma.end, '');
  }

  private replace(start: number, end: number, text: string): void {
    this.changes.push({ offset: start, length: end - start, text });
  }
}

/** Whether a group, once unwrapped, is empty or ends in a comma, so that no other comma may follow. */
function endsOpen({ items }: Group): boolean {
  const last = items.at(-1);
  const inner = last?.nodes.at(-1);
  return !last || last.comma !== undefined || (inner?.kind === 'group' && endsOpen(inner));
}

function negated(variable: string): string {
  return `['!' + path for path in ${variable}]`;
}

/**
 * To `rglobs`, a `*` at the start of a path component stands for any depth, unless the component before it does so
 * already.
 */
function recursivePattern(pattern: string): string {
  const parts: string[] = [];
  for (const part of pattern.split('/')) {
    const isDeep = parts.at(-1)?.startsWith('**');
    if (part === '') notExact();
    if (part === '**' && isDeep) continue;
    parts.push(part[0] === '*' && part !== '**' && !isDeep ? `**/${part}` : part);
  }
  return parts.join('/');
}
