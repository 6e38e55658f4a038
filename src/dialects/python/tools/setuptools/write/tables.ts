// Writes the keys that move into their tables, in the order of setup.cfg and with their comments.
import type { Line } from '../../../../../ini/lines';
import { type IniOption, type IniSection, isOption } from '../../../../../ini/tree';
import { commentOut, spellKey, spellString } from '../../../../../toml/spell';
import { asComment, trailerOf } from '../../spans';
import { commentsIn, commentedLines } from '../model/comments';
import { type NearbyComments, commentsByOption, keptLinesOf, ownSpansOf } from '../model/division';
import type { Plan } from '../model/key-decisions';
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
import { arrayLines, inlineTable, pairLine, plainRow, type Row, rowsOf, shortArray } from './rows';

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
  private readonly nearbyComments: Map<IniOption, NearbyComments>;
  /** The comments around the header of each section that moves. An entry is removed once a table has received it. */
  private readonly headerComments = new Map<IniSection, string[]>();
  private readonly writtenFields = new Set<string>();
  /** Identifies where and why the last key became a comment, so that the next key need not repeat the same reason. */
  private lastLeftOut = '';

  constructor(private readonly plan: Plan) {
    const [spans, kept] = [ownSpansOf(plan.tree), keptLinesOf(plan)];
    this.nearbyComments = commentsByOption(spans);
    for (const { section, above, body } of spans.filter((it) => !kept.has(it.section.header.number))) {
      const inside = body.some(isOption) ? [] : (body as Line[]);
      const comments = [...above.map(asComment), trailerOf(section), ...inside.map(asComment)];
      this.headerComments.set(section, comments.filter(Boolean));
    }
  }

  /** Writes all tables, and returns them by name in their conventional order. */
  write(): Map<string, Table> {
    const { table, moving, decisions } = this.plan;
    const name = moving.get('name');
    if (name) this.writeDeclaration(name, name.key as Key);
    for (const [declaration, decision] of decisions) {
      const { key, entries } = declaration;
      if (decision.kind === 'becomes a comment') this.writeAsComment(declaration, decision.why);
      if (decision.kind !== 'moves' || !key || declaration === name) continue;
      const isThere = key.field ? table?.fields.has(key.field) : table?.settings.has(key.name);
      const home = key.field ? PROJECT : OPTIONS;
      if (!isThere) this.writeDeclaration(declaration, key);
      else for (const it of entries) this.add(home, it, commentsIn(it, /requirements|extras/.test(key.kind)));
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
    const { base, sources, moving } = this.plan;
    const left = new Map([...base].filter(([key]) => !moving.has(key)));
    const dynamic = new Set([...fieldsToList(left, sources), ...this.directives]);
    if (!moving.has('version')) dynamic.add('version');
    const listed = [...FIELDS.slice(1, -1), ...ENTRY_POINT_FIELDS].filter((it) => dynamic.has(it));
    const project = this.tableNamed(PROJECT).lines;
    if (!moving.has('name')) project.unshift(`name = ${spellString(base.get('name')?.value as string)}`);
    const last = project.findLastIndex((line) => /^(name|version) = /.test(line));
    if (listed.length > 0) project.splice(last + 1, 0, ...arrayLines('dynamic', listed.map(plainRow), true));
    const defaults = withIniDefaults(base, sources);
    const hasData = defaults.get('include_package_data')?.value;
    const { lines } = this.tableNamed(OPTIONS);
    if (!moving.has('include_package_data') && hasData === false) lines.push('include-package-data = false');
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
    const mayBeOneLine = entry.option.lines.length === 1 && inside.length === 0;
    const array = arrayLines(spellKey(key), [...rows, ...inside], mayBeOneLine);
    this.add(name, entry, [...array, ...below.slice(inside.length).map(asComment)], false);
  }

  private addPairs(name: string, entry: Entry, pairs: Pairs<string>): void {
    const members = parseList(entry.text);
    const written = members.length === pairs.length ? members : pairs.map((it) => it.join(' = '));
    const lines = rowsOf(entry, written, false).map(({ member, comment }) =>
      member === undefined ? comment : pairLine(pairOf(member)),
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

  private writeDeclaration(declaration: Declaration, key: Key): void {
    const { value, entries, section } = declaration;
    const { name, field = '', option = '', kind } = key;
    const [entry] = entries as [Entry];
    if (isSearch(value)) return this.writeSearch(value, entries);
    if (section) return this.writeSection(key, declaration);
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
      case 'boolean': {
        const line = `${option} = ${value as boolean}`;
        return isUnrecognisedBoolean(declaration)
          ? this.add(OPTIONS, entry, ['# setuptools read this as false:', ...commentedLines(entry), line])
          : this.addValue(OPTIONS, entry, [line]);
      }
      case 'dict':
        return this.addValue(OPTIONS, entry, [`${option} = ${inlineTable(value as Pairs<string>)}`]);
      case 'text':
        return this.writeText(key, value as string, entry);
      case 'entry points':
        for (const [group, lines] of value as Pairs<string[]>)
          this.tableNamed(tableOfGroup(group)).lines.push(...lines.map(pairOf).map(pairLine));
        return this.addValue(tableOfGroup((value as Pairs)[0]?.[0] ?? 'console_scripts'), entry, []);
      case 'extras':
      case 'lists':
        return this.addValue(OPTIONS, entry, []);
    }
    // An SPDX expression takes the place of the classifiers of a licence.
    const isKept = ({ member = '' }: Row): boolean =>
      !(name === 'classifiers' && this.plan.moving.has('license') && isLicenceClassifier(member));
    const rows = rowsOf(entry, value as string[], kind === 'requirements').filter(isKept);
    return this.addList(field ? PROJECT : OPTIONS, field || option, entry, rows);
  }

  private writeText({ name, field = '' }: Key, text: string, entry: Entry): void {
    if (field === 'urls') {
      const label = labelFor(
        name,
        text,
        (this.plan.moving.get('project_urls')?.value ?? []) as Pairs<string>,
      );
      return this.addValue(URLS, entry, label ? [pairLine([label, text])] : []);
    }
    if (name === 'description') return this.addValue(PROJECT, entry, descriptionLines(text));
    const toExpression = name === 'license' ? findExpression : normaliseExpression;
    const spelled = field === 'license' ? (toExpression(text) ?? text) : text.trim();
    return this.addValue(PROJECT, entry, [`${field} = ${spellString(spelled)}`]);
  }

  /** Writes a field that combines two keys, such as `author` and `author_email`, at the place of the first key. */
  private writeSharedField(field: string, entry: Entry): void {
    const [first, second] = keysOfField(field).map(
      (key) => this.plan.moving.get(key)?.value as string | undefined,
    );
    const readme = this.plan.moving.get('long_description')?.value as Value;
    const isDirective = field === 'readme' && isFiles(readme) && readme.file.length !== 1;
    const files = this.plan.moving.get('license_files');
    const isWritten =
      this.writtenFields.has(field) || (field === 'license-files' && files && files.entries[0] !== entry);
    if (isWritten) return this.addValue(isDirective ? DIRECTIVES : PROJECT, entry, []);
    this.writtenFields.add(field);
    if (isDirective) return this.addDirective(field, entry, filesDirective(readme, second));
    if (field === 'readme') return this.addValue(PROJECT, entry, readmeLines(readme as string, second));
    if (field !== 'license-files')
      return this.addValue(PROJECT, entry, peopleLines(field, first ?? '', second ?? ''));
    const listed = (files?.value ?? []) as string[];
    const more = first === undefined || listed.includes(first) ? [] : [plainRow(first)];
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

  private writeSection({ kind, field = '', option }: Key, { value, entries, section }: Declaration): void {
    const pairs = value as Pairs;
    const hasFiles = pairs.some(([, it]) => isFiles(it));
    const usualTable = option ? `${OPTIONS}.${option}` : `${PROJECT}.${field}`;
    const table = hasFiles ? `${DIRECTIVES}.${field}` : usualTable;
    if (hasFiles) this.directives.add(field);
    for (const [index, [name, value]] of pairs.entries()) {
      const entry = entries[index] as Entry;
      if (isFiles(value)) this.addValue(table, entry, [`${spellKey(name)} = ${filesDirective(value)}`]);
      else if (kind !== 'entry points')
        this.addList(table, name, entry, rowsOf(entry, value as string[], kind === 'extras'));
      else this.addPairs(tableOfGroup(name), entry, (value as string[]).map(pairOf));
    }
    this.moveHeaderComments(section as IniSection, table);
  }
}

function pairOf(member: string): [string, string] {
  return parsePair(member) ?? ['', ''];
}

function tableOfGroup(group: string): string {
  return `${PROJECT}.${SCRIPT_FIELDS.get(group) ?? `entry-points.${spellKey(group)}`}`;
}
