import type { Rule, Spot } from '../rule';

const SAMPLE =
  /^[ \t#;*>/]*\[[\w.-]+\][ \t]*\r?\n(?:[ \t#;*>/]*(?:[#;].*|\.\.\.)?\r?\n){0,12}[ \t#;*>/]*[\w.[\]-]+ ?[:=]|^[ \t]*(?:(?:```|~~~) ?|:::|:language: |\.\. code(?:-block)?:: )(?:ini|cfg|dosini)\b/m;
const OPTION_IN_TEXT = /`[a-z][\w-]*: [^`\n]+`|(?:^|\n)(?: {4}|\t|```\r?\n)[ \t]*[a-z][\w.-]*: \S/;
const CONTENT_COMMAND = /\b(?:e?grep|sed|awk|crudini|configparser|ConfigParser)\b[^`]*$|[^-=\s] ?>>? ?$/;
const NEARBY = 300;

function isProse({ region }: Spot): boolean {
  return region.kind === 'prose';
}

function hasSample({ page, region, offset, end }: Spot): boolean {
  const nearby = page.text.slice(Math.max(offset - NEARBY, region.start), Math.min(end + NEARBY, region.end));
  return OPTION_IN_TEXT.test(nearby) || page.regionMatches(region, SAMPLE);
}

export const history: Rule = {
  rule: 'history',
  class: 'leave',
  reason: 'a changelog tells of the past',
  applies: ({ page }) => page.kind === 'history',
};

export const proseRules: Rule[] = [
  {
    rule: 'doctest',
    class: 'obstacle',
    reason: 'an example that is run as a test names the INI',
    remedy: 'Change the example to read the TOML.',
    applies: (spot) => isProse(spot) && spot.page.kind === 'python' && /^\s*>>> /.test(spot.head),
  },
  {
    rule: 'prose-names-both',
    class: 'review',
    reason: 'the text names the TOML too',
    remedy: 'Check that it still holds.',
    applies: (spot) => isProse(spot) && spot.namesToml,
  },
  {
    rule: 'prose-shows-ini',
    class: 'review',
    reason: 'the text shows INI syntax',
    remedy: 'Rewrite the sample as TOML, and rename the file with it.',
    applies: (spot) =>
      isProse(spot) && (hasSample(spot) || CONTENT_COMMAND.test(spot.head.replace(/<\w+>$/, ''))),
  },
  {
    rule: 'prose-pattern',
    class: 'review',
    reason: 'the text has a pattern for INI files',
    remedy: 'Check that it still holds.',
    applies: (spot) => isProse(spot) && spot.isPattern,
  },
  { rule: 'prose', class: 'rename', reason: 'it is prose or a comment', applies: isProse },
];
