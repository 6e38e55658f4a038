import type { MentionRule, Classification } from '../rule';
import { bytesRules } from './bytes';
import { contentRules } from './content';
import { copied } from './copies';
import { filtered, harmlessList, label, listed } from './lists';
import { history, proseRules } from './prose';
import { followedVariable } from './variable';

const ASSIGNMENT_BEFORE = /\b[A-Za-z_]\w* ?[:?]?= ?\S*$|^ENV /;

/** The rules that a dialect adds. */
export interface DialectRules {
  /** The rules for whole files that the dialect knows, such as a launcher. */
  files: MentionRule[];
  /** The rules for the ways in which the dialect's programs are given a config. */
  uses: MentionRule[];
}

const CHANGE_BY_HAND = 'Check what uses it, and name the TOML there if that can read TOML.';

const pattern: MentionRule = {
  rule: 'pattern',
  class: 'obstacle',
  reason: 'a pattern or a built name matches the INI, and not the TOML',
  remedy: 'Make it match the TOML.',
  applies: ({ isPattern }) => isPattern,
};

const namesBoth: MentionRule = {
  rule: 'names-both',
  class: 'obstacle',
  reason: 'the file names both the INI and the TOML, so it tells them apart',
  remedy: 'Take the INI out of it.',
  applies: ({ namesToml }) => namesToml,
};

export const unseenVariable: MentionRule = {
  rule: 'variable',
  class: 'obstacle',
  reason: 'it is held in a variable whose use cannot be seen',
  remedy: CHANGE_BY_HAND,
  applies: ({ source, head }) => /^(shell|make|yaml)$/.test(source.kind) && ASSIGNMENT_BEFORE.test(head),
};

const programString: MentionRule = {
  rule: 'program-string',
  class: 'obstacle',
  reason: 'it is a string in a program',
  remedy: CHANGE_BY_HAND,
  applies: ({ region }) => region.kind === 'string',
};

export const FILE_STAYS: Classification = {
  rule: 'file-stays',
  class: 'leave',
  reason: 'the file stays, with its other sections',
};

/** Whatever no rule recognises needs a person. */
export const UNRECOGNISED: Classification = {
  rule: 'unrecognised',
  class: 'obstacle',
  reason: 'this use of the INI is not known to be safe',
  remedy: CHANGE_BY_HAND,
};

/** In order: the first that applies decides. */
export function rulesWith({ files, uses }: DialectRules): MentionRule[] {
  return [
    ...[history, ...files, harmlessList, ...proseRules],
    ...[pattern, namesBoth],
    ...[filtered, ...uses, copied, ...bytesRules, listed, label, followedVariable],
    ...[...contentRules, unseenVariable, programString],
  ];
}
