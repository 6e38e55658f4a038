// Writes the keys that move into their tables, in the order of setup.cfg and with their comments.
import type { Line } from '../../../../../ini/lines';
import { type IniOption, type IniSection, isOption } from '../../../../../ini/tree';
import { commentOut, spellComment, spellKey, spellString } from '../../../../../toml/spell';
import { trailerOf } from '../../spans';
import { commentsIn, commentedLines } from '../model/comments';
import { type NearbyComments, commentsByOption, ownSpansOf } from '../model/division';
import { declarationsThat, type KeyDecisions } from '../model/key-decisions';
import {
  ENTRY_POINT_FIELDS,
  FIELDS,
  type Key,
  keysOfField,
  normaliseKey,
  SCRIPT_FIELDS,
} from '../model/keys';
import { normaliseExpression, isLicenceClassifier, findExpression } from '../model/licence';
import { fieldsToList, PACKAGE_KEYS, withIniDefaults } from '../model/merge';
import type { Package } from '../model/package';
import { type Declaration, type Entry, FIND_SECTION, isUnrecognisedBoolean } from '../model/setup-cfg';
import {
  isAttribute,
  isFiles,
  isFromScript,
  isSearch,
  parseList,
  parsePair,
  type Pairs,
  type Search,
  type Value,
} from '../model/values';
import { descriptionLines, filesDirective, labelFor, peopleLines, readmeLines } from './fields';
import { arrayLines, inlineTable, pairLine, type Row, rowsOf, shortArray } from './rows';

export interface Table {
  /** The comments above the table's header. */
  above: string[];
  lines: string[];
}

export const PROJECT = 'project';
export const BUILD_SYSTEM = 'build-system';
const OPTIONS = 'tool.setuptools';
const DIRECTIVES = `${OPTIONS}.dynamic`;
const URLS = 'project.urls';
const ORDER = [
  BUILD_SYSTEM,
  PROJECT,
  URLS,
  'project.optional-dependencies',
  'project.scripts',
  'project.gui-scripts',
  'project.entry-points',
  OPTIONS,
  DIRECTIVES,
];

export class TableWriter {
  /** The rows of `setup_requires`, kept apart because they may have to join an existing `requires` array. */
  buildRows: Row[] = [];
  /** The fields that get their value from a directive, such as `{ file = "README.md" }`. */
  readonly directives = new Set<string>();
  private readonly tables = new Map<string, Table>(ORDER.map((name) => [name, { above: [], lines: [] }]));
  private readonly pack: Package;
  private readonly decisions: KeyDecisions;
  private readonly nearbyComments: Map<IniOption, NearbyComments>;
  private readonly moving: Map<string, Declaration>;
  /** The comments around the header of each section that moves. An entry is removed once a table has received it. */
  private readonly headerComments = new Map<IniSection, string[]>();
  private readonly writtenFields = new Set<string>();
  /** Identifies where and why the last key became a comment, so that the next key need not repeat the same reason. */
  private lastLeftOut = '';

  constructor(pack: Package, decisions: KeyDecisions, kept: Set<number>) {
    const spans = ownSpansOf(pack.tree);
    this.pack = pack;
    this.decisions = decisions;
    this.nearbyComments = commentsByOption(spans);
    this.moving = new Map(declarationsThat('moves', decisions).map((it) => [it.key?.name ?? '', it]));
    for (const { section, above, body } of spans.filter((it) => !kept.has(it.section.header.number))) {
      const inside = body.some(isOption) ? [] : (body as Line[]);
      this.headerComments.set(
        section,
        [...above.map(asComment), trailerOf(section), ...inside.map(asComment)].filter(Boolean),
      );
    }
  }

  /** Writes all tables, and returns them by name in their conventional order. */
  write(): Map<string, Table> {
    const { table } = this.pack;
    const name = this.moving.get('name');
    if (name) this.writeDeclaration(name, name.key as Key);
    for (const [declaration, decision] of this.decisions.of) {
      const { key, entries } = declaration;
      if (decision.kind === 'becomes a comment') this.writeAsComment(declaration, decision.why);
      if (decision.kind !== 'moves' || !key || declaration === name) continue;
      const isThere = key.field ? table?.fields.has(key.field) : table?.settings.has(key.name);
      if (!isThere) this.writeDeclaration(declaration, key);
      else
        for (const entry of entries)
          this.add(
            key.field ? PROJECT : OPTIONS,
            entry,
            commentsIn(entry, /requirements|extras/.test(key.kind)),
          );
    }
    if (!table) this.writeImpliedSettings();
    for (const section of this.headerComments.keys()) this.moveHeaderComments(section, OPTIONS);
    const rank = (it: string): number =>
      ORDER.findLastIndex((start) => (it + '.').startsWith(start + '.')) +
      (it.startsWith(`${OPTIONS}.`) && !it.startsWith(DIRECTIVES) ? 2 : 0);
    return new Map([...this.tables].sort(([a], [b]) => rank(a) - rank(b)));
  }

  /** Writes what setup.cfg did not state: the name from setup.py, `dynamic`, and defaults that [project] changes. */
  private writeImpliedSettings(): void {
    const { base, sources } = this.pack;
    const left = new Map([...base].filter(([key]) => !this.moving.has(key)));
    const dynamic = new Set([
      ...fieldsToList(left, sources),
      ...this.directives,
      ...(this.moving.has('version') ? [] : ['version']),
    ]);
    const listed = [...FIELDS.slice(1, -1), ...ENTRY_POINT_FIELDS]
      .filter((it) => dynamic.has(it))
      .map((member) => ({ member, comment: '' }));
    const name = this.moving.has('name') ? [] : [`name = ${spellString(base.get('name')?.value as string)}`];
    const project = this.tableNamed(PROJECT).lines;
    project.unshift(...name);
    const last = project.findLastIndex((line) => /^(name|version) = /.test(line));
    if (listed.length > 0) project.splice(last + 1, 0, ...arrayLines('dynamic', listed, true));
    const defaults = withIniDefaults(base, sources);
    const hasData = defaults.get('include_package_data')?.value;
    const { lines } = this.tableNamed(OPTIONS);
    if (!this.moving.has('include_package_data') && hasData === false)
      lines.push('include-package-data = false');
    for (const key of PACKAGE_KEYS)
      if (defaults.has(key) && !base.has(key)) lines.push(`${key.replace('_', '-')} = []`);
  }

  private tableNamed(name: string): Table {
    if (!this.tables.has(name)) this.tables.set(name, { above: [], lines: [] });
    return this.tables.get(name) as Table;
  }

  private moveHeaderComments(section: IniSection, name: string): void {
    const table = this.tableNamed(section.name === 'metadata' ? PROJECT : name);
    const place = section.name === 'metadata' || table.lines.length === 0 ? table.above : table.lines;
    for (const line of this.headerComments.get(section) ?? []) place.push(line);
    this.headerComments.delete(section);
  }

  /** Adds an entry's TOML lines to a table, between the comments that surround the entry in setup.cfg. */
  private add(name: string, { section, option }: Entry, lines: string[], takesBelow = true): void {
    const { above = [], below = [] } = this.nearbyComments.get(option) ?? {};
    this.moveHeaderComments(section, name);
    for (const line of [...above.map(asComment), ...lines, ...(takesBelow ? below.map(asComment) : [])])
      this.tableNamed(name).lines.push(line);
  }

  private addValue(name: string, entry: Entry, lines: string[]): void {
    this.add(name, entry, [...commentsIn(entry, false), ...lines]);
  }

  /** Adds an array. An indented comment below the list goes inside it, since it is often a disabled member. */
  private addList(name: string, key: string, entry: Entry, rows: Row[]): void {
    const below = this.nearbyComments.get(entry.option)?.below ?? [];
    const count = below.findIndex(({ indent }) => indent === '');
    const inside = below.slice(0, count < 0 ? undefined : count).map((it) => ({ comment: asComment(it) }));
    const array = arrayLines(
      spellKey(key),
      [...rows, ...inside],
      entry.option.lines.length === 1 && inside.length === 0,
    );
    this.add(name, entry, [...array, ...below.slice(inside.length).map(asComment)], false);
  }

  private addPairs(name: string, entry: Entry, pairs: Pairs<string>): void {
    const members = parseList(entry.text);
    const rows = rowsOf(
      entry,
      members.length === pairs.length ? members : pairs.map((it) => it.join(' = ')),
      false,
    );
    const lines = rows.map(({ member, comment }) =>
      member === undefined ? comment : pairLine(parsePair(member) ?? ['', '']),
    );
    this.add(name, entry, lines);
  }

  private addDirective(field: string, entry: Entry, directive: string): void {
    for (const it of field === 'entry-points' ? ENTRY_POINT_FIELDS : [field]) this.directives.add(it);
    this.addValue(DIRECTIVES, entry, [`${field} = ${directive}`]);
  }

  private writeAsComment({ key, entries, section }: Declaration, why: string): void {
    for (const entry of entries.filter(({ option }) => this.nearbyComments.has(option))) {
      const name = entry.section.name === 'metadata' || key?.field ? PROJECT : OPTIONS;
      const place = /^(metadata|options)$/.test(entry.section.name)
        ? ''
        : ` of [${(section ?? entry.section).name}]`;
      const lines = commentedLines(entry);
      const reason = `# Left out${place}, because ${why}:`;
      const table = this.tableNamed(name).lines;
      const hasSameReason = this.lastLeftOut === `${name} ${table.length} ${reason}`;
      this.add(name, entry, hasSameReason ? lines : [reason, ...lines]);
      this.lastLeftOut = `${name} ${table.length} ${reason}`;
    }
  }

  private textOf(key: string): string | undefined {
    return this.moving.get(key)?.value as string | undefined;
  }

  private writeDeclaration(declaration: Declaration, key: Key): void {
    const { value, entries, section } = declaration;
    const { name, field = '', option = '', kind } = key;
    const [entry] = entries as [Entry];
    if (isSearch(value)) return this.writeSearch(value, entries);
    if (section) return this.writeSection(key, value as Pairs, entries, section);
    if (/^(readme|authors|maintainers|license-files)$/.test(field))
      return this.writeSharedField(field, entry);
    if (isFiles(value)) return field ? this.addDirective(field, entry, filesDirective(value)) : undefined;
    if (isAttribute(value)) return this.addDirective(field, entry, `{ attr = ${spellString(value.attr)} }`);
    if (isFromScript(value)) return undefined;
    if (name === 'project_urls') return this.addPairs(URLS, entry, value as Pairs<string>);
    if (name === 'setup_requires') {
      this.buildRows = rowsOf(entry, value as string[], true);
      return this.add(BUILD_SYSTEM, entry, []);
    }
    switch (kind) {
      case 'boolean':
        return isUnrecognisedBoolean(declaration)
          ? this.add(OPTIONS, entry, [
              '# setuptools read this as false:',
              ...commentedLines(entry),
              `${option} = false`,
            ])
          : this.addValue(OPTIONS, entry, [`${option} = ${value as boolean}`]);
      case 'dict':
        return this.addValue(OPTIONS, entry, [`${option} = ${inlineTable(value as Pairs<string>)}`]);
      case 'text':
        return this.writeText(key, value as string, entry);
      case 'entry points':
        for (const [group, lines] of value as Pairs<string[]>)
          this.tableNamed(tableOfGroup(group)).lines.push(
            ...lines.map((it) => pairLine(parsePair(it) ?? ['', ''])),
          );
        return this.addValue(tableOfGroup((value as Pairs)[0]?.[0] ?? 'console_scripts'), entry, []);
      case 'extras':
      case 'lists':
        return this.addValue(OPTIONS, entry, []);
    }
    // An SPDX expression takes the place of the classifiers of a licence.
    const isKept = ({ member = '' }: Row): boolean =>
      !(name === 'classifiers' && this.moving.has('license') && isLicenceClassifier(member));
    const rows = rowsOf(entry, value as string[], kind === 'requirements').filter(isKept);
    return this.addList(field ? PROJECT : OPTIONS, field || option, entry, rows);
  }

  private writeText({ name, field = '' }: Key, text: string, entry: Entry): void {
    if (field === 'urls') {
      const label = labelFor(name, text, (this.moving.get('project_urls')?.value ?? []) as Pairs<string>);
      return this.addValue(URLS, entry, label ? [pairLine([label, text])] : []);
    }
    const spelled =
      name === 'license'
        ? findExpression(text)
        : name === 'license_expression'
          ? normaliseExpression(text)
          : text.trim();
    return this.addValue(
      PROJECT,
      entry,
      name === 'description' ? descriptionLines(text) : [`${field} = ${spellString(spelled ?? text)}`],
    );
  }

  /** Writes a field that combines two keys, such as `author` and `author_email`, at the place of the first key. */
  private writeSharedField(field: string, entry: Entry): void {
    const [first = '', second = ''] = keysOfField(field);
    const readme = this.moving.get('long_description')?.value as Value;
    const isDirective = field === 'readme' && isFiles(readme) && readme.file.length !== 1;
    const files = this.moving.get('license_files');
    const isWritten =
      this.writtenFields.has(field) || (field === 'license-files' && files && files.entries[0] !== entry);
    if (isWritten) return this.addValue(isDirective ? DIRECTIVES : PROJECT, entry, []);
    this.writtenFields.add(field);
    if (isDirective) return this.addDirective(field, entry, filesDirective(readme, this.textOf(second)));
    if (field === 'readme')
      return this.addValue(PROJECT, entry, readmeLines(readme as string, this.textOf(second)));
    if (field !== 'license-files')
      return this.addValue(
        PROJECT,
        entry,
        peopleLines(field, this.textOf(first) ?? '', this.textOf(second) ?? ''),
      );
    const [listed, single] = [(files?.value ?? []) as string[], this.textOf(first)];
    const more = single === undefined || listed.includes(single) ? [] : [{ member: single, comment: '' }];
    return this.addList(PROJECT, field, entry, [...rowsOf(entry, listed, false), ...more]);
  }

  private writeSearch({ where, namespaces }: Search, [own, ...entries]: Entry[]): void {
    const name = `${OPTIONS}.packages.find`;
    this.addValue(name, own as Entry, []);
    for (const entry of entries) {
      const [key, members] = [normaliseKey(entry.option.name), parseList(entry.text)];
      if (key === 'where' && members.length > 1)
        this.addValue(name, entry, [
          commentOut(`setuptools searched only the first of: ${members.join(', ')}`),
          `where = ${shortArray(where)}`,
        ]);
      else if (members.length === 0) this.addValue(name, entry, []);
      else this.addList(name, key, entry, rowsOf(entry, members, false));
    }
    // `namespaces = true` is the default, but is written if the table would otherwise have no key.
    const { lines } = this.tableNamed(name);
    if (!namespaces || lines.every((line) => line.startsWith('#'))) lines.push(`namespaces = ${namespaces}`);
    for (const section of this.headerComments.keys())
      if (section.name === FIND_SECTION) this.moveHeaderComments(section, name);
  }

  private writeSection(
    { kind, field = '', option }: Key,
    pairs: Pairs,
    entries: Entry[],
    section: IniSection,
  ): void {
    const hasFiles = pairs.some(([, it]) => isFiles(it));
    const table = hasFiles
      ? `${DIRECTIVES}.${field}`
      : option
        ? `${OPTIONS}.${option}`
        : `${PROJECT}.${field}`;
    if (hasFiles) this.directives.add(field);
    for (const [index, [name, value]] of pairs.entries()) {
      const entry = entries[index] as Entry;
      if (isFiles(value)) this.addValue(table, entry, [`${spellKey(name)} = ${filesDirective(value)}`]);
      else if (kind !== 'entry points')
        this.addList(table, name, entry, rowsOf(entry, value as string[], kind === 'extras'));
      else
        this.addPairs(
          tableOfGroup(name),
          entry,
          (value as string[]).map((it) => parsePair(it) ?? ['', '']),
        );
    }
    this.moveHeaderComments(section, table);
  }
}

function asComment({ text }: Line): string {
  return spellComment(text);
}

function tableOfGroup(group: string): string {
  return `${PROJECT}.${SCRIPT_FIELDS.get(group) ?? `entry-points.${spellKey(group)}`}`;
}
