import type { Area } from '../files/area';
import type { Terrain } from '../files/terrain';
import type { Rule } from './rule';
import { WRITES_CONTENT } from './rules/content';
import { Survey, type Mention } from './survey';

const WRITING_CODE =
  /["'][wa]\+?[bt]?["']|\.write\w*\(|WriteFile|FileWriter|FileOutputStream|put_contents|(Set|Add)-Content/;

const inJavaScript: Rule = {
  rule: 'javascript',
  class: 'leave',
  reason: 'the codemod reads these itself',
  applies: ({ page }) => /\.([cm]?[jt]s|[jt]sx)$/.test(page.name),
};

/** A program need not write the file on the line that names it. */
const inWritingProgram: Rule = {
  rule: WRITES_CONTENT,
  class: 'obstacle',
  reason: 'the program names it, and writes files',
  applies: ({ page, region }) =>
    region.kind === 'string' && /^(python|curly|hashed)$/.test(page.kind) && WRITING_CODE.test(page.text),
};

/** A place outside JavaScript that may write an INI. */
export function findWriter(area: Area, terrain: Terrain, ini: string): Mention | undefined {
  const rules = { clue: String.raw`\bini\b`, files: [inJavaScript, inWritingProgram], uses: [] };
  return new Survey(area, terrain, [ini], rules).mentions().find(({ rule }) => rule === WRITES_CONTENT);
}
