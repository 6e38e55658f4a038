// Moves sections, byte for byte, out of a shared file that must go, into the INI files of their own programs.
import { unlessRefused } from '../../../diagnostics/diagnostic';
import { printLine } from '../../../ini/lines';
import { type IniSection, type IniTree, linesOf, optionsOf } from '../../../ini/tree';
import type { EditedText } from '../../../toml/editor';
import { DEFAULT, type IniReader, readIni } from '../tools/ini-readers';
import { linesOfSpan, spansOf, type Span } from '../tools/spans';

const READER: IniReader = {
  usualHeader: '[name]',
  library: 'configparser',
  allowsRepeats: false,
  allowsByteOrderMark: false,
};

/**
 * The text of a file with some spans added at its end. Absent if the added sections, or the file's own, would then be
 * read differently.
 */
export function withSpansAdded(existing: string, tree: IniTree, spans: Span[]): EditedText | undefined {
  const lineEnd = /\r?\n/.exec(existing || tree.source.text)?.[0] ?? '\n';
  const paragraphs = paragraphsOf(tree, spans, lineEnd);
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

/** The reverse of `withSpansAdded`: the text without the spans of `tree` that it ends with. */
export function withoutSpansAdded(text: string, tree: IniTree): string {
  const lineEnd = /\r?\n/.exec(text)?.[0] ?? '\n';
  const paragraphs = paragraphsOf(tree, spansOf(tree).spans, lineEnd);
  for (let rest = text, gap = ''; ; gap = lineEnd) {
    const last = paragraphs.find((it) => rest.endsWith(it + gap));
    if (last === undefined) return rest;
    rest = rest.slice(0, -(last + gap).length);
  }
}

function paragraphsOf(tree: IniTree, spans: Span[], lineEnd: string): string[] {
  const lines = linesOf(tree).map((line) => printLine(line).replace(/\r?\n$|\r$/, ''));
  return spans.map(
    (span) =>
      linesOfSpan(span)
        .map(({ number }) => lines[number - 1])
        .join(lineEnd)
        .trimEnd() + lineEnd,
  );
}

function contentOf(sections: IniSection[]): string {
  return JSON.stringify(
    sections.map((section) => [section.name, optionsOf(section).map(({ name, value }) => [name, value])]),
  );
}
