import { refuse, type Place } from '../../diagnostics/diagnostic';
import { spellComment, spellKey, spellString } from '../../toml/spell';
import { inlineCommentOf, type IniLine } from './lines';
import type { Table } from './values';

/** Spells a value from the `ini` package on one line. A value that the package gives as a string stays a string. */
export function spellValue(value: unknown, place: () => Place): string {
  if (value === null) {
    const hint = 'Remove the line, or give it another value such as false, and adjust the program.';
    refuse('unsupported-value', 'the ini package reads null here, and TOML has no null', hint, place());
  }
  if (typeof value === 'string') return spellString(wholeCharacters(value, place));
  if (typeof value === 'boolean') return String(value);
  if (typeof value === 'number') return spellNumber(value);
  if (Array.isArray(value)) return `[${value.map((item) => spellValue(item, place)).join(', ')}]`;
  const pairs = Object.entries(value as Table).map(
    ([key, item]) => `${spellName(key, place)} = ${spellValue(item, place)}`,
  );
  return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
}

export function spellName(name: string, place: () => Place): string {
  return spellKey(wholeCharacters(name, place));
}

function wholeCharacters(text: string, place: () => Place): string {
  if (!/\p{Surrogate}/u.test(text)) return text;
  refuse(
    'unsupported-value',
    'an escape here is half of a character, which TOML cannot hold',
    'Mend it.',
    place(),
  );
}

/** Numbers come only from JSON between single quotes. */
function spellNumber(value: number): string {
  if (Object.is(value, -0)) return '-0.0';
  if (!Number.isFinite(value)) return value > 0 ? 'inf' : '-inf';
  return Number.isInteger(value) && !Number.isSafeInteger(value) ? value.toExponential() : String(value);
}

/** A line's inline comment, as far from the value as it was. */
export function besideComment(line: IniLine): string {
  const spaced = inlineCommentOf(line);
  const comment = spaced.trimStart();
  return comment && ' '.repeat(spaced.length - comment.length || 1) + spellComment(comment);
}
