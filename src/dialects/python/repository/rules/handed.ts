// The rules for a file that a flag or a variable hands to one of the tools.
import { dirname } from 'node:path';
import { FILE_STAYS } from '../../../../survey/rules';
import { PYPROJECT } from '../../file-names';
import { ALL_TOOLS } from '../../tools';
import type { MoveContext, MoveRule } from './context';
import { ABOUT_MOVED } from './staying';

/** Matches the text before a file name that has no folder, or only `./`. */
const IN_SAME_FOLDER = /[=\s"'](\.\/)?$/;

/** Whether the tool that is handed the file would find all of the same settings in the TOML. */
function findsSame({ flag, moves }: MoveContext): boolean {
  const tool = flag?.tool;
  return (
    tool !== undefined &&
    moves.every(({ tools, toolsWithMore }) => tools.includes(tool) && !toolsWithMore.includes(tool))
  );
}

/**
 * Whether the writer has renamed this mention already, as it does for a plugin's flag that names a file of the same
 * folder.
 */
export function isRenamedByRewriter(context: MoveContext): boolean {
  const { source, inis, head } = context.mention;
  return (
    !context.isInCommand &&
    context.flag?.tool?.flags.inPlugin !== undefined &&
    findsSame(context) &&
    inis.every((ini) => dirname(ini) === dirname(source.file.path)) &&
    IN_SAME_FOLDER.test(head)
  );
}

export const handedRules: MoveRule[] = [
  {
    ...FILE_STAYS,
    applies: ({ flag, moves, allStay }) =>
      allStay && flag?.tool !== undefined && !moves.some(({ tools }) => tools.some((it) => it === flag.tool)),
  },
  {
    ...ABOUT_MOVED,
    applies: (context) => context.isProse && context.flag?.tool !== undefined && !findsSame(context),
  },
  {
    rule: 'handed-to-other',
    class: 'obstacle',
    reason: `the tool is handed this file, and would not find the same settings in ${PYPROJECT}`,
    remedy: 'Check which settings it needs, and change the flag by hand.',
    // A mention inside a value that moves must not be renamed, or the proof of that value would fail.
    applies: (context) =>
      context.flag?.tool !== undefined &&
      (!findsSame(context) || (context.isOnMovedLine && !context.flag.takesOnlyIni)),
  },
  ...ALL_TOOLS.flatMap((tool): MoveRule | [] =>
    tool.flags.iniOnly
      ? {
          rule: 'ini-only-flag',
          class: 'obstacle',
          reason: 'this flag takes only an INI',
          remedy: tool.flags.iniOnly.remedy,
          applies: ({ flag, isProse }) => !isProse && flag?.tool === tool && flag.takesOnlyIni,
        }
      : [],
  ),
  {
    rule: 'handed-to-tool',
    class: 'rename',
    reason: 'the file is handed to its tool',
    applies: ({ flag, mention }) => !mention.isPattern && flag?.tool !== undefined && !flag.takesOnlyIni,
  },
];
