import type { Change } from '../../../../changes';
import { groupBy } from '../../../../groups';
import { foldersBefore } from '../../../../survey/file-references';
import type { Mention } from '../../../../survey/mention';
import type { SourceFile } from '../../../../survey/source-file';

const INCLUDE_LINE = /^([ \t]*include[ \t]+)([^#\r\n]*).*(?:\r?\n)?/gm;

/** Where a rename would list pyproject.toml a second time in MANIFEST.in, the INI's entry is taken out instead. */
export function withoutSecondEntries(mentions: Mention[], { name, text }: SourceFile): Mention[] {
  if (name !== 'MANIFEST.in') return mentions;
  const renames = mentions.filter((it) => it.class === 'rename' && !it.isProse);
  const byStart = new Map(renames.map((it) => [it.offset - foldersBefore(text, it.offset).length, it]));
  const entries = [...text.matchAll(INCLUDE_LINE)].flatMap((line) => {
    const [, keyword = '', list = ''] = line;
    return [...list.matchAll(/\S+/g)].map(({ 0: path, index }) => ({
      path,
      start: line.index + keyword.length + index,
      line,
    }));
  });
  const listed = new Set(entries.map(({ path }) => path.replace(/^\.\//, '')));
  const repeats = new Set(
    entries.filter(({ path, start }) => {
      const mention = byStart.get(start);
      const renamed = mention && (path.slice(0, -mention.name.length) + mention.newName).replace(/^\.\//, '');
      return renamed !== undefined && (listed.has(renamed) || !listed.add(renamed));
    }),
  );
  const changes = new Map<Mention | undefined, Change>();
  for (const [line, onLine] of groupBy(entries, (entry) => entry.line)) {
    const isEmptied = onLine.every((entry) => repeats.has(entry));
    for (const [index, { path, start }] of onLine.filter((entry) => repeats.has(entry)).entries()) {
      // The first entry of an emptied line takes the whole line with it, apart from a comment.
      const length = line[0].includes('#') ? line[0].indexOf('#') : line[0].length;
      const ofLine =
        index === 0 ? { offset: line.index, length } : { offset: line.index + length, length: 0 };
      const change = isEmptied ? ofLine : { offset: start - 1, length: path.length + 1 };
      changes.set(byStart.get(start), { ...change, text: '' });
    }
  }
  return mentions.map((it) => (changes.has(it) ? { ...it, change: changes.get(it) } : it));
}
