import { flagsWithValues, INDENT, WIDEST_LINE } from '../../../../../toml/array-layout';
import { escapeBasic, spellKey, spellString } from '../../../../../toml/spell';
import { isList, type List, type Member, type Node } from './nodes';

export function printHeader(path: string[]): string {
  return `[${path.map(spellKey).join('.')}]`;
}

/** Writes `key = value`, on one line if that fits and loses no comment. */
export function printAssignment(key: string, { value = '', above, beside }: Member): string[] {
  const isLines = typeof value === 'string' && value.includes('\n');
  const lines = isLines
    ? [`${key} = """`, ...`${value.split('\n').map(escapeBasic).join('\n')}"""`.split('\n')]
    : printNode(value, `${key} = `, '', '');
  return [...above, ...withComment(lines, beside)];
}

function withComment(lines: string[], comment: string): string[] {
  return comment ? [...lines.slice(0, -1), `${lines.at(-1)}  ${comment}`] : lines;
}

/** Prints a node on one line, or returns undefined if the node needs several lines. */
function printOneLine(node: Node): string | undefined {
  if (typeof node !== 'object') return typeof node === 'string' ? spellString(node) : String(node);
  if ((isList(node) && node.isMultiline) || node.members.some(hasComment)) return undefined;
  const texts = node.members.map(({ key, value = '' }) => {
    const text = printOneLine(value);
    return text === undefined || key === undefined ? text : `${spellKey(key)} = ${text}`;
  });
  if (texts.includes(undefined)) return undefined;
  return isList(node) ? `[${texts.join(', ')}]` : texts.length > 0 ? `{ ${texts.join(', ')} }` : '{}';
}

function hasComment({ above, beside }: Member): boolean {
  return above.length > 0 || beside !== '';
}

/** `head` starts the first line and `tail` ends the last. An inline table can break only inside its arrays. */
function printNode(node: Node, head: string, tail: string, indent: string): string[] {
  const flat = printOneLine(node);
  const line = head + flat + tail;
  if (typeof node !== 'object') return [line];
  if (flat !== undefined && (node.members.length === 0 || line.length <= WIDEST_LINE)) return [line];
  if (isList(node)) return [`${head}[`, ...printMembers(node, indent + INDENT), `${indent}]${tail}`];
  const lines = [`${head}{ `];
  for (const [index, { key = '', value = '' }] of node.members.entries()) {
    const start = `${lines.pop()}${spellKey(key)} = `;
    const isLast = index === node.members.length - 1;
    const rest = node.members.slice(index + 1);
    const after = isLast ? ` }${tail}` : ', ';
    const flatValue = printOneLine(value);
    // Two arrays stay on one line if possible: the path of a reference, and a short `then` before an `else`.
    const isShort = (start + flatValue).length < WIDEST_LINE - 20;
    const mayStay = key === 'of' || (isShort && rest.some((it) => typeof it.value === 'object'));
    const isMultiline =
      flatValue === undefined ||
      (isList(value) && value.members.length > 0 && !mayStay && isTooWide(start + flatValue, rest, tail));
    const printed = isMultiline && isList(value) ? { ...value, isMultiline: true } : value;
    lines.push(
      ...(isMultiline || (!isList(value) && !mayStay)
        ? printNode(printed, start, after, indent)
        : [start + flatValue + after]),
    );
  }
  return lines;
}

function isTooWide(start: string, rest: Member[], tail: string): boolean {
  const end = rest.map(({ key, value = '' }) => `, ${key} = ${printOneLine(value) ?? '['}`).join('');
  return `${start}${end} }${tail}`.length > WIDEST_LINE;
}

function printMembers({ members, isCommand }: List, indent: string): string[] {
  const lines: string[] = [];
  let words: string[] = [];
  let isFirstRow = true;
  const flush = (): void => {
    lines.push(...commandRows(words, isFirstRow, indent).map((row) => `${indent}${row.join(', ')},`));
    [words, isFirstRow] = [[], false];
  };
  for (const { value, above, beside } of members) {
    const isWord = isCommand && typeof value === 'string';
    if (words.length > 0 && (!isWord || above.length > 0)) flush();
    lines.push(...above.map((comment) => comment && indent + comment));
    if (isWord) words.push(spellString(value));
    else if (value !== undefined) lines.push(...printNode(value, indent, ',', indent));
    if (beside && words.length > 0) flush();
    if (beside) lines.push(value === undefined ? indent + beside : `${lines.pop()}  ${beside}`);
  }
  flush();
  return lines;
}

/** Breaks a command into rows: first the program and its subcommands, and then each flag with its value. */
function commandRows(words: string[], isFirstRow: boolean, indent: string): string[][] {
  const isSubcommand = (word: string, index: number): boolean =>
    index === 0 || /^"(-m|[a-z][\w-]*)"$/.test(word);
  const count = isFirstRow
    ? (words.findIndex((word, index) => !isSubcommand(word, index)) + 1 || words.length + 1) - 1
    : 0;
  const start = words.slice(0, count);
  const fits = `${indent}${start.join(', ')},`.length <= WIDEST_LINE;
  return fits && count > 0 ? [start, ...flagsWithValues(words.slice(count))] : flagsWithValues(words);
}
