import { groupBy } from '../groups';
import type { Reference, Report } from '../run/report';
import { plural, someOf } from '../words';
import { clip, showLine, showPath, showPlace } from './show-diagnostic';
import type { View } from './view';

const MOST_PLACES = 3;

/** For --verbose: the mentions that are renamed, those that could be, and those that are left and need no attention. */
export function showMentionLists({ references, mode }: Report, { verbose }: View): string {
  if (!verbose) return '';
  const block = (status: Reference['status'], title: string): string => {
    const chosen = references.filter((reference) => reference.status === status);
    const firstOfLines = [...groupBy(chosen, showPlace).values()].map(([first]) => first as Reference);
    const lines = firstOfLines.map((it) => showLine({ ...it, sourceLine: it.newLine ?? it.sourceLine }));
    return lines.length > 0 ? `${title} ${plural(lines.length, 'line')}:\n${lines.join('')}` : '';
  };
  const quiet = references.filter(
    (it) => it.status === 'kept' && (it.class === 'leave' || it.class === 'rename'),
  );
  const left = [...groupBy(quiet, ({ reason }) => reason)].map(([reason, group]) => {
    const files = [...new Set(group.map(({ file }) => showPath(file)))].join(', ');
    return `Left ${plural(group.length, 'mention')} in ${files} unchanged, because ${reason}.\n`;
  });
  return [
    block('updated', mode === 'dry-run' ? 'Would update' : 'Updated'),
    block('found', '--update-references would rename the INI in'),
    ...left,
  ].join('');
}

/** Prose that a person has to rewrite. It is not out of date until the run renames or deletes something. */
export function showForReview({ references, files }: Report, { verbose }: View): string {
  const isDue =
    files.some(({ iniDeleted, sectionsRemoved }) => iniDeleted || sectionsRemoved) ||
    references.some(({ status }) => status === 'updated');
  const toReview = isDue || verbose ? references.filter((it) => it.class === 'review') : [];
  const lines = [...groupBy(toReview, ({ reason }) => reason)].map(([reason, group]) => {
    const places = [...new Set(group.map(showPlace))];
    const where = someOf(places, verbose ? Infinity : MOST_PLACES);
    return `Not renamed in ${where}: ${clip(`${reason}. ${group[0]?.remedy}`)}\n`;
  });
  return lines.join('');
}
