import type { MentionContext, MentionRule } from '../../../../survey/rule';
import { FILE_STAYS } from '../../../../survey/rules';
import { copied } from '../../../../survey/rules/copies';
import { harmlessList } from '../../../../survey/rules/lists';
import { proseRules } from '../../../../survey/rules/prose';
import type { SurveyRules } from '../../../../survey/survey';
import { escapeRegExp } from '../../../../words';
import { PYPROJECT } from '../../file-names';
import { INI_FILES, OUTPUT_FILES, outputOf } from '../../tools';
import { flagBefore, SEARCH_PATTERNS } from '../flags';
import { type FactsOf, type MoveContext, moveContextOf, type MoveRule } from './context';
import { copiedOntoConfig } from './copies';
import { hasOwnOutput, destinationRules, isRenamedInCommand, withNewNames } from './destinations';
import { handedRules, isRenamedByRewriter } from './handed';
import { withoutSecondEntries } from './manifest';
import { readerRules } from './readers';
import { ABOUT_MOVED, stayingRules, UNSEEN_TOOL } from './staying';

const CONFIG_FILES = [...OUTPUT_FILES, ...INI_FILES];
const CONFIG_NAMES = new RegExp(CONFIG_FILES.map(escapeRegExp).join('|'), 'g');
const FILE_LIST_KEY = /(include|exclude|ignore|skip|omit|files|sdist)[\w-]*["']?\s*=[^=]*$/i;
const LEAVING_OUT_BEFORE = /\b(exclude|excludes|prune|ignore)\b["']?(?:[^:=]*|\s*[:=][^:=]*)$/;
const COPIES_OR_READS = /\b(COPY|ADD|cp|rsync|scp|glob|read\w*|open)\b/;

/** Renaming the INI in a list of excluded files would exclude pyproject.toml, and a build needs that file. */
function isLeftOut({ source, head, tail, offset }: MentionContext): boolean {
  if (source.name === '.gitattributes') return tail.includes('export-ignore');
  if (source.kind === 'list')
    return /^\s*[\w-]*exclude\s/.test(head) || (source.name.endsWith('ignore') && !/^\s*!/.test(head));
  return (
    /^(yaml|json)$/.test(source.kind) &&
    LEAVING_OUT_BEFORE.test(source.before(offset).slice(-500)) &&
    !flagBefore(source.text, offset, '')
  );
}

function isInConfig({ mention }: MoveContext): boolean {
  return CONFIG_FILES.includes(mention.source.name);
}

function isListedInConfig(context: MoveContext): boolean {
  const { source, offset } = context.mention;
  return isInConfig(context) && FILE_LIST_KEY.test(source.before(offset));
}

/** Poetry fails on one of its `packages` that is missing, and check-manifest on a file that it is not told to ignore. */
function isInExactList({ source, offset }: MentionContext): boolean {
  const lastOf = (pattern: RegExp): string => source.text.slice(0, offset).match(pattern)?.at(-1) ?? '';
  return lastOf(/^\[.*/gm).includes('check-manifest') || lastOf(/^[\w-]+(?= *=)/gm) === 'packages';
}

/** Whether a mention, outside prose, names a file that is deleted and replaced by a TOML of its own. */
function isReplaced(context: MoveContext): boolean {
  return hasOwnOutput(context) && !context.isProse && !context.mention.isPattern;
}

/** Whether the general rules would simply rename a mention in prose. */
function isPlainProse({ mention }: MoveContext): boolean {
  return proseRules.find((rule) => rule.applies(mention))?.class === 'rename';
}

const inConfigs: MoveRule[] = [
  { ...FILE_STAYS, applies: (context) => context.isProse && isInConfig(context) && context.allStay },
  {
    rule: 'config-comment',
    class: 'review',
    reason: 'it is in a comment of a config, and those are kept as they are',
    remedy: 'Check that it still holds.',
    applies: (context) => context.isProse && isInConfig(context),
  },
];

const inLists: MoveRule[] = [
  {
    rule: 'in-a-value',
    class: 'leave',
    reason: 'it is in a value, which must stay as the INI has it',
    applies: ({ isOnMovedLine }) => isOnMovedLine,
  },
  {
    rule: 'needed-in-config',
    class: 'obstacle',
    reason:
      'a build or a check needs this list to be exact, and ini2toml leaves the settings of this file as they are',
    remedy: `Put ${PYPROJECT} in its place.`,
    applies: (context) => isReplaced(context) && isListedInConfig(context) && isInExactList(context.mention),
  },
  {
    rule: 'listed-in-config',
    class: 'review',
    reason: 'it is in a list of files, and ini2toml leaves the settings of this file as they are',
    remedy: `Put ${PYPROJECT} in its place.`,
    applies: (context) => isReplaced(context) && isListedInConfig(context),
  },
  {
    rule: 'listed',
    class: 'rename',
    reason: 'it lists the file, and the TOML takes its place',
    applies: (context) =>
      isReplaced(context) && !context.mention.source.name.endsWith('gitignore') && isLeftOut(context.mention),
  },
  {
    rule: 'left-out',
    class: 'leave',
    reason: `it keeps the INI out of something, and ${PYPROJECT} must not be kept out`,
    applies: ({ isProse, mention }) => !isProse && isLeftOut(mention),
  },
  {
    rule: 'package-list',
    class: 'leave',
    reason: 'it only lists files for a package or a tool, which does without a missing one',
    applies: (context) => {
      const { source, isPattern } = context.mention;
      return !context.isProse && ((isPattern && source.name === 'MANIFEST.in') || isListedInConfig(context));
    },
  },
  { ...harmlessList, applies: ({ mention }) => harmlessList.applies(mention) },
];

/**
 * These rules overrule the general ones, which would rename the INI. That is unsafe here, since pyproject.toml holds
 * much else.
 */
const forDeletedFiles: MoveRule[] = [
  {
    ...ABOUT_MOVED,
    applies: (context) => context.moves.some(({ isDeleted }) => !isDeleted) && isPlainProse(context),
  },
  {
    ...UNSEEN_TOOL,
    applies: ({ moves, isProse, mention }) =>
      !isProse && !mention.isPattern && moves.some(({ isDeleted }) => !isDeleted),
  },
  {
    rule: 'prose-names-both',
    class: 'review',
    reason: 'the line names another config file too',
    remedy: 'Check that it still holds.',
    applies: (context) => (context.line.match(CONFIG_NAMES)?.length ?? 0) > 1 && isPlainProse(context),
  },
  {
    rule: 'suffix-list',
    class: 'leave',
    reason: 'it is one of several file suffixes, and .toml is among them',
    applies: ({ mention: { name, source, offset } }) =>
      name === '.ini' && /["']\.toml["']/.test(source.around(offset)),
  },
  {
    rule: 'pattern',
    class: 'review',
    reason: `a pattern matches the INI, and not ${PYPROJECT}`,
    remedy: 'Check whether that matters.',
    applies: ({ mention, isProse, line }) => mention.isPattern && !isProse && !COPIES_OR_READS.test(line),
  },
];

const movedAway: MentionRule = {
  rule: 'moved-away',
  class: 'obstacle',
  reason: `the file is moved or replaced, which would be another matter for ${PYPROJECT}`,
  remedy: 'Change this by hand.',
  applies: (context) => context.command?.name === 'mv' && copied.applies(context),
};

/** The rules of the python dialect, which know what moves out of each INI. */
export function surveyRulesFor(factsOf: FactsOf): SurveyRules {
  // All the rules ask about one mention in turn, so its context is worked out once.
  const contexts = new WeakMap<MentionContext, MoveContext>();
  const contextOf = (mention: MentionContext): MoveContext => {
    if (!contexts.has(mention)) contexts.set(mention, moveContextOf(mention, factsOf));
    return contexts.get(mention) as MoveContext;
  };
  const rules = [
    ...inConfigs,
    ...readerRules,
    ...destinationRules,
    ...handedRules,
    ...inLists,
    ...stayingRules,
    ...forDeletedFiles,
  ];
  return {
    searchPatterns: SEARCH_PATTERNS,
    outputOf,
    sharesOutput: true,
    keepsPatternsInProject: true,
    stays: (ini) => factsOf(ini)?.isDeleted === false,
    // A mention on a moving line needs no rule if it is in a comment, or if the conversion has renamed it.
    skips(mention) {
      const context = contextOf(mention);
      return (
        context.isOnMovedLine &&
        (context.isProse || isRenamedByRewriter(context) || isRenamedInCommand(context))
      );
    },
    files: rules.map((rule) => ({ ...rule, applies: (mention) => rule.applies(contextOf(mention)) })),
    reconcile: (mentions, source) => withoutSecondEntries(withNewNames(mentions, factsOf), source),
    uses: [copiedOntoConfig, movedAway],
  };
}
