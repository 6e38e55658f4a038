import { expandIni } from '../../../../ini/interpolation';
import { isExpression } from '../../../../python-syntax/expressions';
import { Lexer } from '../../../../python-syntax/lexer';
import { type Edits, parseEdits } from '../../../../python-syntax/parse';
import { unlessNoValue } from '../../../../python-syntax/values';
import { type OptionDraft, sourceOf } from '../option-draft';

/** Starts a string that stands for a reference outside all quotes. */
export const REFERENCE = '\udc21';

/** Which references are replaced by their values: only those that must be, also those outside quotes, or all. */
export type Inlining = 'needed' | 'bare' | 'all';

/** An option's value as data, with placeholders left in its strings. */
export interface ParsedValue extends Edits {
  /** The text that was parsed. Its lines are those of the option. */
  source: string;
  /** Whether the value holds the members of another option. */
  isSpliced: boolean;
}

export function parseValue(draft: OptionDraft, inlining: Inlining): ParsedValue | undefined {
  // Pants 2 evaluates nothing, so no reference can be an operand.
  const { value } = draft.option;
  const keepsBare = inlining === 'needed' && value.includes('%(') && !isExpression(value);
  const reader = new SourceReader(draft, keepsBare, inlining === 'all');
  const source = reader.translate(sourceOf(draft.option), true);
  const edits = unlessNoValue(() => parseEdits(source));
  return edits && { ...edits, source, isSpliced: reader.isSpliced };
}

class SourceReader {
  isSpliced = false;

  constructor(
    private readonly draft: OptionDraft,
    private readonly keepsBare: boolean,
    private readonly inlinesAll: boolean,
  ) {}

  /**
   * Text from another option (not `isOwn`) is put on one line and without its comments, which stay with that
   * option.
   */
  translate(template: string, isOwn: boolean): string {
    if (isOwn && !template.includes('%')) return template;
    let source = '';
    let copied = 0;
    for (const token = new Lexer(template); ; token.next()) {
      if (!token.is('string') && !token.is('comment') && !token.is('end')) continue;
      const code = template.slice(copied, token.start);
      source += this.translateCode(isOwn ? code : code.replaceAll('\n', ' '));
      if (token.is('end')) return source;
      if (token.is('string')) source += this.draft.references.inString(token.text, this.inlinesAll);
      else if (isOwn) source += token.text;
      copied = token.end;
    }
  }

  private translateCode(code: string): string {
    const { references } = this.draft;
    const lookUp = (name: string): string | undefined => {
      const template = references.templateOf(name);
      if (template === undefined) return undefined;
      if (this.keepsBare && references.canFollow(name)) return `'${REFERENCE}%(${name})s'`;
      this.isSpliced = true;
      return references.inlining(name, () => this.translate(template, false));
    };
    return code.includes('%') ? expandIni(code, { lookUp, fail: () => undefined }) : code;
  }
}
