import type { Place } from '../../../diagnostics/diagnostic';
import { optionOfLines } from '../../../ini/configparser';
import { isCommentText, printLine, type Line } from '../../../ini/lines';
import {
  headerTrailer,
  isOption,
  linesOf,
  optionsOf,
  type IniOption,
  type IniSection,
  type IniTree,
} from '../../../ini/tree';
import type { UpgradeChange } from '../../../types';
import type { OldLines } from '../../upgrader';
import { DEFAULT, GLOBAL, type Config } from '../resolve/config';
import { configOfIni } from '../resolve/from-ini';

/** Why a name is changed: `reason` is for the report, and `comment` for the file. `new` names any successor. */
export interface Cause extends Pick<UpgradeChange, 'kind' | 'reason' | 'statedIn'> {
  comment: string;
  new?: string;
}

/** Changes an INI in place, and keeps every line that a change does not touch. */
export class IniEditor {
  private readonly changes: UpgradeChange[] = [];
  private readonly lineEnd: string;

  constructor(private readonly tree: IniTree) {
    this.lineEnd = /\r\n?|\n/.exec(tree.source.text)?.[0] ?? '\n';
  }

  get sections(): IniSection[] {
    return this.tree.sections;
  }

  /** The config with all edits so far. Its offsets are those of the file before the edits. */
  config(): Config {
    return configOfIni(this.tree);
  }

  placeOf(line: Line | undefined): Place | undefined {
    return line && this.tree.source.placeAt(line.offset);
  }

  /** The last option of a name in a section, which is the one that Pants uses. */
  find(section: string, name: string): { section: IniSection; option: IniOption } | undefined {
    return this.sections
      .filter((it) => it.name === section)
      .flatMap((block) => optionsOf(block).map((option) => ({ section: block, option })))
      .findLast(({ option }) => option.name === name);
  }

  findGlobal(name: string): IniOption | undefined {
    return (this.find(GLOBAL, name) ?? this.find(DEFAULT, name))?.option;
  }

  record(at: Line | undefined, change: Omit<UpgradeChange, 'line'>): void {
    this.changes.push({ line: at?.number || 1, ...change });
  }

  /** `edit` gets each line of the value that is no comment, and its index. A line feed in its result starts a new line. */
  editValue(option: IniOption, edit: (text: string, index: number) => string): void {
    const indent = option.lines[1]?.indent || `${option.lines[0].indent}    `;
    const lines = option.lines.flatMap((line, index): Line[] => {
      if (index > 0 && (line.text === '' || isCommentText(line.text))) return [line];
      const start = index === 0 ? option.valueStart : 0;
      const [first = '', ...rest] = edit(line.text.slice(start), index).split('\n');
      const text = (line.text.slice(0, start) + first).trimEnd();
      return [...(text ? [{ ...line, text }] : []), ...rest.map((it) => this.newLine(it, it && indent))];
    });
    Object.assign(option, optionOfLines(lines));
  }

  rename(option: IniOption, name: string): void {
    const [head, ...rest] = option.lines;
    const text = head.text.replace(/^[^:=]*?(?=\s*[:=])/, name);
    Object.assign(option, optionOfLines([{ ...head, text }, ...rest]));
  }

  renameSection(section: IniSection, name: string): void {
    section.header = { ...section.header, text: `[${name}]${headerTrailer(section)}` };
    section.name = name;
  }

  addGlobal(name: string, value: string): void {
    this.append(this.sectionNamed(GLOBAL, undefined), [optionOfLines([this.newLine(`${name}: ${value}`)])]);
  }

  /** Writes an old default down, under a comment. A section that is missing is made at the end of the file. */
  addDefault(section: string, name: string, value: string, { comment, reason }: Omit<Cause, 'kind'>): void {
    this.record(undefined, { kind: 'default', reason, old: null, new: `[${section}] ${name}: ${value}` });
    const nodes = [this.newLine(`# ${comment}`), optionOfLines([this.newLine(`${name}: ${value}`)])];
    this.append(this.sectionNamed(section, this.sections.at(-1)), nodes);
  }

  /** Replaces a value. The comments inside the old value stay, under the new value. */
  setValue(option: IniOption, value: string): void {
    this.editValue(option, (text, index) => (index > 0 ? '' : text === '' ? ` ${value}` : value));
  }

  /** Moves an option, with the comments right above it, to the end of another section. */
  move(from: IniSection, option: IniOption, to: string): void {
    const end = from.body.indexOf(option) + 1;
    const start =
      from.body.findLastIndex((node, at) => at < end - 1 && (isOption(node) || node.text === '')) + 1;
    const nodes = from.body.splice(start, end - start);
    this.append(this.sectionNamed(to, from), nodes);
  }

  /** Moves the whole body of a section to the end of another section, and leaves a comment in place of its header. */
  merge(from: IniSection, to: IniSection): void {
    const moved = from.body.splice(0, from.body.findLastIndex(isOption) + 1);
    this.append(to, [
      ...this.takeCommentsAbove(from),
      this.newLine(`# These were in [${from.name}].`),
      ...moved,
    ]);
    this.removeHeader(from);
  }

  /** Takes away the header of a section that has no options left. */
  removeHeader(section: IniSection): void {
    const trailer = headerTrailer(section).trim();
    const body = section.body as Line[];
    const above = this.bodyAbove(section).at(-1);
    while (!trailer && body[0]?.text === '' && (!above || (!isOption(above) && above.text === '')))
      body.shift();
    this.replaceSection(section, trailer ? [asComment({ ...section.header, text: trailer }), ...body] : body);
  }

  commentOut(section: IniSection, option: IniOption, { kind, reason, comment, ...successor }: Cause): void {
    const old = `[${section.name}] ${option.name}`;
    this.record(option.lines[0], { kind, reason, old, new: null, ...successor });
    const lines = [this.newLine(`# ${comment}`), ...option.lines.map(asComment)];
    section.body.splice(section.body.indexOf(option), 1, ...lines);
  }

  commentOutSection(section: IniSection, { kind, reason, comment }: Cause): void {
    this.record(section.header, { kind, reason, old: `[${section.name}]`, new: null });
    const body = section.body.flatMap((node) => (isOption(node) ? node.lines.map(asComment) : node));
    this.replaceSection(section, [this.newLine(`# ${comment}`), asComment(section.header), ...body]);
  }

  /** The changes are in the order of their lines. */
  print(): { text: string; oldLines: OldLines; changes: UpgradeChange[] } {
    const lines = linesOf(this.tree);
    const oldLines = lines.map(({ number }) => number);
    const changes = this.changes.toSorted((a, b) => a.line - b.line);
    if (changes.length === 0) return { text: this.tree.source.text, oldLines, changes };
    // A line that has moved under a less indented option would become a part of that option's value.
    const heads = new Set(
      this.sections.flatMap((it) => [it.header, ...optionsOf(it).map(({ lines }) => lines[0])]),
    );
    const isUneven = new Set([...heads].map(({ indent }) => indent)).size > 1;
    const texts = lines.map((line) => {
      const ending = /[\r\n]$/.test(line.ending) ? line.ending : this.lineEnd;
      return printLine({ ...line, ending, indent: isUneven && heads.has(line) ? '' : line.indent });
    });
    return { text: this.tree.byteOrderMark + texts.join(''), oldLines, changes };
  }

  private newLine(text: string, indent = ''): Line {
    return { number: 0, offset: 0, indent, text, ending: this.lineEnd };
  }

  /** A missing section is made after `after`, or else as the first. */
  private sectionNamed(name: string, after: IniSection | undefined): IniSection {
    const existing = this.sections.findLast((it) => it.name === name);
    if (existing) return existing;
    const index = after ? this.sections.indexOf(after) + 1 : 0;
    const next = this.sections[index];
    // The comments that touch the next header are about that section, so they stay with it.
    const body = next ? [this.newLine(''), ...(after ? this.takeCommentsAbove(next) : [])] : [];
    const section: IniSection = { name, header: this.newLine(`[${name}]`), body };
    const last = after?.body.at(-1);
    if (after && (!last || isOption(last) || last.text !== '')) after.body.push(this.newLine(''));
    this.sections.splice(index, 0, section);
    return section;
  }

  /** Adds after the last option, and after the comments that touch it but not the next header. */
  private append({ body }: IniSection, nodes: IniSection['body']): void {
    const afterOptions = body.findLastIndex(isOption) + 1;
    const blank = body.findIndex((node, at) => at >= afterOptions && !isOption(node) && node.text === '');
    const rest = body.splice(blank < 0 ? afterOptions : blank);
    for (const node of nodes.concat(rest)) body.push(node);
  }

  private bodyAbove(section: IniSection): IniSection['body'] {
    return this.sections[this.sections.indexOf(section) - 1]?.body ?? this.tree.preamble;
  }

  private takeCommentsAbove(section: IniSection): IniSection['body'] {
    if (section === this.sections[0]) return [];
    const above = this.bodyAbove(section);
    return above.splice(above.findLastIndex((node) => isOption(node) || node.text === '') + 1);
  }

  private replaceSection(section: IniSection, lines: Line[]): void {
    const above = this.bodyAbove(section);
    for (const line of lines) above.push(line);
    this.sections.splice(this.sections.indexOf(section), 1);
  }
}

function asComment(line: Line): Line {
  if (line.indent === '' && isCommentText(line.text)) return line;
  return { ...line, indent: '', text: `# ${line.indent}${line.text}`.trimEnd() };
}
