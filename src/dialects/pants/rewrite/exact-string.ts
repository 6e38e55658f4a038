import { isCommentText } from '../../../ini/lines';
import { hasControl } from '../../../toml/spell';
import { safeMultiline, safeString } from '../toml-reader/safe-spelling';
import { inlineCommentsOf } from './placeholders';
import { linesAbove, looksLikePython, tripleQuoted, type Spelling, type Subject } from './subject';

/** A string that gives Pants the very text of the INI. Comment lines are not in that text, and go above. */
export function spellExact(subject: Subject): Spelling | undefined {
  const { option, key, translate } = subject;
  const text = translate(option.value);
  const multiline = text.includes('\n') ? safeMultiline(text.split('\n')) : undefined;
  const comments = commentsToMove(subject, text, !multiline);
  if (multiline) {
    const origins = option.lines.filter((line) => !isCommentText(line.text)).map((line) => line.number);
    return tripleQuoted(subject, comments, multiline, origins);
  }
  const string = safeString(text);
  if (!string) return undefined;
  return [...linesAbove(comments), { text: `${key} = ${string}`, from: option.lines[0].number }];
}

function commentsToMove({ option, translate }: Subject, text: string, escapesTabs: boolean): string[] {
  const comments: string[] = [];
  for (const line of option.lines) if (isCommentText(line.text)) comments.push(line.text);
  // A comment beside code is part of the text. Where that changes or escapes it, it goes above as well.
  for (const comment of text.includes('#') && looksLikePython(option) ? inlineCommentsOf(option.value) : []) {
    const isEscaped = hasControl(comment) || (escapesTabs && comment.includes('\t'));
    if (isEscaped || translate(comment) !== comment.replaceAll('%%', '%')) comments.push(comment);
  }
  return comments;
}
