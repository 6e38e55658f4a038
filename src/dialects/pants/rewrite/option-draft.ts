import { isCommentText } from '../../../ini/lines';
import type { IniOption } from '../../../ini/tree';
import type { OutputLine } from '../../../toml/output';
import { spellComment } from '../../../toml/spell';
import type { OptionType } from '../resolve/meaning';
import type { MultilineSpelling } from '../../../toml/library-bugs/safe-spelling';
import type { Translate } from './placeholders';
import type { References } from './references';

/** An option of the INI, with all that a rung needs to write it as TOML. */
export interface OptionDraft {
  section: string;
  /** The section's header in the TOML. */
  header: string;
  option: IniOption;
  /** The text that the option resolves to in the INI. */
  text: string;
  /** The option's real types, if they are known. */
  types: OptionType[];
  references: References;
  /** The option's name as a TOML key. */
  key: string;
  translate: Translate;
  /** Whether Pants cannot read the option from the INI, in any section. */
  isUnreadable: boolean;
  /** Whether another value starts with a reference to this option, and adds to it. */
  isOperand: boolean;
  /** Whether another option refers to this one. Pants 2 follows a reference only to a string. */
  mustBeString: boolean;
}

/** One way to write an option. A table has a header of its own, and so goes after the section's other options. */
export type Spelling = OutputLine[] & { isTable?: boolean };

/** Whether the value starts as a list, a dict, an edit, or a reference that may stand for one. */
export function looksLikePython({ value }: IniOption): boolean {
  return /^[+-]?([[({]|%\()/.test(value);
}

/** The value as Python source: one line for each of the option's, unindented, with its comment lines. */
export function sourceOf({ lines, valueStart }: IniOption): string {
  const rest = lines.slice(1).map(({ text }) => (isCommentText(text) ? spellComment(text) : text));
  return [lines[0].text.slice(valueStart), ...rest].join('\n');
}

/** The option as a multi-line string, under the comments that cannot be in it. */
export function tripleQuoted(
  { key, option }: OptionDraft,
  comments: string[],
  { quotes, lines }: MultilineSpelling,
  origins: number[],
): Spelling {
  const spelling = linesAbove(comments);
  spelling.push({ text: `${key} = ${quotes}`, from: option.lines[0].number });
  lines.forEach((line, index) => {
    spelling.push({ text: index < lines.length - 1 ? line : line + quotes, from: origins[index] });
  });
  return spelling;
}

export function linesAbove(comments: string[]): Spelling {
  return comments.map((comment) => ({ text: spellComment(comment), from: undefined }));
}
