// As much of Python's syntax as the edits to a BUILD file need: tokens, nested by their brackets. Nothing is evaluated.
import { LIMITS } from '../../../../limits';
import { Lexer } from '../../../../python-syntax/lexer';

export type Token = Pick<Lexer, 'kind' | 'text' | 'start' | 'end'>;

/** A pair of brackets, with the items between them. */
export interface Group {
  kind: 'group';
  /** The opening bracket. */
  text: string;
  start: number;
  end: number;
  items: Item[];
}

export type Node = Token | Group;

/** The nodes between two commas, or those of one statement. Comments and line ends are left out. */
export interface Item {
  nodes: Node[];
  comma?: Token;
}

/** An item, divided at the `=` of a keyword argument or an assignment. */
export interface Binding {
  name?: Token;
  value: Node[];
}

export interface Call {
  callee: Token;
  args: Group;
}

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}' };

/** The statements of a file. Absent if its brackets or quotes do not match, or nest too deep. */
export function parseStatements(text: string): Item[] | undefined {
  const file: Group = { kind: 'group', text: '', start: 0, end: text.length, items: [{ nodes: [] }] };
  const open = [file];
  let isContinued = false;
  for (const lexer = new Lexer(text); !lexer.is('end'); lexer.next()) {
    const { kind, mark, start, end } = lexer;
    const group = open.at(-1) as Group;
    const item = group.items.at(-1) as Item;
    const token = { kind, text: lexer.text, start, end };
    if (kind === 'unclosed-string') return undefined;
    if (kind === 'comment' || /^[\r\f\uFEFF]$/.test(mark)) continue;
    if (kind === 'newline' || mark === ';') {
      if (group === file && !isContinued) group.items.push({ nodes: [] });
    } else if (mark === ',' && group !== file) {
      item.comma = token;
      group.items.push({ nodes: [] });
    } else if (CLOSERS[mark]) {
      const inner: Group = { kind: 'group', text: mark, start, end, items: [{ nodes: [] }] };
      item.nodes.push(inner);
      if (open.push(inner) > LIMITS.nesting) return undefined;
    } else if (/^[)\]}]$/.test(mark)) {
      if (CLOSERS[group.text] !== mark) return undefined;
      if (item.nodes.length === 0) group.items.pop();
      group.end = end;
      open.pop();
    } else if (mark !== '\\') {
      item.nodes.push(token);
    }
    isContinued = mark === '\\';
  }
  return open.length === 1 ? file.items.filter(({ nodes }) => nodes.length > 0) : undefined;
}

export function bindingOf({ nodes }: Item): Binding {
  const [name, equals, next] = nodes;
  const isBound = name?.kind === 'name' && equals?.text === '=' && next?.text !== '=';
  return isBound ? { name, value: nodes.slice(2) } : { value: nodes };
}

/** The call that the nodes spell, if they spell nothing more. */
export function callOf([callee, args, more]: Node[]): Call | undefined {
  return callee?.kind === 'name' && args?.kind === 'group' && args.text === '(' && !more
    ? { callee, args }
    : undefined;
}

/** The items, and those in their brackets at any depth. */
export function* allItems(items: Item[]): Generator<Item> {
  for (const item of items) {
    yield item;
    for (const node of item.nodes) if (node.kind === 'group') yield* allItems(node.items);
  }
}

/** Every call of a plain name. A method call and the head of a `def` are none. */
export function allCalls(statements: Item[]): Call[] {
  return [...allItems(statements)].flatMap(({ nodes }) =>
    nodes.flatMap((_, at) =>
      /^(\.|def|class)$/.test(nodes[at - 1]?.text ?? '') ? [] : (callOf(nodes.slice(at, at + 2)) ?? []),
    ),
  );
}
