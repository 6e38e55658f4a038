import { refuse, unlessRefused } from '../../../../diagnostics/diagnostic';
import { Source } from '../../../../diagnostics/source';
import { isCommentText, type Line } from '../../../../ini/lines';
import type { IniOption } from '../../../../ini/tree';
import { flagsWithValues, INDENT, layOutArray, WIDEST_LINE, type Row } from '../../../../toml/array-layout';
import { findMisreadings } from '../../../../toml/library-bugs/find';
import { TOML_LIBRARIES } from '../../../../toml/library-bugs/misreading';
import { safeArrayString, safeString } from '../../../../toml/library-bugs/safe-spelling';
import { misreadMember } from '../../../../toml/library-bugs/values';
import { loadToml } from '../../../../toml/load';
import type { TomlNode } from '../../../../toml/nodes';
import { type OutputLine, printOutput } from '../../../../toml/output';
import { escapeBasic, hasControl, spellComment, spellKey, spellString } from '../../../../toml/spell';
import { integerOf } from '../../tools/common-types';
import type { IniEntry, IniReader } from '../../tools/ini-readers';
import type { ToolIni } from '../../tools/model';
import { isSameValue, type Member, type ValueType } from '../../tools/value-type';
import type { OptionSpec } from '../spec';

export interface WriteContext {
  tool: OptionSpec;
  ini: ToolIni;
  /** Whether a tool of the project parses pyproject.toml with Python's faulty `toml` library. */
  avoidsLibraryBugs: boolean;
}

/** Writes an option with the first spelling that its tool reads as it reads the INI. */
export function writeOption(
  name: string,
  { option, text }: IniEntry,
  type: ValueType,
  { tool, ini, avoidsLibraryBugs }: WriteContext,
): OutputLine[] {
  const key = spellKey(name);
  const value = type.fromIni(text);
  const spell = type.isRegex ? spellRegex : spellString;
  const members = type.membersOf?.(text);
  const spellSafely = (member: string): string =>
    (misreadMember(spell(member)) && safeArrayString(member)) || spell(member);
  const spellers = avoidsLibraryBugs
    ? [spellSafely, (it: string) => safeArrayString(it) ?? spell(it)]
    : [spell];
  const arrays = members ? spellers.map((it) => layOutList(key, members, text, option, tool.reader, it)) : [];

  // A comment cannot stand inside a string, so it goes above the option.
  const comments = option.lines
    .slice(1)
    .filter((line) => isCommentText(line.text))
    .map((line) => ({ text: spellComment(line.text) }));
  const number = type.kind === 'number' && typeof value !== 'number' ? integerOf(text) : value;
  // Flags that the INI has on one line read best as they would on a command line, in one string.
  const isCommandLine = name === tool.flags.option && !text.trim().includes('\n') && comments.length === 0;
  const spellings = [
    ...(typeof number === 'number' || typeof value === 'boolean' ? [String(number)] : []),
    ...[type.plainText?.(text) ?? [], isCommandLine ? text.trim() : [], text]
      .flat()
      .flatMap((it) => [
        it.includes('\n') ? spellLines(it) : spell(it),
        ...(avoidsLibraryBugs ? plainSpellings(it) : []),
      ]),
  ];
  const scalars = spellings.map((it) => [...comments, { text: `${key} = ${it}` }]);
  const written = firstExactSpelling(
    isCommandLine ? [...scalars, ...arrays] : [...arrays, ...scalars],
    (node) => isSameValue(value, type.fromToml(node)),
    avoidsLibraryBugs,
  );
  if (written) return written;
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
  return refuse('unsupported-value', message, hint, ini.tree.source.placeAt(option.lines[0].offset));
}

/**
 * Takes the first spelling that has the right value and that the `toml` library reads correctly. If the library
 * misreads them all, the first with the right value is taken, and the old release becomes an obstacle.
 */
function firstExactSpelling(
  candidates: OutputLine[][],
  isRight: (node: TomlNode) => boolean,
  avoidsLibraryBugs: boolean,
): OutputLine[] | undefined {
  let misread: OutputLine[] | undefined;
  for (const lines of candidates) {
    const source = new Source(printOutput(lines), 'toml');
    const document = unlessRefused(() => loadToml(source));
    const [node] = document?.root.entries.values() ?? [];
    if (!document || !node || !isRight(node)) continue;
    if (!avoidsLibraryBugs || findMisreadings(document, source, TOML_LIBRARIES).length === 0) return lines;
    misread ??= lines;
  }
  return misread;
}

/** Spellings that are harder to read, but that the `toml` library gets right more often. */
function plainSpellings(text: string): string[] {
  return [...(text.includes('\n') ? [escapedLines(text)] : []), safeString(text) ?? spellString(text)];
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
  if (lines.length === 1 && fits(`${key} = [${rows[0]?.members.join(', ')}]`, members.length))
    return layOutArray(key, { rows, openLine: 0, closeLine: 0 }, lines);
  // A line that only ends a member from the line above gets no row.
  const filled = rows.filter(
    ({ line, members, comment }) => members.length > 0 || comment || lines[line]?.text === '',
  );
  const narrow = filled.flatMap((row) => splitIfWide(row, lines.length === 1));
  // The INI has no line for the closing bracket.
  const withClosingLine = [...lines, lines.at(-1) as Line];
  return layOutArray(key, { rows: narrow, openLine: 0, closeLine: lines.length }, withClosingLine);
}

function fits(line: string, members: number): boolean {
  return line.length <= WIDEST_LINE || members === 0;
}

/** Gives each member of a wide row a row of its own, but keeps a flag beside its value. */
function splitIfWide(row: Row, isOnlyLine: boolean): Row[] {
  if (!isOnlyLine && fits(`${INDENT}${row.members.join(', ')},`, row.members.length)) return [row];
  return flagsWithValues(row.members).map((members) => ({ ...row, members }));
}

function fitsTripleQuotes(text: string): boolean {
  return !text.includes("'''") && !text.endsWith("'") && !hasControl(text.replaceAll('\n', ''));
}

/** Spells a regular expression as a literal string, so that no backslash is doubled. */
function spellRegex(text: string): string {
  if (!text.includes("'") && !hasControl(text)) return `'${text}'`;
  return text.includes('\\') && text[0] !== "'" && fitsTripleQuotes(text)
    ? `'''${text}'''`
    : spellString(text);
}

function spellLines(text: string): string {
  return /["\\]/.test(text) && fitsTripleQuotes(text) ? `'''\n${text}'''` : escapedLines(text);
}

function escapedLines(text: string): string {
  return `"""\n${text.split('\n').map(escapeBasic).join('\n')}"""`;
}
