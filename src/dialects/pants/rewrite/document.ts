import type { Line } from '../../../ini/lines';
import { headerTrailer, type IniSection, isOption } from '../../../ini/tree';
import { stripStart } from '../../../python-syntax/whitespace';
import { type Block, isTrivia, mergeBlocks } from '../../../toml/merge';
import { append, type OutputLine } from '../../../toml/output';
import { commentOut, spellComment } from '../../../toml/spell';
import { DEFAULT } from '../resolve/config';
import type { DraftDocument } from './draft-document';

const BLANK: OutputLine = { text: '' };

/** A dict that has a header of its own, under the comments that stood above its option. */
interface Table {
  comments: OutputLine[];
  lines: OutputLine[];
}

/** The whole TOML. An option without a ladder becomes a comment. `definitions` go at the top of `[DEFAULT]`. */
export function renderDocument(document: DraftDocument, definitions: OutputLine[]): OutputLine[] {
  const { tree, headers } = document;
  const tables = new Map<string, Table[]>();
  const lastBlocks = new Map<string, Block>();
  const blocks = tree.sections.map((section): Block => {
    const { name } = section;
    if (!tables.has(name)) tables.set(name, []);
    const header = { text: headers.get(name) ?? '', from: section.header.number };
    const block = {
      key: name,
      header,
      headerComment: headerComment(section),
      body: bodyOf(section, document, tables.get(name) ?? []),
    };
    lastBlocks.set(name, block);
    return block;
  });
  const preamble = tree.preamble.map(trivia);
  if (definitions.length > 0) define(definitions, blocks, preamble);
  const firstBlocks = new Map(blocks.toReversed().map((block) => [block.key, block]));
  for (const [name, block] of lastBlocks)
    close(block, document, tables.get(name) ?? [], firstBlocks.get(name) === block);
  return mergeBlocks(preamble, blocks);
}

/** Moves the section's tables to `tables`. */
function bodyOf(section: IniSection, { ladders }: DraftDocument, tables: Table[]): OutputLine[] {
  const body: OutputLine[] = [];
  let comments = 0;
  let followsTable = false;
  for (const node of section.body) {
    if (!isOption(node)) {
      const isSurplus = followsTable && node.text === '' && (body.at(-1)?.text ?? '') === '';
      if (!isSurplus || node === section.body.at(-1)) body.push(trivia(node));
      comments = node.text === '' ? 0 : comments + 1;
      continue;
    }
    const spelling = ladders.get(node)?.spelling();
    followsTable = spelling?.isTable === true;
    if (spelling?.isTable) tables.push({ comments: body.splice(body.length - comments), lines: spelling });
    else append(body, spelling ?? node.lines.map(overridden));
    comments = 0;
  }
  return body;
}

/**
 * Ends a section with the options that are copied into it, and then with its tables. Those go last, because a
 * table takes in every option after it.
 */
function close(block: Block, { additions }: DraftDocument, tables: Table[], isOnlyBlock: boolean): void {
  const added = additions.get(block.key);
  if (!added && tables.length === 0) return;
  const gap = block.body.splice(block.body.findLastIndex((line) => !isTrivia(line)) + 1);
  // Comments that are separated from the next header by a blank line belong to this section.
  append(
    block.body,
    gap.splice(0, gap.findLastIndex((line, at) => line.text !== '' && gap[at + 1]?.text === '') + 1),
  );
  while (gap[0]?.text === '' && gap[1]?.text === '') gap.shift();
  for (const { ladder, reason } of added?.values() ?? []) {
    const spelling = ladder.spelling();
    const [comments, lines] = [[{ text: reason }], spelling.map(({ text }) => ({ text }))];
    if (spelling.isTable) tables.push({ comments, lines });
    else append(block.body, [...comments, ...lines]);
  }
  const [first] = tables;
  // A scope that holds only tables needs no header of its own.
  if (
    first &&
    isOnlyBlock &&
    block.body.length === 0 &&
    !block.headerComment &&
    first.lines[0]?.text[0] === '['
  ) {
    tables.shift();
    block.header = { ...block.header, text: first.lines[0].text };
    block.body = [...first.comments, ...first.lines.slice(1)];
  }
  for (const { comments, lines } of tables) append(block.body, [BLANK, ...comments, ...lines]);
  append(block.body, gap);
}

function define(definitions: OutputLine[], blocks: Block[], preamble: OutputLine[]): void {
  const block = blocks.find(({ key }) => key === DEFAULT);
  if (block) {
    block.body = [...definitions, ...block.body];
    return;
  }
  // Comments right above the first header stay there, unless they are the only text at the top of the file.
  const lastBlank = preamble.findLastIndex(({ text }) => text === '');
  const ofHeader = lastBlank < 0 ? [] : preamble.splice(lastBlank + 1);
  blocks.unshift({
    key: DEFAULT,
    header: { text: `[${DEFAULT}]` },
    headerComment: '',
    body: [...definitions, BLANK, ...ofHeader],
  });
}

function trivia({ text, number }: Line): OutputLine {
  return { text: spellComment(text), from: number };
}

function overridden({ indent, text, number }: Line): OutputLine {
  return { text: commentOut(indent + text), from: number };
}

/** Pants ignores what follows a header. Words there are kept; a stray mark, as in `[name]:`, is not. */
function headerComment(section: IniSection): string {
  const trailer = stripStart(headerTrailer(section));
  if (/^[#;]/.test(trailer)) return spellComment(trailer);
  return /^[:,.]?$/.test(trailer) ? '' : commentOut(trailer);
}
