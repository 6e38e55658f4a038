// Finds the INI configs that a run leaves, and says why each is left.
import { basename } from 'node:path';
import { ownerOfConfig } from '../../../files/foreign-configs';
import { groupBy } from '../../../groups';
import type { RemainingConfig } from '../../dialect';
import { SHARED_FILES } from '../file-names';
import { whySectionStays } from '../rewrite/unread-sections';
import { INI_FILES } from '../tools';
import { DEFAULT } from '../tools/ini-readers';
import type { Toolset } from '../tools/tool';

/** The files of other Python programs, each with a section that its program would have in a shared file. */
const OTHER_FILES: [name: RegExp, section: string][] = [
  [/^\.flake8$/, 'flake8'],
  [/^\.?pylintrc$/, 'pylint'],
  [
    /^(\.(pycodestyle|pydocstyle|bandit|bumpversion\.cfg|style\.yapf|importlinter|codespellrc)|alembic\.ini)$/,
    '',
  ],
];

export function mayRemain(name: string): boolean {
  return INI_FILES.includes(name) || OTHER_FILES.some(([pattern]) => pattern.test(name));
}

/** `sections` are the file's sections that the run does not move. */
export function remainingIn(
  file: string,
  sections: string[],
  isWhole: boolean,
  tools: Toolset,
): RemainingConfig[] {
  const name = basename(file);
  const other = OTHER_FILES.find(([pattern]) => pattern.test(name));
  if (other)
    return ownerOfConfig(name) || other[1] === '' ? [{ file, ...whySectionStays(other[1], tools) }] : [];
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
