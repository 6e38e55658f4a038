// The rules for a file that loses some sections and stays, such as setup.cfg. Most of its mentions are about the rest.
import type { Classification } from '../../../../survey/rule';
import { FILE_STAYS, unseenVariable } from '../../../../survey/rules';
import { contentRules } from '../../../../survey/rules/content';
import { copied } from '../../../../survey/rules/copies';
import { followedVariable } from '../../../../survey/rules/variable';
import { escapeRegExp } from '../../../../words';
import { PYPROJECT } from '../../file-names';
import { hasToolFlag } from '../flags';
import type { MoveContext, MoveRule } from './context';
import { copiedOntoConfig } from './copies';

export const ABOUT_MOVED: Classification = {
  rule: 'prose-about-moved',
  class: 'review',
  reason: 'the text may be about the sections that move',
  remedy: 'Check that it still holds.',
};

export const UNSEEN_TOOL: Classification = {
  rule: 'handed-to-unknown',
  class: 'obstacle',
  reason: 'the file is handed to a program that may need the sections that move',
  remedy: `Name ${PYPROJECT} there if it needs the settings that move.`,
};

function anyOf({ moves }: MoveContext, key: 'sections' | 'options'): string {
  return (
    moves
      .flatMap((move) => move[key])
      .map(escapeRegExp)
      .join('|') || '(?!)'
  );
}

function namesMovedSection(context: MoveContext, text: string): boolean {
  return new RegExp(String.raw`["'[](${anyOf(context, 'sections')})\\?["'\]]`).test(text);
}

function isAboutMoved(context: MoveContext): boolean {
  const { moves, line } = context;
  const namesTool = moves.some(({ tools }) =>
    tools.some(({ packageName }) => line.toLowerCase().includes(packageName)),
  );
  return namesTool || namesMovedSection(context, line);
}

function readsMoved(context: MoveContext): boolean {
  const { mention, line } = context;
  const { text } = mention.source;
  if (/configparser|iniconfig/i.test(text) && namesMovedSection(context, text)) return true;
  const option = new RegExp(String.raw`(?<![\w-])(${anyOf(context, 'options')})(?![\w-])`);
  return (
    (namesMovedSection(context, line) || option.test(line)) && contentRules.some((it) => it.applies(mention))
  );
}

const rules: MoveRule[] = [
  { ...ABOUT_MOVED, applies: (context) => context.isProse && isAboutMoved(context) },
  { ...FILE_STAYS, applies: ({ isProse, flag }) => isProse || flag?.isForOtherProgram === true },
  { ...UNSEEN_TOOL, applies: ({ flag }) => flag !== undefined },
  { ...copiedOntoConfig, applies: ({ mention }) => copiedOntoConfig.applies(mention) },
  {
    rule: 'copied-alone',
    class: 'obstacle',
    reason: `the file is copied without ${PYPROJECT}, so the copy would lack the settings that move`,
    remedy: `Copy ${PYPROJECT} with it.`,
    applies: ({ mention }) =>
      !mention.source.text.includes(PYPROJECT) && !mention.isPattern && copied.applies(mention),
  },
  {
    rule: 'reads-content',
    class: 'obstacle',
    reason: 'it seems to use a section that moves',
    remedy: `Make it read ${PYPROJECT}.`,
    applies: readsMoved,
  },
  // A variable that holds the name may reach a tool's flag on another line.
  {
    ...UNSEEN_TOOL,
    applies: ({ mention }) =>
      !mention.isPattern &&
      [unseenVariable, followedVariable].some((it) => it.applies(mention)) &&
      hasToolFlag(mention.source.text),
  },
  { ...FILE_STAYS, applies: () => true },
];

export const stayingRules = rules.map((rule): MoveRule => ({
  ...rule,
  applies: (context) => context.allStay && rule.applies(context),
}));
