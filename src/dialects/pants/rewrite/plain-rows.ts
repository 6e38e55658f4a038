import { isCommentText } from '../../../ini/lines';
import { spellComment } from '../../../toml/spell';
import type { IniOption } from '../ini/tree';
import { isPlainList, plainMembers } from '../python/plain-list';
import type { Part, Row } from './array-rows';
import { hasLiteralPlaceholder, type Translate } from './placeholders';

const ONLY_STRINGS = new Set(['string']);

/** What `RowReader` gives for a plain list, without tokenizing it. */
export function readPlainParts(
  { value, lines, valueStart }: IniOption,
  translate: Translate,
): Part[] | undefined {
  if (!isPlainList(value) || hasLiteralPlaceholder(value) || translate(value) !== value) return undefined;
  const rows: Row[] = [];
  lines.forEach(({ text }, line) => {
    const comment = isCommentText(text) ? spellComment(text) : '';
    const members = comment ? '' : plainMembers(line === 0 ? text.slice(valueStart) : text);
    if (members || comment || text === '')
      rows.push({ line, members: members ? [members] : [], comment, gap: 0, column: 0 });
  });
  const mark = value.slice(0, value.indexOf('[')) as Part['mark'];
  return [{ mark, types: ONLY_STRINGS, rows, openLine: 0, closeLine: lines.length - 1 }];
}
