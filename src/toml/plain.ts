import type { TomlNode } from './nodes';

/** No escapes, and no comma at the start: a spelling that every TOML reader takes alike. */
const STRING = String.raw`"(?![\s\x85]*,)[^"\\\0-\x1f\x7f]*"`;
const GAP = String.raw`[ \n]*(?:#[^\0-\x1f\x7f]*\n[ \n]*){0,50}`;
// The bounds keep the stack of the regular expression small. A longer array is simply not plain.
const ARRAY = String.raw`\[${GAP}(?:${STRING},${GAP}){0,500}(?:${STRING})?\]`;
/** No quote or escape; the first line is not empty or indented; no line ends in a space or two apostrophes. */
const BODY_LINE = String.raw`[^"\\\0-\x1f\x7f]*(?<!''|[^!-~\n])\n`;
const MULTILINE = String.raw`"""\n(?=[!-~])(?:${BODY_LINE}){1,500}"""`;
const ASSIGNMENT = new RegExp(
  String.raw`([\w-]+)(?:\.(add|remove)(?= = \[))? = (${MULTILINE}|${STRING}|true|false|[1-9]\d{0,14}|${ARRAY})(?=\n)`,
  'y',
);
const HEADER = /\[([\w-]+(?:\.[\w-]+){0,20})\](?=\n)/y;
const STRING_OR_COMMENT = /"[^"]*"|#[^\n]*/g;

export interface PlainLine {
  path: string[];
  /** Absent for a header. */
  value: TomlNode | undefined;
  end: number;
}

/** Most lines of a config are bare names and a simple value. One match reads such a line whole. */
export function readPlainLine(text: string, offset: number): PlainLine | undefined {
  const pattern = text[offset] === '[' ? HEADER : ASSIGNMENT;
  pattern.lastIndex = offset;
  const match = pattern.exec(text);
  if (!match) return undefined;
  const name = match[1] as string;
  const end = pattern.lastIndex;
  if (pattern === HEADER) return { path: name.split('.'), value: undefined, end };
  return { path: match[2] ? [name, match[2]] : [name], value: nodeOf(match[3] as string, offset), end };
}

function nodeOf(spelling: string, offset: number): TomlNode {
  switch (spelling[0]) {
    case '"': {
      const value = spelling[3] === '\n' ? spelling.slice(4, -3) : spelling.slice(1, -1);
      return { kind: 'string', offset, spelling, value };
    }
    case 't':
    case 'f':
      return { kind: 'boolean', offset, spelling, value: spelling === 'true' };
    case '[': {
      const items: TomlNode[] = [];
      for (const token of spelling.match(STRING_OR_COMMENT) ?? [])
        if (token[0] === '"') items.push(nodeOf(token, offset));
      return { kind: 'array', offset, spelling, items };
    }
    default:
      return { kind: 'integer', offset, spelling, value: Number(spelling) };
  }
}
