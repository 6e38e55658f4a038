import { isCommentText } from '../ini/lines';
import type { AllowedEdits } from './allowed-edits';
import { refuseWrite } from './gate';

/** Where a comment may start beside a value or a header, in a file for Python's `configparser`. */
export const COMMENT_BESIDE = /#(?<=[\s,[\]]#)|;(?<=^\[[^\]]*\]\s*;)/;

const QUOTED = /"[^"]*"|'[^']*'/g;
const STRING_OR_COMMENT = /"{3}(\\[^]|[^\\])*?"{3,5}|'{3}[^]*?'{3,5}|"(\\.|[^"\\\n])*"|'[^'\n]*'|#.*/g;

/** The comments in the texts that a run leaves. Each stands for only one of the comments that were read. */
export class CommentsLeft {
  private readonly counts = new Map<string, number>();
  private readonly text: string;
  private readonly edits: AllowedEdits;
  private words: Set<string> | undefined;

  constructor(texts: string[], edits: AllowedEdits) {
    this.edits = edits;
    this.text = edits.withoutNames(texts.join('\n'));
    // A comment may stay inside a string of several lines, as in a dict for Pants.
    const opened = this.text.replace(STRING_OR_COMMENT, (it) =>
      /^("{3}|'{3})/.test(it) ? `${it[0] === '"' ? unescape(it.slice(3, -3)) : it.slice(3, -3)}\n` : it,
    );
    for (const [comment] of opened.matchAll(/[#;][^\r\n]*/g))
      for (const piece of piecesOf(comment)) this.counts.set(piece, (this.counts.get(piece) ?? 0) + 1);
  }

  /** Refuses unless the comments on some lines are left. `beside` finds the start of one that follows a value. */
  require(lines: string[], beside = COMMENT_BESIDE): void {
    const texts = lines.map((line) => line.trim());
    const lost =
      texts.find((text) => isCommentText(text) && !this.take(text)) ??
      texts.find((text) => {
        const start = isCommentText(text)
          ? -1
          : text.replace(QUOTED, (it) => '_'.repeat(it.length)).search(beside);
        return start >= 0 && !this.take(text.slice(start)) && !this.isInValues(text.slice(start));
      });
    if (lost !== undefined) refuseWrite(`a comment would be lost: ${lost.slice(0, 80)}`);
  }

  private take(comment: string): boolean {
    return piecesOf(this.edits.withoutNames(comment)).every((piece) => {
      const count = this.counts.get(piece) ?? 0;
      this.counts.set(piece, count - 1);
      return count > 0;
    });
  }

  /** What looks like a comment beside a value may be a part of that value, which the proof of the meaning covers. */
  private isInValues(text: string): boolean {
    const words = (this.words ??= wordsOutsideComments(this.text));
    // TOML may spell an escape or a placeholder in another way, and with it the letters that touch it.
    const plain = this.edits
      .withoutNames(text)
      .replace(/\{.*\}/, '%')
      .split(/\s/)
      .filter((it) => !/[\\%]/.test(it));
    return plain.flatMap(wordsOf).every((word) => words.has(word));
  }
}

/** Any escape but that of a quote or a backslash stands for a control character. */
function unescape(text: string): string {
  return text.replace(/\\(?:(["\\])|u\w{4}|.)/g, (_, sign?: string) => sign ?? ' ');
}

function wordsOutsideComments(toml: string): Set<string> {
  const values = toml.replace(STRING_OR_COMMENT, (it) => (it[0] === '#' ? '' : it));
  return new Set(wordsOf(`${values} ${unescape(values)}`));
}

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
}

/** A comment is compared in pieces, since TOML has other marks, may join two comments, and has no control characters. */
function piecesOf(comment: string): string[] {
  return comment
    .split(/[#;]/)
    .flatMap((piece) => piece.replace(/[\s\x01-\x1f\x7f-\x9f]+/g, ' ').trim() || []);
}
