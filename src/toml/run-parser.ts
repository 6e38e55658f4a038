import TomlParser from '@iarna/toml/lib/toml-parser';

const LINE_FEED = 0x0a;
const TRIVIA = /[ \t\n]*(?:#[^\0-\x1f\x7f]*\n[ \t\n]*){0,100}/y;
const BLANKS = /[ \t\r\n]*/y;
const BARE_KEY = /[\w-]*/y;
const COMMENT = /[^\0-\x08\x0a-\x1f\x7f]*/y;
const BASIC = /[^"\\\0-\x1f\x7f]*/y;
const LITERAL = /[^'\0-\x1f\x7f]*/y;
const MULTILINE_BASIC = /[^"\\\0-\x09\x0b-\x1f\x7f]*/y;
const MULTILINE_LITERAL = /[^'\0-\x09\x0b-\x1f\x7f]*/y;

/**
 * @iarna/toml's parser, taking each run of ordinary characters in one step. It would append them one by one,
 * at 32 bytes of heap each. Every quote, escape and error is still left to the library.
 */
export class RunParser extends TomlParser {
  protected readonly text: string;

  constructor(text: string) {
    super();
    this.text = text;
  }

  protected override parseStart(): unknown {
    this.passRun(TRIVIA);
    return super.parseStart();
  }

  protected override parseInlineList(): unknown {
    if (this.char === LINE_FEED) this.passRun(BLANKS);
    return super.parseInlineList();
  }

  protected override parseBareKey(): unknown {
    this.takeRun(BARE_KEY);
    return super.parseBareKey();
  }

  protected override parseComment(): unknown {
    this.takeRun(COMMENT);
    // The library takes the CR of a CRLF for a control character in the comment.
    if (this.char === 0x0d && this.text[this.ii + 1] === '\n') this.moveTo(this.ii + 1);
    return super.parseComment();
  }

  protected override parseBasicString(): unknown {
    this.takeRun(BASIC);
    return super.parseBasicString();
  }

  protected override parseLiteralString(): unknown {
    this.takeRun(LITERAL);
    return super.parseLiteralString();
  }

  protected override parseMultiStringContent(): unknown {
    this.takeRun(MULTILINE_BASIC);
    return super.parseMultiStringContent();
  }

  protected override parseLiteralMultiStringContent(): unknown {
    this.takeRun(MULTILINE_LITERAL);
    return super.parseLiteralMultiStringContent();
  }

  private moveTo(offset: number): void {
    this.ii = offset;
    this.char = this.text.codePointAt(offset);
  }

  private takeRun(run: RegExp): void {
    const start = this.ii;
    this.passRun(run);
    this.state.buf += this.text.slice(start, this.ii);
  }

  /** Leaves the text's last character, since the library expects to stand on one. */
  private passRun(run: RegExp): void {
    if (this.ii >= this.text.length) return;
    run.lastIndex = this.ii;
    run.test(this.text);
    this.moveTo(Math.min(run.lastIndex, this.text.length - 1));
  }
}
