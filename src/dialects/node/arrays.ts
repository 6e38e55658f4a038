import { unsafe } from 'ini';
import type { Source } from '../../diagnostics/source';
import { memoize } from '../../memoize';
import type { OutputLine } from '../../toml/output';
import { spellComment } from '../../toml/spell';
import { keyOf, type IniLine } from './lines';
import { besideComment, spellValue } from './spell-value';

/** Gathers the lines of a `key[]` array, which may be anywhere in their section, into one TOML array. */
export class ArrayWriter {
  private readonly taken = new Set<IniLine>();

  constructor(
    private readonly source: Source,
    private readonly lines: IniLine[],
  ) {}

  hasTaken(line: IniLine): boolean {
    return this.taken.has(line);
  }

  /**
   * Picks, from the lines that set one key, those whose values reach the result. A line replaces the line before it
   * until the key becomes an array. From then on every line adds a member, and the last plain value is the first
   * member.
   */
  readonly linesThatCount = memoize((setters: IniLine[]): IniLine[] => {
    const first = setters.findIndex((line) => keyOf(line).appends || Array.isArray(unsafe(line.value ?? '')));
    return setters.slice(first > 0 && keyOf(setters[first] as IniLine).appends ? first - 1 : first);
  });

  /**
   * The array stands where its first line did. Comments between its lines, or right above one of them, move inside
   * it.
   */
  write(name: string, setters: IniLine[], members: unknown[]): OutputLine[] {
    const output: OutputLine[] = [{ text: `${name} = [`, from: setters[0]?.number }];
    // Only the first line can give more than one member: as JSON between single quotes.
    const surplus = members.length - setters.length;
    let isInPlace = true;
    setters.forEach((line, index) => {
      const previous = setters[index - 1]?.number ?? line.number - 1;
      isInPlace &&= this.triviaAbove(line, () => true).length >= line.number - previous - 1;
      const above = index === 0 ? [] : this.triviaAbove(line, ({ text }) => isInPlace || text !== '');
      const own = members.slice(index === 0 ? 0 : index + surplus, index + surplus + 1);
      const spelled = own.map((member) => `${spellValue(member, () => this.source.placeAt(line.offset))},`);
      for (const part of [...above, line]) {
        const text =
          part === line ? (spelled.join(' ') + besideComment(line)).trimStart() : spellComment(part.text);
        output.push({ text: text && `  ${text}`, from: isInPlace ? part.number : undefined });
        this.taken.add(part);
      }
    });
    output.push({ text: ']' });
    return output;
  }

  private triviaAbove(line: IniLine, belongs: (trivia: IniLine) => boolean): IniLine[] {
    const isTaken = (above?: IniLine): boolean => above?.kind === 'trivia' && belongs(above);
    let start = line.number - 1;
    while (isTaken(this.lines[start - 1])) start--;
    return this.lines.slice(start, line.number - 1);
  }
}
