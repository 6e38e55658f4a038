import { refuse, unlessRefused } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import { isCommentText, type Line } from '../../../ini/lines';
import type { IniOption } from '../../../ini/tree';
import { layOutArray, type Row } from '../../../toml/array-layout';
import { loadToml } from '../../../toml/load';
import { type OutputLine, printOutput } from '../../../toml/output';
import { escapeBasic, hasControl, spellComment, spellKey, spellString } from '../../../toml/spell';
import { integerOf } from '../tools/common-types';
import type { IniEntry, IniReader } from '../tools/ini-readers';
import { isSameValue, type Member, type OptionType } from '../tools/option-type';
import type { Part } from '../verify/parts';

/** Writes an option with the first spelling that its tool reads as it reads the INI. */
export function writeOption(
  name: string,
  { option, text }: IniEntry,
  type: OptionType,
  { tool, tree }: Part,
): OutputLine[] {
  const key = spellKey(name);
  const value = type.fromIni(text);
  const isRight = (lines: OutputLine[]): boolean => {
    const [node] =
      unlessRefused(() => loadToml(new Source(printOutput(lines), 'toml')))?.root.entries.values() ?? [];
    return node !== undefined && isSameValue(value, type.fromToml(node));
  };
  const spell = type.isRegex ? spellRegex : spellString;
  const members = type.membersOf?.(text);
  const array = members && layOutList(key, members, text, option, tool.reader, spell);
  if (array && isRight(array)) return array;

  // A comment cannot stand inside a string, so it goes above the option.
  const comments = option.lines
    .slice(1)
    .filter((line) => isCommentText(line.text))
    .map((line) => ({ text: spellComment(line.text) }));
  const number = type.kind === 'number' && typeof value !== 'number' ? integerOf(text) : value;
  const spellings = [
    ...(typeof number === 'number' || typeof value === 'boolean' ? [String(number)] : []),
    ...[type.plainText?.(text) ?? [], text]
      .flat()
      .map((it) => (it.includes('\n') ? spellLines(it) : spell(it))),
  ];
  const scalar = spellings.map((it) => [{ text: `${key} = ${it}` }]).find(isRight);
  if (scalar) return [...comments, ...scalar];
  const [message, hint] = text.includes('$')
    ? [
        `${tool.name} treats the variable in ${name} differently in TOML, so no spelling there means the same`,
        type.kind === 'list'
          ? 'Give each variable that stands alone a default, as in ${NAME-value}, or demand it with ${NAME?}.'
          : 'Write the value out.',
      ]
    : [
        `TOML has no value that ${tool.name} reads as it reads this ${name}`,
        'Give it another value, or take it out.',
      ];
  return refuse('unsupported-value', message, hint, tree.source.placeAt(option.lines[0].offset));
}

function layOutList(
  key: string,
  members: Member[],
  text: string,
  { lines, valueStart }: IniOption,
  { library }: IniReader,
  spell: (text: string) => string,
): OutputLine[] {
  const rows = lines.map((line, index): Row => {
    const comment = index > 0 && isCommentText(line.text) ? spellComment(line.text) : '';
    return { line: index, members: [], comment, gap: 0, column: 0 };
  });
  // These rows hold the lines of the value's text, in order. iniconfig leaves the empty ones out of it.
  const textRows = rows.filter(
    ({ line, comment }) =>
      !comment &&
      (library !== 'iniconfig' || (lines[line] as Line).text.length > (line === 0 ? valueStart : 0)),
  );
  const source = new Source(text, 'ini');
  for (const member of members)
    (textRows[source.lineAt(member.start) - 1] ?? textRows.at(-1))?.members.push(spell(member.text));
  if (lines.length === 1) return layOutArray(key, { rows, openLine: 0, closeLine: 0 }, lines);
  // A line that only ends a member from the line above gets no row.
  const filled = rows.filter(
    ({ line, members, comment }) => members.length > 0 || comment || lines[line]?.text === '',
  );
  // The INI has no line for the closing bracket.
  return layOutArray(key, { rows: filled, openLine: 0, closeLine: lines.length }, [
    ...lines,
    lines.at(-1) as Line,
  ]);
}

function fitsTripleQuotes(text: string): boolean {
  return !text.includes("'''") && !text.endsWith("'") && !hasControl(text.replaceAll('\n', ''));
}

/** A literal string, so that no backslash is doubled. */
function spellRegex(text: string): string {
  if (!text.includes("'") && !hasControl(text)) return `'${text}'`;
  return text.includes('\\') && text[0] !== "'" && fitsTripleQuotes(text)
    ? `'''${text}'''`
    : spellString(text);
}

function spellLines(text: string): string {
  return /["\\]/.test(text) && fitsTripleQuotes(text)
    ? `'''\n${text}'''`
    : `"""\n${text.split('\n').map(escapeBasic).join('\n')}"""`;
}
