import type { TomlNode } from './nodes';

/** No escapes, and no comma at the start: a spelling that every TOML reader takes alike. */
const STRING = String.raw`"(?![\s\x85]*,)[^"\\\0-\x1f\x7f]*"`;
const GAP = String.raw`[ \n]*(?:#[^\0-\x1f\x7f]*\n[ \n]*){0,50}`;
// The bounds keep the stack of the regular expression small. A longer array is simply not plain.
const ARRAY = String.raw`\[${GAP}(?:${STRING},${GAP}){0,500}(?:${STRING})?\]`;
const ASSIGNMENT = new RegExp(
  String.raw`([\w-]+)(?:\.(add|remove))? = (${STRING}|true|false|[1-9]\d{0,14}|${ARRAY})(?=\n)`,
  'y',
);
const STRING_OR_COMMENT = /"[^"]*"|#[^\n]*/g;

export interface PlainAssignment {
  key: string[];
  node: TomlNode;
  end: number;
}

/** Most lines of a config are a bare key and a simple value. One match reads such a line whole. */
export function readPlainAssignment(text: string, offset: number): PlainAssignment | undefined {
  ASSIGNMENT.lastIndex = offset;
  const match = ASSIGNMENT.exec(text);
  if (!match) return undefined;
  const name = match[1] as string;
  return {
    key: match[2] ? [name, match[2]] : [name],
    node: nodeOf(match[3] as string, offset),
    end: ASSIGNMENT.lastIndex,
  };
}

function nodeOf(spelling: string, offset: number): TomlNode {
  switch (spelling[0]) {
    case '"':
      return { kind: 'string', offset, spelling, value: spelling.slice(1, -1) };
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
