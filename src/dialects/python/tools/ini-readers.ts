import { refuse } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import { groupBy } from '../../../groups';
import { parseIniTree } from '../../../ini/configparser';
import type { Line } from '../../../ini/lines';
import { type IniOption, type IniSection, type IniSyntax, type IniTree, optionsOf } from '../../../ini/tree';
import { LIMITS, refuseInlinedSize } from '../../../limits';
import { memoize } from '../../../memoize';
import { stripEnd } from '../../../python-syntax/whitespace';
import { codePointName } from '../../../words';

export const DEFAULT = 'DEFAULT';

/** An INI option, with the text of its value as the tool gets it. */
export interface IniEntry {
  option: IniOption;
  text: string;
}

/** The options that a tool reads from an INI, and that become one TOML table. */
export interface IniTable {
  path: string[];
  /** For a member of an array of tables: the things that its header applies to, such as patterns of modules. */
  selectors?: string[];
  /** Empty if the file has no such section, but the tool takes the file all the same. */
  sections: IniSection[];
  /** The options, including those that come from `[DEFAULT]`. */
  entries: Map<string, IniEntry>;
}

/** The way in which one tool reads an INI. */
export interface IniReader {
  /** An example for the message on a missing header. */
  usualHeader: string;
  library: 'configparser' | 'iniconfig';
  allowsRepeats: boolean;
  allowsByteOrderMark: boolean;
  /** True if configparser is told to keep the case of names, as iniconfig always does. */
  keepsCase?: true;
}

const CONFIGPARSER: Pick<IniSyntax, 'sectionNameOf' | 'continues'> = {
  sectionNameOf: ({ text }) => text.slice(1, Math.max(text.lastIndexOf(']'), 1)),
};

const INICONFIG: Pick<IniSyntax, 'sectionNameOf' | 'continues'> = {
  sectionNameOf: ({ indent, text }) => {
    const code = stripEnd(text.split(/[#;]/, 1)[0] ?? '');
    return indent === '' && code.endsWith(']') ? code.slice(1, -1) : undefined;
  },
  continues: (line) =>
    line.indent !== '' || (line.text[0] === '[' && INICONFIG.sectionNameOf(line) === undefined),
};

/** Matches a character in the middle of a line, such as a form feed, that the library takes for a line end. */
const HIDDEN_LINE_END = {
  configparser: /\r(?=[ \t]*[^\s])/,
  iniconfig: /[\r\v\f\x1c-\x1e\x85\u2028\u2029](?=[ \t]*[^\s])/,
};

/** Refuses a file that the tool rejects, since none of its sections is then in force. */
export function readIni(text: string, reader: IniReader, toolName: string): IniTree {
  const isIniconfig = reader.library === 'iniconfig';
  const tree = parseIniTree(text, {
    ...(isIniconfig ? INICONFIG : CONFIGPARSER),
    usualHeader: reader.usualHeader,
    otherDialectHint: '',
  });
  const { source } = tree;
  if (tree.byteOrderMark && !reader.allowsByteOrderMark) {
    const message = `${toolName} cannot read a file that starts with a byte-order mark, so it does not use these settings today`;
    refuse('byte-order-mark', message, 'Save it as UTF-8 without the mark.', source.placeAt(0));
  }
  const hidden = HIDDEN_LINE_END[reader.library].exec(text);
  if (hidden && source.lineAt(hidden.index) === source.lineAt(hidden.index + 1)) {
    const message = `${toolName} takes the character ${codePointName(hidden[0])} in this line for a line end`;
    refuse(
      'ini-syntax',
      message,
      'Remove it, or make it an ordinary line end.',
      source.placeAt(hidden.index),
    );
  }
  for (const option of isIniconfig || reader.keepsCase ? tree.sections.flatMap(optionsOf) : []) {
    const [{ text: head }] = option.lines;
    option.name = stripEnd(head.slice(0, head.search(/[:=]/)));
    if (isIniconfig) readAsIniconfig(option, source, toolName);
  }
  if (!reader.allowsRepeats) refuseRepeats(tree, isIniconfig, toolName);
  return tree;
}

/** Gives an option the value that iniconfig reads, which has no blank lines. */
function readAsIniconfig(option: IniOption, source: Source, toolName: string): void {
  const [head] = option.lines;
  if (INICONFIG.continues?.(head)) {
    const message = `${toolName} takes this line for the continuation of a value, and there is none above it`;
    refuse('ini-syntax', message, 'Start each option at the left edge.', source.placeAt(head.offset));
  }
  option.value = option.value.split('\n').filter(Boolean).join('\n');
}

function refuseRepeats({ sections, source }: IniTree, isIniconfig: boolean, toolName: string): void {
  const headers = new Map<string, number>();
  const optionsBySection = memoize<string, Map<string, number>>(() => new Map());
  const add = (
    firstLines: Map<string, number>,
    key: string,
    what: string,
    { number, offset }: Line,
  ): void => {
    const first = firstLines.get(key);
    if (first !== undefined) {
      const message = `${what} is on line ${first} already, and ${toolName} rejects a file with a repeat`;
      refuse('ini-syntax', message, 'Make one of the two.', source.placeAt(offset));
    }
    firstLines.set(key, number);
  };
  for (const section of sections) {
    if (isIniconfig || section.name !== DEFAULT)
      add(headers, section.name, `[${section.name}]`, section.header);
    const options = optionsBySection(section.name);
    let brokenHeader: Line | undefined;
    for (const { name, lines } of optionsOf(section)) {
      if (name.startsWith('[')) brokenHeader ??= lines[0];
      if (brokenHeader && options.has(name)) {
        const message = `this header has no closing bracket, so ${toolName} finds ${name} twice in [${section.name}]`;
        refuse('ini-syntax', message, 'Add the ].', source.placeAt(brokenHeader.offset));
      }
      add(options, name, name, lines[0]);
    }
  }
}

/** Finds the names of the sections by a pattern, so that it also works on a file that does not parse. */
export function headerNamesIn(text: string): string[] {
  return [...text.matchAll(/^\uFEFF?[ \t]*\[([^\]\r\n]+)\]/gm)].map(([, name = '']) => name);
}

export function entriesOf(sections: IniSection[]): Map<string, IniEntry> {
  return new Map(sections.flatMap(optionsOf).map((option) => [option.name, { option, text: option.value }]));
}

/** Returns a function that reads a section as `configparser` does: repeats are merged, and `[DEFAULT]` is added. */
export function sectionReader(tree: IniTree): (name: string, path: string[]) => IniTable[] {
  const byName = groupBy(tree.sections, ({ name }) => name);
  const defaults = entriesOf(byName.get(DEFAULT) ?? []);
  let inherited = 0;
  return (name, path) => {
    const sections = byName.get(name);
    if (!sections) return [];
    const entries = entriesOf(sections);
    for (const [option, entry] of defaults) {
      if (entries.has(option)) continue;
      entries.set(option, entry);
      inherited += option.length + entry.text.length + 1;
      if (inherited > LIMITS.evaluatedSize)
        refuseInlinedSize(LIMITS.evaluatedSize, tree.source.placeAt(entry.option.lines[0].offset));
    }
    return [{ path, sections, entries }];
  };
}
