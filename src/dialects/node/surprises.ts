import { unsafe } from 'ini';
import { warning } from '../../diagnostics/diagnostic';
import type { Source } from '../../diagnostics/source';
import type { Diagnostic } from '../../types';
import { commentIn, type IniLine } from './lines';

const QUOTE_IT =
  'The TOML has what the program gets today. If the whole text is meant, put it in "double quotes"';

/** The values that the `ini` package reads otherwise than their author is likely to have meant. */
export function surprisingValues(lines: IniLine[], source: Source): Diagnostic[] {
  return lines.flatMap(({ value = '', offset, indent, name }) => {
    const surprise = value && surpriseIn(value);
    if (!surprise) return [];
    const message = `the ini package reads this value as ${JSON.stringify(unsafe(value))}: ${surprise}`;
    const place = source.placeAt(offset - indent.length + name.length + 1 + Math.max(value.search(/\S/), 0));
    return warning('surprising-value', message, `${QUOTE_IT}, with each \\ doubled.`, place);
  });
}

function surpriseIn(value: string): string | undefined {
  const cut = commentIn(value);
  const kept = value.trimEnd().slice(0, value.trimEnd().length - cut.length);
  const mark = cut.trimStart();
  // A comment has a space before its mark. So has a colour such as #fff, but that has no space after the mark.
  const isJoined = cut === mark && mark !== ';' && (kept !== '' || /^.\S/.test(mark));
  const isData = /^#(\d|([\da-f]{3}){1,2}\b)/i.test(mark) || (kept.trim() === '' && /^#[^\s#]/.test(mark));
  if (mark && (isJoined || isData)) return `it ends at the ${mark[0]}`;

  const text = value.trim();
  const parsed: unknown = unsafe(text);
  if (typeof parsed === 'number' && `'${parsed}'` !== text) return 'single quotes hold JSON';
  if (/^"[A-Za-z]:\\[^\\]/.test(text) && /[\0-\x1f]/.test(String(parsed))) return 'double quotes hold JSON';
  return /^\\\\[\w.-]+\\[^\\]/.test(text) ? 'two backslashes make one' : undefined;
}
