import type { Source } from '../diagnostics/source';
import { type Line, printLine } from './lines';

export interface IniOption {
  /** The option's name in lower case, as Pants looks it up. */
  name: string;
  /** The option's lines, from its first to its last continuation line, with the comments and blank lines between. */
  lines: [Line, ...Line[]];
  /** Where the value starts in the first line's text. */
  valueStart: number;
  /** The value as `configparser` holds it, before interpolation. */
  value: string;
}

export interface IniSection {
  name: string;
  header: Line;
  /** Options, and the comments and blank lines between them. */
  body: (IniOption | Line)[];
}

/** The tree holds every character of its source. A repeated section or option is there as often as in the file. */
export interface IniTree {
  source: Source;
  byteOrderMark: string;
  preamble: Line[];
  sections: IniSection[];
}

export function isOption(node: IniOption | Line): node is IniOption {
  return 'lines' in node;
}

export function optionsOf(section: IniSection): IniOption[] {
  return section.body.filter(isOption);
}

/** The text after the header's first `]`, which `configparser` ignores. */
export function headerTrailer({ header, name }: IniSection): string {
  return header.text.slice(name.length + 2);
}

export function linesOfSection({ header, body }: IniSection): Line[] {
  return [header, ...body.flatMap((node) => (isOption(node) ? node.lines : [node]))];
}

export function linesOf({ preamble, sections }: IniTree): Line[] {
  return [...preamble, ...sections.flatMap(linesOfSection)];
}

export function printTree(tree: IniTree): string {
  return tree.byteOrderMark + linesOf(tree).map(printLine).join('');
}

/** The rules in which the programs that read INI with `configparser`, or much like it, differ from each other. */
export interface IniSyntax {
  /** The section name of a line that starts with `[`. Empty or absent if the line is not a header. */
  sectionNameOf(line: Line): string | undefined;
  /** Whether a line continues the value above it. By default it does if it is indented deeper than the option. */
  continues?(line: Line): boolean;
  /** A header to suggest where one is missing. */
  usualHeader: string;
  /** What to add to an error where the file looks like that of another dialect. */
  otherDialectHint: string;
}
