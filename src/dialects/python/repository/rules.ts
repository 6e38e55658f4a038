import type { MentionContext, MentionRule } from '../../../survey/rule';
import type { SurveyRules } from '../../../survey/survey';
import { INI_FILES, PYPROJECT, pyprojectBeside } from '../file-names';
import { copiedOntoConfig } from './copies';
import { flagBefore } from './flags';

export const SEARCH_PATTERNS = [
  String.raw`\bini\b`,
  String.raw`(?:setup|\.isort)\.cfg`,
  String.raw`\.coveragerc`,
];
export const TOOL_FLAG = 'handed-to-tool';
export const INI_ONLY_FLAG = 'ini-only-flag';

const FILE_LIST_KEY = /(include|exclude|ignore|skip|omit|files|sdist)[\w-]*["']?\s*=[^=]*$/i;
const LEAVING_OUT_BEFORE = /\b(exclude|excludes|prune|ignore)\b["']?(?:[^:=]*|\s*[:=][^:=]*)$/;

/** A rename there would have pyproject.toml left out, which a build needs. */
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

const files: MentionRule[] = [
  {
    rule: INI_ONLY_FLAG,
    class: 'obstacle',
    reason: 'this flag takes only an INI',
    remedy: `Use --mypy-pyproject-toml-file=${PYPROJECT} in its place, with a release of pytest-mypy-plugins that has it.`,
    applies: ({ source, offset, name, region }) =>
      region.kind !== 'prose' && flagBefore(source.text, offset, name)?.takesOnlyIni === true,
  },
  {
    rule: TOOL_FLAG,
    class: 'rename',
    reason: 'the file is handed to its tool',
    applies: ({ source, offset, name, isPattern }) => {
      const flag = isPattern ? undefined : flagBefore(source.text, offset, name);
      return flag?.tool !== undefined && !flag.takesOnlyIni;
    },
  },
  {
    rule: 'left-out',
    class: 'leave',
    reason: `it keeps the INI out of something, and ${PYPROJECT} must not be kept out`,
    applies: (context) => context.region.kind !== 'prose' && isLeftOut(context),
  },
  {
    rule: 'package-list',
    class: 'leave',
    reason: 'it only lists files for a package or a tool, which does without a missing one',
    applies: ({ source, region, offset, isPattern }) =>
      region.kind !== 'prose' &&
      ((isPattern && source.name === 'MANIFEST.in') ||
        ([PYPROJECT, ...INI_FILES].includes(source.name) && FILE_LIST_KEY.test(source.before(offset)))),
  },
];

export const surveyRules: SurveyRules = {
  searchPatterns: SEARCH_PATTERNS,
  outputOf: pyprojectBeside,
  sharesOutput: true,
  keepsPatternsInProject: true,
  files,
  uses: [copiedOntoConfig],
};
