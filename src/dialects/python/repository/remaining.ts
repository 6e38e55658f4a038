// Finds the INI configs that a run leaves, and says why each is left.
import { basename } from 'node:path';
import { note } from '../../../diagnostics/diagnostic';
import { groupBy } from '../../../groups';
import type { Diagnostic } from '../../../types';
import { someOf } from '../../../words';
import type { RemainingConfig } from '../../dialect';
import { SHARED_FILES } from '../file-names';
import { programOfFile, NOT_MOVED } from '../other-programs';
import type { FileMove } from '../rewrite/migrate-folder';
import { movedSpansOf } from '../rewrite/spans';
import { whySectionStays } from '../rewrite/unread-sections';
import { INI_FILES } from '../tools';
import { DEFAULT } from '../tools/ini-readers';
import type { Toolset } from '../tools/tool';
import type { Part } from '../verify/parts';

const MOST_SECTIONS = 6;

export function mayRemain(name: string): boolean {
  return INI_FILES.includes(name) || programOfFile(name) !== undefined;
}

/** `sections` are the file's sections that the run does not move. */
export function remainingIn(
  file: string,
  sections: string[],
  { isWhole, isInput }: { isWhole: boolean; isInput: boolean },
  tools: Toolset,
): RemainingConfig[] {
  const name = basename(file);
  const other = programOfFile(name);
  if (other) return [{ file, reason: other.whyItStays ?? NOT_MOVED }];
  const names = [...new Set(sections)].filter((section) => section !== DEFAULT);
  const owner = SHARED_FILES.includes(name) ? undefined : tools.all.find(({ files }) => files.includes(name));
  if (owner) return isWhole ? [{ file, ...whySectionStays('', tools, isInput, owner) }] : [];
  const byReason = [...groupBy(names, (section) => whySectionStays(section, tools, isInput).reason).values()];
  return byReason.map((group) => ({
    file,
    ...(byReason.length > 1 || !isWhole ? { sections: group } : {}),
    ...whySectionStays(group[0] as string, tools, isInput),
  }));
}

/** One note for a whole run, on the sections that stay in shared files. */
export function stayingSectionsNote(moves: FileMove[], tools: Toolset): Diagnostic[] {
  const names = moves.flatMap(({ parts }) => {
    const moved = new Set(parts.flatMap(movedSpansOf).map(({ section }) => section.name));
    const all = (parts[0] as Part).tree.sections.map(({ name }) => name);
    return all.filter((name) => !moved.has(name) && name !== DEFAULT);
  });
  const lines = [...groupBy(new Set(names), (name) => whySectionStays(name, tools).reason)].map(
    ([reason, group]) => {
      const headers = group.map((name) => `[${name}]`);
      return `${someOf(headers, MOST_SECTIONS)}: ${reason}.`;
    },
  );
  if (lines.length === 0) return [];
  return [note('sections-stay', 'these sections stay where they are', lines.join('\n'))];
}
