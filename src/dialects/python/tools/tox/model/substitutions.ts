// Parses substitutions such as `{env:X:default}`, whose syntax is the same in INI and in TOML strings.
import { assertShallow } from './budget';

/** A pair of braces, with the arguments that the colons divide it into. */
export interface Substitution {
  args: Template[];
}

export type Template = (string | Substitution)[];

const ESCAPE = /\\([:{}[\]])|\\\\/y;
const PLAIN = /[^][^\\{}[:]*/y;

/** Whether a text has neither a substitution nor an escape. */
export function isPlainText(text: string): boolean {
  return !/[\\{[]/.test(text);
}

export function parseTemplate(text: string): Template {
  if (isPlainText(text)) return text === '' ? [] : [text];
  /** The offsets of opening braces that are known to be unmatched, remembered so that each is parsed only once. */
  const unmatched = new Set<number>();
  const lastClosing = text.lastIndexOf('}');
  const parse = (start: number, depth: number): { args: Template[]; end: number } | undefined => {
    assertShallow(depth);
    const args: Template[] = [[]];
    const add = (part: Template[number]): void => append(args.at(-1) as Template, part);
    for (let at = start; at < text.length;) {
      ESCAPE.lastIndex = at;
      const escape = ESCAPE.exec(text);
      const inner =
        text[at] === '{' && at < lastClosing && !unmatched.has(at) ? parse(at + 1, depth + 1) : undefined;
      if (escape) {
        add(escape[1] ?? escape[0]);
        at += 2;
      } else if (depth > 0 && text[at] === '}') {
        return { args, end: at + 1 };
      } else if (depth > 0 && text[at] === ':') {
        args.push([]);
        at++;
      } else if (inner || text.startsWith('[]', at)) {
        add({ args: inner?.args ?? [['posargs']] });
        at = inner?.end ?? at + 2;
      } else {
        if (text[at] === '{') unmatched.add(at);
        PLAIN.lastIndex = at;
        const plain = PLAIN.exec(text)?.[0] as string;
        add(plain);
        at += plain.length;
      }
    }
    return depth > 0 ? undefined : { args, end: text.length };
  };
  return parse(0, 0)?.args[0] ?? [];
}

/** Parses the text that a reference inserts. tox removes escaping backslashes only if the text has a substitution. */
export function parseReferenced(text: string): Template {
  const template = parseTemplate(text);
  return text === '' || literalOf(template) === undefined ? template : [text];
}

/** Adds a part to a template, and merges adjacent texts. */
export function append(template: Template, part: Template[number]): void {
  if (typeof part === 'string' && typeof template.at(-1) === 'string')
    template.push(`${template.pop() as string}${part}`);
  else if (part !== '') template.push(part);
}

/** Joins arguments back into one template, with literal colons between them. */
export function joinArguments(args: Template[]): Template {
  const joined: Template = [];
  for (const [index, arg] of args.entries())
    for (const part of index > 0 ? [':', ...arg] : arg) append(joined, part);
  return joined;
}

/** Returns the text of a template, or undefined if the template has a substitution. */
export function literalOf([part = '', more]: Template = []): string | undefined {
  return more === undefined && typeof part === 'string' ? part : undefined;
}

/** Returns the substitution if the template consists of exactly one substitution. */
export function onlySubstitution([part, more]: Template): Substitution | undefined {
  return more === undefined && typeof part === 'object' ? part : undefined;
}
