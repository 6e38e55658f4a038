import type { PythonValue } from '../../python/values';
import { safeMultiline, safeString } from '../../toml-reader/safe-spelling';
import { INDENT, tripleQuoted, type Spelling, type Subject } from '../subject';
import { Notes } from './notes';
import type { Parts } from './parts';
import { PERCENT, REFERENCE } from './source';

/** Also a bracket at which the Python reader would split an edit. The Rust parser knows no `\u`. */
const NEEDS_ESCAPE = new RegExp(String.raw`[\\'\0-\x1f\x7f-\x9f${PERCENT}]|[\])](?=\s*,\s*[+-][[(])`, 'gu');
const SHORT_ESCAPES: Record<string, string> = {
  '\\': '\\\\',
  "'": "\\'",
  '\n': '\\n',
  '\t': '\\t',
  [PERCENT]: '\\x25',
};

/** A string of data that both readers of Pants 2 parse. It can hold no comment, so those go above. */
export function spellPlainString(subject: Subject, { data, parts }: Parts): Spelling | undefined {
  const { key, option } = subject;
  const notes = new Notes(data, option.lines);
  const text = parts.map(({ mark, value }) => mark + print(value, '', notes)).join(',');
  if (!text.isWellFormed()) return undefined;
  const beside = option.lines.length === 1 ? notes.beside(0) : '';
  const above = notes.before(Infinity, '').flatMap((line) => line.text || []);
  const multiline = text.includes('\n') ? safeMultiline([...text.split('\n'), '']) : undefined;
  if (multiline) return tripleQuoted(subject, above, multiline, []);
  const string = safeString(text);
  return string
    ? [
        ...above.map((comment) => ({ text: comment })),
        { text: `${key} = ${string}${beside}`, from: option.lines[0].number },
      ]
    : undefined;
}

function print(value: PythonValue, indent: string, notes: Notes): string {
  if ('text' in value) return value.type === 'str' ? quote(value.text) : value.text;
  const inner = indent + INDENT;
  const members =
    value.type === 'dict'
      ? value.entries.map(([key, item]) => `${print(key, inner, notes)}: ${print(item, inner, notes)}`)
      : value.items.map((item) => print(item, inner, notes));
  const [opener, closer] = value.type === 'dict' ? '{}' : '[]';
  if (members.length === 0 || !notes.spansLines(value)) return opener + members.join(', ') + closer;
  return `${opener}\n${members.map((member) => `${inner}${member},\n`).join('')}${indent}${closer}`;
}

function quote(text: string): string {
  if (text[0] === REFERENCE) return text.slice(1);
  return `'${text.replace(NEEDS_ESCAPE, (char) => SHORT_ESCAPES[char] ?? `\\x${char.charCodeAt(0).toString(16).padStart(2, '0')}`)}'`;
}
