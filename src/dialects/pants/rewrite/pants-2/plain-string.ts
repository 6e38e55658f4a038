import type { PythonValue } from '../../../../python-syntax/values';
import { INDENT } from '../../../../toml/array-layout';
import { safeMultiline, safeString } from '../../../../toml/library-bugs/safe-spelling';
import { linesAbove, type OptionDraft, type Spelling, tripleQuoted } from '../option-draft';
import { PERCENT } from '../placeholders';
import { ValueComments } from '../value-comments';
import { REFERENCE } from './parsed-value';
import type { Parts } from './parts';

/**
 * Besides the usual characters, this escapes a bracket at which Pants would split an edit. Escapes are `\x`,
 * since the Rust parser has no `\u`.
 */
const NEEDS_ESCAPE = new RegExp(String.raw`[\\'\0-\x1f\x7f-\x9f${PERCENT}]|[\])](?=\s*,\s*[+-][[(])`, 'gu');
const SHORT_ESCAPES: Record<string, string> = {
  '\\': '\\\\',
  "'": "\\'",
  '\n': '\\n',
  '\t': '\\t',
  [PERCENT]: '\\x25',
};

/** A string of data that both readers of Pants 2 parse. It can hold no comment, so those go above. */
export function spellPlainString(draft: OptionDraft, { data, parts }: Parts): Spelling | undefined {
  const { key, option } = draft;
  const comments = new ValueComments(data, option.lines);
  const text = parts.map(({ mark, value }) => mark + print(value, '', comments)).join(',');
  if (!text.isWellFormed()) return undefined;
  const beside = option.lines.length === 1 ? comments.beside(0) : '';
  const above = comments.before(Infinity, '').flatMap((line) => line.text || []);
  const multiline = text.includes('\n') ? safeMultiline([...text.split('\n'), '']) : undefined;
  if (multiline) return tripleQuoted(draft, above, multiline, []);
  const string = safeString(text);
  if (!string) return undefined;
  const line = { text: `${key} = ${string}${beside}`, from: option.lines[0].number };
  return [...linesAbove(above), line];
}

function print(value: PythonValue, indent: string, comments: ValueComments): string {
  if ('text' in value) return value.type === 'str' ? quote(value.text) : value.text;
  const inner = indent + INDENT;
  const members =
    value.type === 'dict'
      ? value.entries.map(([key, item]) => `${print(key, inner, comments)}: ${print(item, inner, comments)}`)
      : value.items.map((item) => print(item, inner, comments));
  const [opener, closer] = value.type === 'dict' ? '{}' : '[]';
  if (members.length === 0 || !comments.spansLines(value)) return opener + members.join(', ') + closer;
  return `${opener}\n${members.map((member) => `${inner}${member},\n`).join('')}${indent}${closer}`;
}

function quote(text: string): string {
  if (text[0] === REFERENCE) return text.slice(1);
  return `'${text.replace(NEEDS_ESCAPE, (char) => SHORT_ESCAPES[char] ?? `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`)}'`;
}
