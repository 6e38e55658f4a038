import { isCommentText, type Line } from '../../../ini/lines';
import { spellComment } from '../../../toml/spell';
import { hasLiteralPlaceholder } from './placeholders';
import { INDENT, type Spelling, type Subject } from './subject';

// Most lists hold only simple strings. One match shows that, and their lines then need no tokenizing.

/** No quote, escape or control character, and no comma at the start, which Pants's TOML reader would cut at. */
const BODY = String.raw`(?!\s*,)[^'"\\\0-\x1f\x7f-\x9f]*`;
const STRING = `'${BODY}'|"${BODY}"`;
// The bound keeps the stack of the regular expression small. A longer list is simply not plain.
const PLAIN_LIST = new RegExp(
  String.raw`^[+-]?\[[ \n]*(?:(?:${STRING}),[ \n]*){0,500}(?:(?:${STRING})[ \n]*)?\]$`,
);

/** Whether the value is one list, or one edit, of simple strings that TOML takes as they are. */
export function isPlainList({ option: { value }, translate }: Subject): boolean {
  return PLAIN_LIST.test(value) && !hasLiteralPlaceholder(value) && translate(value) === value;
}

export function spellPlainList({ option: { lines, valueStart } }: Subject, key: string): Spelling {
  const [head] = lines;
  const first = membersIn(head.text, valueStart);
  if (lines.length === 1) return [{ text: `${key} = [${first}]`, from: head.number }];
  const spelling: Spelling = [{ text: `${key} = [`, from: head.number }];
  if (first) spelling.push({ text: `${INDENT}${first},`, from: head.number });
  for (let index = 1; index < lines.length; index++) {
    const { text, number } = lines[index] as Line;
    const members = isCommentText(text) ? undefined : membersIn(text, 0);
    if (members) spelling.push({ text: `${INDENT}${members},`, from: number });
    else if (members === undefined) spelling.push({ text: `${INDENT}${spellComment(text)}`, from: number });
    else if (text === '') spelling.push({ text, from: number });
  }
  spelling.push({ text: ']', from: (lines.at(-1) as Line).number });
  return spelling;
}

/** The strings in a line: in double quotes, with ", " between them. */
function membersIn(text: string, from: number): string {
  let members = '';
  for (let at = from; at < text.length; at++) {
    const char = text[at];
    if (char !== "'" && char !== '"') continue;
    const end = text.indexOf(char, at + 1);
    members += `${members && ', '}"${text.slice(at + 1, end)}"`;
    at = end;
  }
  return members;
}
