import { Source } from '../../../diagnostics/source';
import { isExpression } from '../../../python-syntax/expressions';
import { parseEdits } from '../../../python-syntax/parse';
import { type PythonValue, unsupported } from '../../../python-syntax/values';
import type { Row, RowList } from '../../../toml/array-layout';
import { safeMember } from '../resolve/toml-text';
import { hasLiteralPlaceholder, type Translate } from './placeholders';
import { nativeNumber } from './scalar';
import { commentsOf } from './value-comments';

/** One bracketed list in a value. It is either the whole value or one of its edits. */
export interface ListPart extends RowList {
  mark: '' | '+' | '-';
  /** The TOML types of its members. */
  types: Set<string>;
}

/**
 * Sorts the members and comments of a list, or of edits, into lines. Throws `NoValue` for a value that no TOML array
 * can hold.
 */
export function readParts(text: string, translate: Translate): ListPart[] {
  if (isExpression(text)) unsupported('an expression');
  const { parts, spans } = parseEdits(text);
  const source = new Source(text, 'ini');
  const spanOf = (value: PythonValue | undefined): [number, number] =>
    (value && spans.get(value)) ?? [Infinity, 0];
  const comments = commentsOf(text);
  let taken = 0;

  return parts.map(({ mark, value }, index) => {
    if (value.type !== 'list' && value.type !== 'tuple') unsupported('no list');
    const [start, end] = spanOf(value);
    const [openLine, closeLine] = [source.lineAt(start) - 1, source.lineAt(end - 1) - 1];
    const part: ListPart = { mark, types: new Set(), rows: [], openLine, closeLine };
    const rowAt = (offset: number): Row => {
      const line = source.lineAt(offset) - 1;
      if (part.rows.at(-1)?.line !== line)
        part.rows.push({ line, members: [], comment: '', gap: 0, column: 0 });
      return part.rows.at(-1) as Row;
    };
    const takeCommentsBefore = (limit: number): void => {
      for (let next = comments[taken]; next && next.offset < limit; next = comments[++taken]) {
        const column = next.offset - text.lastIndexOf('\n', next.offset - 1) - 1;
        Object.assign(rowAt(next.offset), { comment: next.text, gap: next.gap ?? 0, column });
      }
    };
    for (const item of value.items) {
      const [offset] = spanOf(item);
      takeCommentsBefore(offset);
      rowAt(offset).members.push(spellMember(item, part.types, translate));
    }
    takeCommentsBefore(spanOf(parts[index + 1]?.value)[0]);
    return part;
  });
}

/** Adds the member's TOML type to `types`. */
function spellMember(item: PythonValue, types: Set<string>, translate: Translate): string {
  if (item.type === 'str') {
    types.add('string');
    if (hasLiteralPlaceholder(item.text)) unsupported('a literal placeholder');
    return safeMember(translate(item.text)) ?? unsupported('a string that no array holds');
  }
  if (item.type !== 'bool' && item.type !== 'int' && item.type !== 'float') unsupported(`a ${item.type}`);
  types.add(item.type === 'bool' ? 'boolean' : (nativeNumber(item.text) ?? unsupported(item.text)));
  return item.text.toLowerCase();
}
