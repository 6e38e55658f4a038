import { isCommentText } from '../../../ini/lines';
import { tokensOf } from '../../../python-syntax/lexer';
import { hasControl } from '../../../toml/spell';
import { safeMultiline, safeString } from '../../../toml/library-bugs/safe-spelling';
import { linesAbove, looksLikePython, type OptionDraft, type Spelling, tripleQuoted } from './option-draft';

/** A string that gives Pants the very text of the INI. Comment lines are not in that text, and go above. */
export function spellExact(draft: OptionDraft): Spelling | undefined {
  const { option, key, translate } = draft;
  const text = translate(option.value);
  const multiline = text.includes('\n') ? safeMultiline(text.split('\n')) : undefined;
  const comments = commentsToMove(draft, text, !multiline);
  if (multiline) {
    const origins = option.lines.filter((line) => !isCommentText(line.text)).map((line) => line.number);
    return tripleQuoted(draft, comments, multiline, origins);
  }
  const string = safeString(text);
  if (!string) return undefined;
  return [...linesAbove(comments), { text: `${key} = ${string}`, from: option.lines[0].number }];
}

function commentsToMove({ option, translate }: OptionDraft, text: string, escapesTabs: boolean): string[] {
  const comments = option.lines.map((line) => line.text).filter(isCommentText);
  // A comment beside code is a part of the value's text. If the string has to change or escape that comment, a
  // readable copy goes above the option.
  for (const comment of text.includes('#') && looksLikePython(option)
    ? tokensOf(option.value, 'comment')
    : []) {
    const isEscaped = hasControl(comment) || (escapesTabs && comment.includes('\t'));
    if (isEscaped || translate(comment) !== comment.replaceAll('%%', '%')) comments.push(comment);
  }
  return comments;
}
