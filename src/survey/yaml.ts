import type { Node, Pair, Range } from 'yaml';

/** A scalar of a YAML file, and where it stands in the structure. */
export interface YamlScalar {
  /** The range of the scalar's text in the file, without the quotes or the `|` line. */
  start: number;
  end: number;
  /** The keys that lead to the scalar, the outermost first. */
  keys: string[];
  /** The action that is used by the CI step around the scalar. */
  action: string | undefined;
}

/** Parses a file once. A template that is not valid YAML still gives the scalars that can be made out. */
export function scalarFinder(text: string): (offset: number) => YamlScalar | undefined {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a mention in YAML needs it
  const yaml = require('yaml') as typeof import('yaml');
  const { parseAllDocuments, isCollection, isMap, isPair, isScalar } = yaml;
  const roots = parseAllDocuments(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false }).map(
    (it) => it.contents,
  );
  return (offset) => {
    const holds = (item: unknown): boolean => {
      const range = ((isPair(item) ? item.value : item) as Node | null)?.range;
      return Boolean(range && range[0] <= offset && offset < range[1]);
    };
    const keys: string[] = [];
    let action: string | undefined;
    let node: unknown = roots.find(holds);
    while (isCollection(node)) {
      if (isMap(node) && node.has('uses')) action = String(node.get('uses'));
      const item: unknown = (node.items as (Pair | Node)[]).find(holds);
      if (isPair(item)) keys.push(String(item.key));
      node = isPair(item) ? item.value : item;
    }
    if (!isScalar(node)) return undefined;
    const [start, end] = node.range as Range;
    if (node.type?.startsWith('BLOCK')) return { start: text.indexOf('\n', start) + 1, end, keys, action };
    const quotes = node.type === 'PLAIN' ? 0 : 1;
    return { start: start + quotes, end: end - quotes, keys, action };
  };
}
