import { groupBy } from '../groups';
import type { Reference, Report } from '../run/report';
import { plural, someOf } from '../words';
import { showLine, showPath } from './show-diagnostic';

const MOST_LINES = 10;
const MOST_PLACES = 8;
const MOST_FILES = 3;

/** The mentions that are renamed, or could be. Those that do something come before prose. */
export function showRenames({ references, mode }: Report): string {
  const block = (status: Reference['status'], title: (count: string) => string): string => {
    const chosen = references
      .filter((reference) => reference.status === status)
      .sort((a, b) => Number(a.rule === 'prose') - Number(b.rule === 'prose'));
    const byLine = new Map(chosen.toReversed().map((it) => [`${it.file}:${it.line}`, it]));
    const lines = chosen.filter((it) => byLine.get(`${it.file}:${it.line}`) === it);
    const shown = lines
      .slice(0, MOST_LINES)
      .map((it) => showLine(it.file, it.line, it.newLine ?? it.sourceLine, it.column));
    return lines.length > 0
      ? `${title(plural(lines.length, 'line'))}:\n${shown.join('')}${more(lines.length - MOST_LINES)}`
      : '';
  };
  return (
    block('updated', (count) => `${mode === 'dry-run' ? 'Would update' : 'Updated'} ${count}`) +
    block('found', (count) => `--update-references would rename the INI in ${count}`)
  );
}

/** Prose that a person has to rewrite, a line for each file. */
export function showForReview({ references }: Report): string {
  const groups = groupBy(
    references.filter((it) => it.class === 'review'),
    ({ reason }) => reason,
  );
  const blocks = [...groups].map(([reason, group]) => {
    const files = [...groupBy(group, ({ file }) => file)].map(([file, inFile]) => {
      return `  ${showPath(file)}:${[...new Set(inFile.map(({ line }) => line))].join(', ')}\n`;
    });
    const title = `${plural(group.length, 'mention')} for you to rename: ${reason}. ${group[0]?.remedy}`;
    return `${title}\n${files.slice(0, MOST_PLACES).join('')}${more(files.length - MOST_PLACES, 'more file')}`;
  });
  return blocks.join('');
}

/** A count of the mentions that are left as they are and need no attention. */
export function showCounts({ references }: Report): string {
  const quiet = references.filter(
    (it) => it.status === 'kept' && (it.class === 'leave' || it.class === 'rename'),
  );
  const lines = [...groupBy(quiet, ({ reason }) => reason)].map(([reason, group]) => {
    const files = someOf([...new Set(group.map(({ file }) => showPath(file)))], MOST_FILES);
    return `Left ${plural(group.length, 'mention')} in ${files} unchanged, because ${reason}.\n`;
  });
  return lines.join('');
}

export function more(count: number, noun?: string): string {
  return count > 0 ? `  and ${noun ? plural(count, noun) : `${count} more`}, which --json lists\n` : '';
}
