// Finds the INI configs that a run leaves, and says why each is left.
import { basename } from 'node:path';
import { groupBy } from '../../../groups';
import type { RemainingConfig } from '../../dialect';
import { SHARED_FILES } from '../file-names';
import { programOfFile, NOT_MOVED } from '../other-programs';
import { whySectionStays } from '../rewrite/unread-sections';
import { INI_FILES } from '../tools';
import { DEFAULT } from '../tools/ini-readers';
import type { Toolset } from '../tools/tool';

export function mayRemain(name: string): boolean {
  return INI_FILES.includes(name) || programOfFile(name) !== undefined;
}

/** `sections` are the file's sections that the run does not move. */
export function remainingIn(
  file: string,
  sections: string[],
  isWhole: boolean,
  tools: Toolset,
): RemainingConfig[] {
  const name = basename(file);
  const other = programOfFile(name);
  if (other) return [{ file, reason: other.whyItStays ?? NOT_MOVED }];
  const names = [...new Set(sections)].filter((section) => section !== DEFAULT);
  const owner = SHARED_FILES.includes(name) ? undefined : tools.all.find(({ files }) => files.includes(name));
  if (owner) return isWhole ? [{ file, ...whySectionStays('', tools, owner) }] : [];
  const byReason = [...groupBy(names, (section) => whySectionStays(section, tools).reason).values()];
  return byReason.map((group) => ({
    file,
    ...(byReason.length > 1 || !isWhole ? { sections: group } : {}),
    ...whySectionStays(group[0] as string, tools),
  }));
}
