import { isCommentText, type Line } from '../../../ini/lines';
import { type IniOption, type IniSection, isOption, optionsOf } from '../../../ini/tree';
import { type Block, isTrivia, mergeBlocks } from '../../../toml/merge';
import { append, type OutputLine } from '../../../toml/output';
import { commentOut, spellComment, spellKey } from '../../../toml/spell';
import { DEFAULT, type IniEntry, type IniTable } from '../tools/ini-readers';
import { linesOfSpan, spansOf, trailerOf } from '../tools/spans';
import type { MayJoin } from '../tools/tool';
import type { Span } from '../tools/whole-converter';
import { type Part, readSectionsOf } from '../verify/parts';
import { movedSpansOf } from './spans';
import { type Style, writeOption } from './value';

/** Writes the tables for one part, with its comments and blank lines where they were. */
export function writePart(part: Part, preamble: Line[], style: Style): OutputLine[] {
  const tableOf = new Map(
    part.tables.flatMap((table) => table.sections.map((section) => [section, table] as const)),
  );
  const layouts = part.tool.layOut?.(part.tables, joinerOf(part));
  const top = preamble.map(asComment);
  const blocks: Block[] = [];
  const addLines = (lines: OutputLine[]): void => append(blocks.at(-1)?.body ?? top, lines);
  const startParagraph = (): void =>
    addLines((blocks.at(-1)?.body ?? top).at(-1)?.text === '' ? [] : [{ text: '' }]);
  const open = (table: IniTable, headerComment: string): void => {
    const name = table.path.map(spellKey).join('.');
    const header = { text: table.selectors ? `[[${name}]]` : `[${name}]` };
    blocks.push({
      key: table.selectors ? String(blocks.length) : name,
      header,
      headerComment,
      body: [...(layouts?.get(table)?.opening ?? [])],
    });
  };

  for (const table of part.tables.filter(({ sections }) => sections.length === 0)) open(table, '');
  for (const span of movedSpansOf(part)) {
    const { section, above } = span;
    const table = tableOf.get(section);
    const layout = table && layouts?.get(table);
    if (layout?.isJoined) continue;
    if (blocks.length > 0) startParagraph();
    if (!table || layout?.whyLeftOut) {
      addLines([
        { text: `# ${layout?.whyLeftOut ?? whyUnread(section, part)}` },
        ...linesOfSpan(span).map(asComment),
      ]);
      continue;
    }
    addLines(layout?.before ?? []);
    addLines(above.map(asComment));
    open(table, trailerOf(section));
    addLines(writeBody(span, table, part, style));
  }
  return withoutOuterBlanks(mergeBlocks(top, blocks));
}

/** A section as comments, under a sentence that says why. */
export function writeAsComments(span: Span, why: string): OutputLine[] {
  return withoutOuterBlanks([{ text: `# ${why}` }, ...linesOfSpan(span).map(asComment)]);
}

function joinerOf(part: Part): MayJoin {
  const { spans } = spansOf(part.tree);
  const hasNoComment = (span: Span): boolean =>
    trailerOf(span.section) === '' && !linesOfSpan(span).some(({ text }) => isCommentText(text));
  const places = new Map(
    spans.flatMap((span, index) => (hasNoComment(span) ? [[span.section, index] as const] : [])),
  );
  const placeOf = ({ sections: [only, more] }: IniTable): number =>
    only && !more ? (places.get(only) ?? NaN) : NaN;
  const settingsOf = ({ path, entries }: IniTable): string =>
    JSON.stringify([...entries].map(([name, { text }]) => [name, part.typeOf(path, name).fromIni(text)]));
  return (first, second) =>
    placeOf(first) + 1 === placeOf(second) && settingsOf(first) === settingsOf(second);
}

function whyUnread({ name }: IniSection, { tool }: Part): string {
  return name === DEFAULT && tool.reader.library === 'configparser'
    ? 'TOML has no [DEFAULT], so each table has its own copy of these options.'
    : `${tool.name} did not read this section.`;
}

function writeBody({ section, body }: Span, table: IniTable, part: Part, style: Style): OutputLine[] {
  const write = (name: string, entry: IniEntry): OutputLine[] =>
    writeOption(name, entry, part.typeOf(table.path, name), part, style);
  const lines: OutputLine[] = [];
  for (let index = 0; index < body.length; index++) {
    const node = body[index] as IniOption | Line;
    const entry = isOption(node) ? table.entries.get(node.name) : undefined;
    if (!isOption(node) || entry?.option !== node) {
      append(lines, (isOption(node) ? node.lines : [node]).map(asComment));
      continue;
    }
    // An indented comment right under a list is inside it, as a member that is commented out would be.
    const option: IniOption = { ...node, lines: [...node.lines] };
    while (part.typeOf(table.path, node.name).kind === 'list' && isCommentUnder(node, body[index + 1]))
      option.lines.push(body[++index] as Line);
    append(lines, write(node.name, { ...entry, option }));
  }
  if (section !== table.sections.at(-1)) return lines;
  const own = new Set(table.sections.flatMap(optionsOf));
  const inherited = [...table.entries].flatMap(([name, entry]) =>
    own.has(entry.option) ? [] : write(name, entry),
  );
  const end = lines.findLastIndex((line) => !isTrivia(line)) + 1;
  return [...lines.slice(0, end), ...inherited, ...lines.slice(end)];
}

function isCommentUnder({ lines: [head] }: IniOption, next: IniOption | Line | undefined): boolean {
  return next !== undefined && !isOption(next) && next.text !== '' && next.indent.length > head.indent.length;
}

export function asComment({ text, indent }: Line): OutputLine {
  return { text: text === '' || isCommentText(text) ? spellComment(text) : commentOut(indent + text) };
}

function withoutOuterBlanks(lines: OutputLine[]): OutputLine[] {
  const isFilled = ({ text }: OutputLine): boolean => text !== '';
  return lines.slice(Math.max(lines.findIndex(isFilled), 0), lines.findLastIndex(isFilled) + 1);
}

/** For a part that the TOML has already: the comments that would be lost with the INI. */
export function writeMissingComments(part: Part, preamble: Line[], toml: string): OutputLine[] {
  const read = new Set(readSectionsOf(part));
  const comments = [
    ...preamble.map(asComment),
    ...movedSpansOf(part).flatMap((span) => [
      ...linesOfSpan(span)
        .filter(({ text }) => isCommentText(text) || !read.has(span.section))
        .filter(({ number }) => !part.division?.kept.has(number))
        .map(asComment),
      { text: part.division?.kept.has(span.section.header.number) ? '' : trailerOf(span.section) },
    ]),
    ...(part.division?.comments ?? []).map((text) => ({ text })),
  ];
  const bare = (text: string): string => text.replace(/^[#;\s]+/, '').trimEnd();
  const present = new Set(toml.split('\n').map((line) => bare(line.slice(Math.max(line.indexOf('#'), 0)))));
  const missing = comments.filter(({ text }) => !present.has(bare(text)) && !toml.includes(bare(text)));
  return missing.length > 0
    ? [{ text: `# These comments were with the settings of ${part.tool.name} in the INI.` }, ...missing]
    : [];
}
