// Moves sections, byte for byte, out of a shared file that must go, into the INI files of their own programs.
import { unlessRefused } from '../../../diagnostics/diagnostic';
import { type IniSection, type IniTree, optionsOf } from '../../../ini/tree';
import { DEFAULT, type IniReader, readIni } from '../tools/ini-readers';
import type { Span } from '../tools/whole-converter';
import type { Spliced } from './splice';
import { linesOfSpan } from '../tools/spans';

const READER: IniReader = { library: 'configparser', allowsRepeats: false, allowsByteOrderMark: false };

/**
 * The text of a file with some spans added at its end. Absent if the added sections, or the file's own, would then be
 * read differently.
 */
export function withSpansAdded(existing: string, tree: IniTree, spans: Span[]): Spliced | undefined {
  const { text } = tree.source;
  const lineEnd = /\r?\n/.exec(existing || text)?.[0] ?? '\n';
  const all = text.split(/\r?\n/);
  const paragraphs = spans.map(
    (span) =>
      linesOfSpan(span)
        .map(({ number }) => all[number - 1])
        .join(lineEnd)
        .trimEnd() + lineEnd,
  );
  const start =
    existing.trim() === ''
      ? ''
      : existing + (existing.endsWith('\n') ? '' : lineEnd) + (/\n\r?\n$/.test(existing) ? '' : lineEnd);
  const result = start + paragraphs.join(lineEnd);
  const [before, after] = [existing, result].map(
    (it) => unlessRefused(() => readIni(it, READER, ''))?.sections,
  );
  if (!before || !after) return undefined;
  const wanted = [...before, ...spans.map(({ section }) => section)];
  const sharesDefaults = before.length > 0 && wanted.some(({ name }) => name === DEFAULT);
  if (sharesDefaults || contentOf(after) !== contentOf(wanted)) return undefined;
  const kept = start === '' ? 0 : existing.trimEnd().split('\n').length;
  return { text: result, oldLines: result.split('\n').map((_, index) => (index < kept ? index + 1 : 0)) };
}

function contentOf(sections: IniSection[]): string {
  return JSON.stringify(
    sections.map((section) => [section.name, optionsOf(section).map(({ name, value }) => [name, value])]),
  );
}
