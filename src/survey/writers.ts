import type { Checkout } from '../files/checkout';
import type { Checkouts } from '../files/checkouts';
import { tomlPathOf } from '../files/paired-paths';
import type { Mention } from './mention';
import type { MentionRule } from './rule';
import { WRITES_CONTENT } from './rules/content';
import { Survey } from './survey';

const WRITING_CODE =
  /["'][wa]\+?[bt]?["']|\.write\w*\(|WriteFile|FileWriter|FileOutputStream|put_contents|(Set|Add)-Content/;

const inJavaScript: MentionRule = {
  rule: 'javascript',
  class: 'leave',
  reason: 'the codemod reads these itself',
  applies: ({ source }) => /\.([cm]?[jt]s|[jt]sx)$/.test(source.name),
};

/** A program need not write the file on the line that names it. */
const inWritingProgram: MentionRule = {
  rule: WRITES_CONTENT,
  class: 'obstacle',
  reason: 'the program names it, and writes files',
  applies: ({ source, region }) =>
    region.kind === 'string' && /^(python|curly|hashed)$/.test(source.kind) && WRITING_CODE.test(source.text),
};

/** A place outside JavaScript that may write an INI. */
export function findWriter(checkout: Checkout, checkouts: Checkouts, ini: string): Mention | undefined {
  const rules = {
    searchPatterns: [String.raw`\bini\b`],
    outputOf: tomlPathOf,
    files: [inJavaScript, inWritingProgram],
    uses: [],
  };
  return new Survey(checkout, checkouts, [ini], rules).mentions().find(({ rule }) => rule === WRITES_CONTENT);
}
