import { isCommentText } from '../../../ini/lines';
import { hasControl, spellComment } from '../../../toml/spell';
import { safeMultiline, safeString } from '../toml-reader/safe-spelling';
import { inlineCommentsOf } from './placeholders';
import { looksLikePython, tripleQuoted, type Spelling, type Subject } from './subject';

/** A string that gives Pants the very text of the INI. Comment lines are not in that text, and go above. */
export function spellExact(subject: Subject): Spelling | undefined {
  const { option, key, translate } = subject;
  const text = translate(option.value);
  const [head, ...rest] = option.lines;
  const comments = rest.filter((line) => isCommentText(line.text)).map((line) => line.text);
  // A comment beside code is part of the text. Where that changes or escapes it, it goes above as well.
  if (text.includes('#') && looksLikePython(option)) {
    const isReworded = (comment: string): boolean =>
      hasControl(comment) || translate(comment) !== comment.replaceAll('%%', '%');
    for (const comment of inlineCommentsOf(option.value).filter(isReworded)) comments.push(comment);
  }
  const above = comments.map((comment) => ({ text: spellComment(comment) }));

  const multiline = text.includes('\n') ? safeMultiline(text.split('\n')) : undefined;
  if (multiline) {
    const origins = [head, ...rest.filter((line) => !isCommentText(line.text))].map((line) => line.number);
    return [...above, ...tripleQuoted(subject, multiline, origins)];
  }
  const string = safeString(text);
  return string ? [...above, { text: `${key} = ${string}`, from: head.number }] : undefined;
}
