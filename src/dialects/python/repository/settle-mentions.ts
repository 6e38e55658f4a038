import { basename, dirname } from 'node:path';
import { linesOf, optionsOf } from '../../../ini/tree';
import type { Mention } from '../../../survey/mention';
import type { Classification } from '../../../survey/rule';
import { escapeRegExp } from '../../../words';
import { INI_FILES, PYPROJECT, SHARED_FILES } from '../file-names';
import type { FileMove } from '../rewrite/migrate-folder';
import { emptiesFile, linesOfSpan, movedSpansOf } from '../rewrite/spans';
import { coverage, COVERAGE_SECTIONS } from '../tools/coverage';
import type { Tool } from '../tools/tool';
import type { Part } from '../verify/parts';
import { copiedOntoConfig } from './copies';
import { flagBefore, type HandingFlag } from './flags';
import { TOOL_FLAG } from './rules';

/** What a run does with one INI, as far as its mentions depend on that. */
export interface Fate {
  isDeleted: boolean;
  tools: Tool[];
  /** The lines that move, and the names of the sections and options on them. */
  lines: Set<number>;
  sections: string[];
  options: string[];
  /** Whether it has a section such as `[run]`, which coverage.py reads only when it is handed the file. */
  hasBareCoverageSection: boolean;
}

const BY_HAND = `Name ${PYPROJECT} there if it needs the settings that move.`;

const FILE_STAYS: Classification = {
  rule: 'file-stays',
  class: 'leave',
  reason: 'the file stays, with its other sections',
};
const IN_A_VALUE: Classification = {
  rule: 'in-a-value',
  class: 'leave',
  reason: 'it is in a value, which must stay as the INI has it',
};
const IN_A_CONFIG: Classification = {
  rule: 'config-comment',
  class: 'review',
  reason: 'it is in a comment of a config, and those are kept as they are',
  remedy: 'Check that it still holds.',
};
const ABOUT_MOVED: Classification = {
  rule: 'prose-about-moved',
  class: 'review',
  reason: 'the text may be about the sections that move',
  remedy: 'Check that it still holds.',
};
const SEVERAL_NAMES: Classification = {
  rule: 'prose-names-both',
  class: 'review',
  reason: 'the line names another config file too',
  remedy: 'Check that it still holds.',
};
const OTHER_PATTERN: Classification = {
  rule: 'pattern',
  class: 'review',
  reason: `a pattern matches the INI, and not ${PYPROJECT}`,
  remedy: 'Check whether that matters.',
};
const UNSEEN_TOOL: Classification = {
  rule: 'handed-to-unknown',
  class: 'obstacle',
  reason: 'the file is handed to a program that may need the sections that move',
  remedy: BY_HAND,
};
const OTHER_SECTIONS: Classification = {
  rule: 'handed-to-other',
  class: 'obstacle',
  reason: `the tool is handed this file, and would not find the same settings in ${PYPROJECT}`,
  remedy: 'Check which settings it needs, and change the flag by hand.',
};
const READS_MOVED: Classification = {
  rule: 'reads-content',
  class: 'obstacle',
  reason: 'it seems to use a section that moves',
  remedy: `Make it read ${PYPROJECT}.`,
};
const COPIED_ALONE: Classification = {
  rule: 'copied-alone',
  class: 'obstacle',
  reason: `the file is copied without ${PYPROJECT}, so the copy would lack the settings that move`,
  remedy: `Copy ${PYPROJECT} with it.`,
};
const MOVED_AWAY: Classification = {
  rule: 'moved-away',
  class: 'obstacle',
  reason: `the file is moved or replaced, which would be another matter for ${PYPROJECT}`,
  remedy: 'Change this by hand.',
};

/** Before a file name that has no folder, or only `./`. */
const IN_SAME_FOLDER = /[=\s"'](\.\/)?$/;
const COPIES_OR_READS = /\b(COPY|ADD|cp|rsync|scp|glob|read\w*|open)\b/;
const ANY_TOOL_FLAG = /--(config-file|rcfile|cov-config|settings)|pytest .*-c /;
const CONFIG_NAMES = new RegExp([PYPROJECT, ...INI_FILES].map(escapeRegExp).join('|'), 'g');

/**
 * The rules of the survey take it that a file goes, and that its TOML is a file of its own. This corrects them for a
 * file that stays, and for a pyproject.toml that holds much else. It gives nothing for a mention that moves with its line.
 */
export function settleMention(
  mention: Mention,
  fateOf: (path: string) => Fate | undefined,
): Mention | undefined {
  const { file, offset, name, isProse, line } = mention;
  const fates = mention.inis.flatMap((ini) => fateOf(ini) ?? []);
  const flag = flagBefore(file.text, offset, name);
  const allStay = fates.every(({ isDeleted }) => !isDeleted);
  const movesWithLine = fateOf(file.path)?.lines.has(line) === true;
  const as = (classification: Classification | undefined): Mention =>
    classification ? { ...mention, remedy: undefined, ...classification } : mention;

  if (mention.rule === 'history') return mention;
  if (movesWithLine && (isProse || isRenamedByRewriter(mention, flag, fates))) return undefined;
  if (isProse && [PYPROJECT, ...INI_FILES].includes(basename(file.path)))
    return as(allStay ? FILE_STAYS : IN_A_CONFIG);
  if (flag?.tool) return as(forToolFlag(mention, flag.tool, fates, movesWithLine));
  if (movesWithLine) return as(IN_A_VALUE);
  if (allStay) return mention.class === 'leave' ? mention : as(forStayingFile(mention, flag, fates));
  return as(forDeletedFile(mention, fates));
}

/** The rewriter renames `--cov-config` in the table that it writes, where that names a file of the same folder. */
function isRenamedByRewriter(
  { file, offset, inis }: Mention,
  flag: HandingFlag | undefined,
  fates: Fate[],
): boolean {
  return (
    flag?.tool === coverage &&
    fates.every((it) => it.tools.includes(coverage) && !it.hasBareCoverageSection) &&
    inis.every((ini) => dirname(ini) === dirname(file.path)) &&
    IN_SAME_FOLDER.test(file.text.slice(Math.max(offset - 3, 0), offset))
  );
}

/** Nothing where the survey's own class holds. */
function forToolFlag(
  { isProse, rule }: Mention,
  tool: Tool,
  fates: Fate[],
  movesWithLine: boolean,
): Classification | undefined {
  const moved = fates.filter(({ tools }) => tools.includes(tool));
  if (moved.length === 0 && fates.every(({ isDeleted }) => !isDeleted)) return FILE_STAYS;
  if (moved.length < fates.length || (tool === coverage && moved.some((it) => it.hasBareCoverageSection)))
    return isProse ? ABOUT_MOVED : OTHER_SECTIONS;
  // A value that moves must stay as it is, or its proof would fail.
  return movesWithLine && rule === TOOL_FLAG ? OTHER_SECTIONS : undefined;
}

/** Nothing where the survey's own class holds. */
function forDeletedFile(
  { class: mentionClass, rule, isProse, sourceLine }: Mention,
  fates: Fate[],
): Classification | undefined {
  if (mentionClass === 'rename' && fates.some(({ isDeleted }) => !isDeleted))
    return isProse ? ABOUT_MOVED : UNSEEN_TOOL;
  if (rule === 'prose' && (sourceLine.match(CONFIG_NAMES)?.length ?? 0) > 1) return SEVERAL_NAMES;
  if (rule === 'copied' && /\bmv\b/.test(sourceLine)) return MOVED_AWAY;
  return rule === 'pattern' && !COPIES_OR_READS.test(sourceLine) ? OTHER_PATTERN : undefined;
}

function forStayingFile(
  { file, isProse, rule, sourceLine }: Mention,
  flag: HandingFlag | undefined,
  fates: Fate[],
): Classification {
  const wordsOf = (key: 'sections' | 'options'): string =>
    fates
      .flatMap((fate) => fate[key])
      .map(escapeRegExp)
      .join('|') || '(?!)';
  const section = new RegExp(String.raw`["'[](${wordsOf('sections')})\\?["'\]]`);
  const option = new RegExp(String.raw`(?<![\w-])(${wordsOf('options')})(?![\w-])`);
  const namesTool = fates.some(({ tools }) =>
    tools.some((tool) => sourceLine.toLowerCase().includes(tool.packageName)),
  );
  if (isProse) return namesTool || section.test(sourceLine) ? ABOUT_MOVED : FILE_STAYS;
  if (flag) return flag.isForOtherProgram ? FILE_STAYS : UNSEEN_TOOL;
  if (rule === copiedOntoConfig.rule) return copiedOntoConfig;
  if (rule === 'copied') return file.text.includes(PYPROJECT) ? FILE_STAYS : COPIED_ALONE;
  const isParsed = /configparser|iniconfig/i.test(file.text) && section.test(file.text);
  const isSearched = /content$/.test(rule) && (section.test(sourceLine) || option.test(sourceLine));
  if (isParsed || isSearched) return READS_MOVED;
  // A variable that holds the name may reach a tool's flag on another line.
  return /variable/.test(rule) && ANY_TOOL_FLAG.test(file.text) ? UNSEEN_TOOL : FILE_STAYS;
}

export function fateOfMove({ parts, fileName }: FileMove): Fate {
  const spans = parts.flatMap(movedSpansOf);
  const isDeleted = emptiesFile(parts);
  const tree = (parts[0] as Part).tree;
  return {
    isDeleted,
    tools: parts.map(({ tool }) => tool),
    lines: new Set((isDeleted ? linesOf(tree) : spans.flatMap(linesOfSpan)).map(({ number }) => number)),
    sections: spans.map(({ section }) => section.name),
    options: spans.flatMap(({ section }) => optionsOf(section).map(({ name }) => name)),
    hasBareCoverageSection:
      SHARED_FILES.includes(fileName) && tree.sections.some(({ name }) => COVERAGE_SECTIONS.includes(name)),
  };
}
