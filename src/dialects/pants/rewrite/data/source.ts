import { Lexer } from '../../python/lexer';
import { parseEdits, type Edits } from '../../python/parse';
import { attempt, NoValue } from '../../python/values';
import { expandIni } from '../../resolve/from-ini';
import { sourceOf, type Subject } from '../subject';

/** Starts a string that stands for a reference outside all quotes. */
export const REFERENCE = '\udc21';
/** Stands for the `%` of a literal `%(name)s`, which TOML would take for a placeholder. */
export const PERCENT = '\udc20';

/** Which references are replaced by what they refer to: only those that must be, those outside quotes, or all. */
export type Inlining = 'needed' | 'bare' | 'all';

/** An option's value as data, with placeholders left in its strings. */
export interface Data extends Edits {
  /** What was parsed. It has the lines of the option. */
  source: string;
  /** Whether it holds the members of another option. */
  isSpliced: boolean;
}

export function dataOf(subject: Subject, inlining: Inlining): Data | undefined {
  // Pants 2 evaluates nothing, so no reference can be an operand.
  const { value } = subject.option;
  const keepsBare = inlining === 'needed' && value.includes('%(') && !isExpression(value);
  const reader = new SourceReader(subject, keepsBare, inlining === 'all');
  const source = reader.translate(sourceOf(subject.option), true);
  const edits = attempt(() => parseEdits(source));
  if (edits instanceof NoValue) return undefined;
  return { parts: edits.parts, spans: edits.spans, source, isSpliced: reader.isSpliced };
}

/** Whether a text has a `+` between two values, or a method. */
export function isExpression(text: string): boolean {
  if (!text.includes('+', 1) && !text.includes('.join')) return false;
  let previous = '';
  for (const token = new Lexer(text); !token.is('end'); token.next()) {
    if (token.is('comment') || token.is('newline')) continue;
    if (token.text === 'join' || (token.text === '+' && !/^[,:[({]?$/.test(previous))) return true;
    previous = token.text;
  }
  return false;
}

class SourceReader {
  isSpliced = false;
  private readonly subject: Subject;
  private readonly keepsBare: boolean;
  private readonly inlinesAll: boolean;

  constructor(subject: Subject, keepsBare: boolean, inlinesAll: boolean) {
    this.subject = subject;
    this.keepsBare = keepsBare;
    this.inlinesAll = inlinesAll;
  }

  /** What is spliced in loses its comments, which stay where it is defined, and its line breaks. */
  translate(template: string, isOwn: boolean): string {
    if (isOwn && !template.includes('%')) return template;
    let source = '';
    let copied = 0;
    for (const token = new Lexer(template); ; token.next()) {
      if (!token.is('string') && !token.is('comment') && !token.is('end')) continue;
      const code = template.slice(copied, token.start);
      source += this.translateCode(isOwn ? code : code.replaceAll('\n', ' '));
      if (token.is('end')) return source;
      if (token.is('string')) source += this.subject.references.inString(token.text, this.inlinesAll);
      else if (isOwn) source += token.text;
      copied = token.end;
    }
  }

  private translateCode(code: string): string {
    const { references } = this.subject;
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
