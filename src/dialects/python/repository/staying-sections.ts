import { note } from '../../../diagnostics/diagnostic';
import { groupBy } from '../../../groups';
import type { Diagnostic } from '../../../types';
import { someOf } from '../../../words';
import type { FileMove } from '../rewrite/migrate-folder';
import { movedSpansOf } from '../rewrite/spans';
import { whySectionStays } from '../rewrite/unread-sections';
import { DEFAULT } from '../tools/ini-readers';
import type { Toolset } from '../tools/tool';
import type { Part } from '../verify/parts';

const MOST_SECTIONS = 6;

/** One note for a whole run, on the sections that stay in shared files. */
export function stayingSectionsNote(moves: FileMove[], tools: Toolset): Diagnostic[] {
  const names = moves.flatMap(({ parts }) => {
    const moved = new Set(parts.flatMap(movedSpansOf).map(({ section }) => section.name));
    return (parts[0] as Part).tree.sections
      .map(({ name }) => name)
      .filter((name) => !moved.has(name) && name !== DEFAULT);
  });
  const lines = [...groupBy(new Set(names), (name) => whySectionStays(name, tools).reason)].map(
    ([reason, group]) =>
      `${someOf(
        group.map((name) => `[${name}]`),
        MOST_SECTIONS,
      )}: ${reason}.`,
  );
  return lines.length > 0
    ? [note('sections-stay', 'these sections stay where they are', lines.join('\n'))]
    : [];
}
