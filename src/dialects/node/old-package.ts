import { warning } from '../../diagnostics/diagnostic';
import { isKnownBefore } from '../../files/dependency';
import type { Diagnostic } from '../../types';
import { commentIn, readLines, sourceOf, type IniLine } from './lines';

interface Change {
  /** The first release of the `ini` package that reads this syntax as the release that we use does. */
  since: string;
  before: string;
  remedy: string;
  affects(line: IniLine): boolean;
}

const CHANGES: Change[] = [
  {
    since: '4.1.0',
    before: 'takes a header with a space after it for a key, and puts its options in the section above',
    remedy: 'Remove the space',
    affects: ({ kind, content, text }) => kind === 'header' && content !== text,
  },
  {
    since: '4.1.0',
    before: 'takes a line of spaces for a key with an empty name',
    remedy: 'Remove the spaces',
    affects: ({ content, text }) => text === '' && content !== '',
  },
  {
    since: '1.3.5',
    before: 'keeps the space before this comment as part of the text',
    remedy: 'Move the comment to a line of its own',
    affects: ({ kind, name, value }) => {
      const part = (value ?? name).trim();
      return kind === 'pair' && /^\s/.test(commentIn(part));
    },
  },
];

/** The lines that a program's own release of `ini` reads otherwise than the proof does. */
export function oldPackageWarnings(iniText: string, version: string): Diagnostic[] {
  const changes = CHANGES.filter(({ since }) => isKnownBefore(version, since));
  if (changes.length === 0) return [];
  const source = sourceOf(iniText);
  return readLines(source).flatMap((line) => {
    const change = changes.find(({ affects }) => affects(line));
    if (!change) return [];
    const hint = `The TOML follows ini ${change.since} and later. ${change.remedy}, and check that the program still works.`;
    return warning(
      'old-ini-package',
      `the program has ini ${version}, which ${change.before}`,
      hint,
      source.placeAt(line.offset),
    );
  });
}
