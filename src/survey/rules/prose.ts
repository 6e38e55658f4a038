import type { MentionRule, MentionContext } from '../rule';

const SAMPLE =
  /^[ \t#;*>/]*\[[\w.-]+\][ \t]*\r?\n(?:[ \t#;*>/]*(?:[#;].*|\.\.\.)?\r?\n){0,12}[ \t#;*>/]*[\w.[\]-]+ ?[:=]|^[ \t]*(?:(?:```|~~~) ?|:::|:language: |\.\. code(?:-block)?:: )(?:ini|cfg|dosini)\b/m;
const OPTION_IN_TEXT = /`[a-z][\w-]*: [^`\n]+`|(?:^|\n)(?: {4}|\t|```\r?\n)[ \t]*[a-z][\w.-]*: \S/;
const CONTENT_COMMAND = /\b(?:e?grep|sed|awk|crudini|configparser|ConfigParser)\b[^`]*$|[^-=\s] ?>>? ?$/;
const NEARBY = 300;

function isProse({ region }: MentionContext): boolean {
  return region.kind === 'prose';
}

function hasSample({ source, region, offset, end }: MentionContext): boolean {
  const nearby = source.text.slice(
    Math.max(offset - NEARBY, region.start),
    Math.min(end + NEARBY, region.end),
  );
  return OPTION_IN_TEXT.test(nearby) || source.regionMatches(region, SAMPLE);
}

export const history: MentionRule = {
  rule: 'history',
  class: 'leave',
  reason: 'a changelog tells of the past',
  applies: ({ source }) => source.kind === 'history',
};

export const proseRules: MentionRule[] = [
  {
    rule: 'doctest',
    class: 'obstacle',
    reason: 'an example that is run as a test names the INI',
    remedy: 'Change the example to read the TOML.',
    applies: (context) =>
      isProse(context) && context.source.kind === 'python' && /^\s*>>> /.test(context.head),
  },
  {
    rule: 'prose-names-both',
    class: 'review',
    reason: 'the text names the TOML too',
    remedy: 'Check that it still holds.',
    applies: (context) => isProse(context) && context.namesToml,
  },
  {
    rule: 'prose-shows-ini',
    class: 'review',
    reason: 'the text shows INI syntax',
    remedy: 'Rewrite the sample as TOML, and rename the file with it.',
    applies: (context) =>
      isProse(context) && (hasSample(context) || CONTENT_COMMAND.test(context.head.replace(/<\w+>$/, ''))),
  },
  {
    rule: 'prose-pattern',
    class: 'review',
    reason: 'the text has a pattern for INI files',
    remedy: 'Check that it still holds.',
    applies: (context) => isProse(context) && context.isPattern,
  },
  { rule: 'prose', class: 'rename', reason: 'it is prose or a comment', applies: isProse },
];
