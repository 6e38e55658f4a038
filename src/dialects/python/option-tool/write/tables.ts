import { isCommentText, type Line } from '../../../../ini/lines';
import { type IniOption, type IniSection, isOption, optionsOf } from '../../../../ini/tree';
import { type Block, isTrivia, mergeBlocks } from '../../../../toml/merge';
import { append, type OutputLine } from '../../../../toml/output';
import { spellKey } from '../../../../toml/spell';
import { DEFAULT, type IniEntry, type IniTable } from '../../tools/ini-readers';
import type { ToolIni } from '../../tools/model';
import {
  asComment,
  linesOfSpan,
  spansOf,
  trailerOf,
  withoutOuterBlanks,
  type IniLayout,
  type Span,
} from '../../tools/spans';
import type { ValueType } from '../../tools/value-type';
import type { OptionSpec, MayJoin } from '../spec';
import { WriteContext, writeOption } from './value';

/** Writes a tool's tables, with the comments and blank lines of the INI where they were. */
export function writeTables(
  tool: OptionSpec,
  ini: ToolIni,
  { preamble, spans }: IniLayout,
  avoidsLibraryBugs: boolean,
): string[] {
  const context: WriteContext = { tool, ini, avoidsLibraryBugs };
  const tableOf = new Map(
    ini.tables.flatMap((table) => table.sections.map((section) => [section, table] as const)),
  );
  const layouts = tool.layOut?.(ini.tables, joinerOf(context));
  const top = preamble.map(asLine);
  const blocks: Block[] = [];
  const addLines = (lines: OutputLine[]): void => append(blocks.at(-1)?.body ?? top, lines);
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

  for (const table of ini.tables.filter(({ sections }) => sections.length === 0)) open(table, '');
  for (const span of spans) {
    const { section, above } = span;
    const table = tableOf.get(section);
    const layout = table && layouts?.get(table);
    if (layout?.isJoined) continue;
    if (blocks.length > 0 && blocks.at(-1)?.body.at(-1)?.text !== '') addLines([{ text: '' }]);
    if (!table || layout?.whyLeftOut) {
      const why = layout?.whyLeftOut ?? whyUnread(section, tool);
      addLines([{ text: `# ${why}` }, ...linesOfSpan(span).map(asLine)]);
      continue;
    }
    addLines(layout?.before ?? []);
    addLines(above.map(asLine));
    open(table, trailerOf(section));
    addLines(writeBody(span, table, context));
  }
  return withoutOuterBlanks(mergeBlocks(top, blocks).map(({ text }) => text));
}

function joinerOf({ tool, ini }: WriteContext): MayJoin {
  const { spans } = spansOf(ini.tree);
  const hasNoComment = (span: Span): boolean =>
    trailerOf(span.section) === '' && !linesOfSpan(span).some(({ text }) => isCommentText(text));
  const places = new Map(
    spans.flatMap((span, index) => (hasNoComment(span) ? [[span.section, index] as const] : [])),
  );
  const placeOf = ({ sections: [only, more] }: IniTable): number =>
    only && !more ? (places.get(only) ?? NaN) : NaN;
  const settingsOf = ({ path, entries }: IniTable): string =>
    JSON.stringify(
      [...entries].map(([name, { text }]) => [name, tool.typeOf(path, name, ini.folder).fromIni(text)]),
    );
  return (first, second) =>
    placeOf(first) + 1 === placeOf(second) && settingsOf(first) === settingsOf(second);
}

function whyUnread({ name }: IniSection, tool: OptionSpec): string {
  return name === DEFAULT && tool.reader.library === 'configparser'
    ? 'TOML has no [DEFAULT], so each table has its own copy of these options.'
    : `${tool.name} did not read this section.`;
}

function writeBody({ section, body }: Span, table: IniTable, context: WriteContext): OutputLine[] {
  const typeOf = (name: string): ValueType => context.tool.typeOf(table.path, name, context.ini.folder);
  const write = (name: string, entry: IniEntry): OutputLine[] =>
    writeOption(name, entry, typeOf(name), context);
  const lines: OutputLine[] = [];
  for (let index = 0; index < body.length; index++) {
    const node = body[index] as IniOption | Line;
    const entry = isOption(node) ? table.entries.get(node.name) : undefined;
    if (!isOption(node) || entry?.option !== node) {
      append(lines, (isOption(node) ? node.lines : [node]).map(asLine));
      continue;
    }
    // An indented comment right under a list is inside it, as a member that is commented out would be.
    const option: IniOption = { ...node, lines: [...node.lines] };
    while (typeOf(node.name).kind === 'list' && isCommentUnder(node, body[index + 1]))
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

function asLine(line: Line): OutputLine {
  return { text: asComment(line) };
}
