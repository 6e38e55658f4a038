// Reads [project] and [tool.setuptools] into the equivalent keys of setup.cfg, and refuses what setuptools rejects.
import { refuse } from '../../../../../diagnostics/diagnostic';
import type { TomlFile, TomlNode } from '../../../../../toml/nodes';
import { stringsOf } from '../../common-types';
import { tableAt } from '../../tables';
import { unmetFormat } from './formats';
import { ENTRY_POINT_FIELDS, FIELDS, KEYS, type Kind, SCRIPT_FIELDS } from './keys';
import { formatAddress, isAddress, type Person } from './people';
import { rejectionOf } from './rejections';
import type { Files, Pairs, Settings, Value } from './values';

export interface ProjectTable {
  settings: Settings;
  /** The fields that the TOML sets, by a value or a directive. `scripts` and `gui-scripts` count as `entry-points`. */
  fields: Set<string>;
  dynamic: Set<string>;
  offset: number;
}

const CONTENT_TYPES = new Map([
  ['md', 'text/markdown'],
  ['rst', 'text/x-rst'],
  ['txt', 'text/plain'],
]);
export const USUAL_CONTENT_TYPE = 'text/x-rst';
const KEYS_BY_OPTION = new Map([...KEYS.values()].map((key) => [key.option, key]));
/** Where keys share a field, this has the last and most general one: `project_urls` and `license_files`. */
const KEYS_BY_FIELD = new Map([...KEYS.values()].map((key) => [key.field, key]));

/** Returns the content type that setuptools infers from a readme's suffix, or undefined for an unknown suffix. */
export function contentTypeOf(file: string): string | undefined {
  const suffix = /[^/.]\.([^./]*)$/.exec(file)?.[1];
  return suffix === undefined ? USUAL_CONTENT_TYPE : CONTENT_TYPES.get(suffix.toLowerCase());
}

/** Returns undefined if the file has no [project] table. */
export function readProjectTable(toml: TomlFile): ProjectTable | undefined {
  const [project, tool] = [['project'], ['tool', 'setuptools']].map((path) =>
    tableAt(toml.document.root, path, toml.source),
  );
  const reader = new Reader(toml);
  if (!project)
    return tool?.entries.size ? reader.fail(tool, '[tool.setuptools] needs a [project] table') : undefined;
  const listed = project.entries.get('dynamic');
  const dynamic = new Set(listed ? reader.strings(listed) : []);
  for (const field of dynamic) {
    if (field === 'name' || ![...FIELDS, ...ENTRY_POINT_FIELDS].includes(field))
      reader.fail(listed ?? project, `${field} cannot be dynamic`);
    if (project.entries.has(field)) reader.fail(listed ?? project, `${field} is both given and dynamic`);
  }
  if (!project.entries.has('name')) reader.fail(project, '[project] has no name');
  if (!project.entries.has('version') && !dynamic.has('version'))
    reader.fail(project, 'the version is neither given nor dynamic');
  for (const [field, node] of project.entries) if (field !== 'dynamic') reader.readField(field, node);
  for (const [name, node] of tool?.entries ?? []) {
    if (name !== 'dynamic') reader.readOption(name, node);
    else
      for (const [field, directive] of reader.entries(node)) reader.readDirective(field, directive, dynamic);
  }
  return { settings: reader.settings, fields: reader.fields, dynamic, offset: project.offset };
}

class Reader {
  readonly settings: Settings = new Map();
  readonly fields = new Set<string>();

  constructor(private readonly toml: TomlFile) {}

  fail({ offset }: TomlNode, cause: string): never {
    const message = `setuptools rejects this file, because ${cause}`;
    refuse('toml-misread', message, 'Fix that, and run this again.', this.toml.source.placeAt(offset));
  }

  strings(node: TomlNode): string[] {
    return stringsOf(node) ?? this.fail(node, 'this is not an array of strings');
  }

  /** `allowed` matches the keys that the table may have. */
  entries(node: TomlNode, allowed = /^/): Map<string, TomlNode> {
    if (node.kind !== 'table') this.fail(node, 'this is not a table');
    for (const [key, it] of node.entries)
      if (!allowed.test(key)) this.fail(it, `it does not know the key ${key} here`);
    return node.entries;
  }

  readField(field: string, node: TomlNode): void {
    this.fields.add(ENTRY_POINT_FIELDS.includes(field) ? 'entry-points' : field);
    const linesOf = (it: TomlNode): string[] =>
      this.pairs(it, (one) => this.string(one)).map((pair) => pair.join(' = '));
    const group = [...SCRIPT_FIELDS].find(([, it]) => it === field)?.[0];
    if (ENTRY_POINT_FIELDS.includes(field)) {
      const groups: Pairs = group ? [[group, linesOf(node)]] : this.pairs(node, linesOf);
      const earlier = (this.settings.get('entry_points')?.value ?? []) as Pairs;
      return this.set('entry_points', [...earlier, ...groups], node);
    }
    if (field === 'authors' || field === 'maintainers') return this.readPeople(field.slice(0, -1), node);
    if (field === 'readme') return this.readReadme(node);
    if (field === 'license')
      return node.kind === 'string'
        ? this.set('license_expression', node.value, node)
        : this.set('license', this.textOrFile(this.entries(node, /^(file|text)$/), node), node);
    const key = KEYS_BY_FIELD.get(field) ?? this.fail(node, `it does not know the field ${field}`);
    this.set(key.name, this.valueOfKind(key.kind, node), node);
  }

  readOption(name: string, node: TomlNode): void {
    if (name === 'license-files') return this.set('license_files', this.strings(node), node);
    if (name === 'ext-modules') return this.set('ext_modules', true, node);
    const key = KEYS_BY_OPTION.get(name) ?? this.fail(node, `it does not know the key ${name} here`);
    const find =
      key.kind === 'packages' && node.kind === 'table' ? this.entries(node, /^find$/).get('find') : undefined;
    if (!find) return this.set(key.name, this.valueOfKind(key.kind, node), node);
    const search = this.entries(find, /^(where|include|exclude|namespaces)$/);
    const list = (it: string, usual: string[]): string[] =>
      search.has(it) ? this.strings(search.get(it) as TomlNode) : usual;
    const namespaces = search.has('namespaces') ? this.boolean(search.get('namespaces') as TomlNode) : true;
    const [where, include, exclude] = [list('where', ['.']), list('include', ['*']), list('exclude', [])];
    this.set(key.name, { where, include, exclude, namespaces }, find);
  }

  /** Reads a directive such as `version = { attr = … }`, which setuptools ignores unless `dynamic` lists its field. */
  readDirective(field: string, node: TomlNode, dynamic: Set<string>): void {
    const key = [...KEYS.values()].find(
      (it) => it.field === field && (it.takesFiles || it.kind === 'extras'),
    );
    if (!key) this.fail(node, `${field} takes no directive`);
    const files = (it: TomlNode, allowed = /^file$/): Files => {
      const file = this.entries(it, allowed).get('file') ?? this.fail(it, 'this names no file');
      return { file: file.kind === 'string' ? [file.value] : this.strings(file) };
    };
    const attr = field === 'version' ? this.entries(node).get('attr') : undefined;
    const value: Value = attr
      ? { attr: this.string(this.entries(node, /^attr$/).get('attr') as TomlNode) }
      : key.kind === 'extras'
        ? this.pairs(node, (it) => files(it))
        : files(node, field === 'readme' ? /^(file|content-type)$/ : undefined);
    if (!(field === 'entry-points' ? ENTRY_POINT_FIELDS : [field]).every((it) => dynamic.has(it))) return;
    this.fields.add(field);
    this.set(key.name, value, node);
    if (field !== 'readme') return;
    const type = this.entries(node).get('content-type');
    this.set('long_description_content_type', type ? this.string(type) : USUAL_CONTENT_TYPE, node);
  }

  private set(key: string, value: Value, node: TomlNode): void {
    const format = unmetFormat(key, value) ?? rejectionOf(key, value)?.expected;
    if (format) this.fail(node, `it needs ${format} here`);
    this.settings.set(key, { value, line: this.toml.source.lineAt(node.offset) });
  }

  private valueOfKind(kind: Kind, node: TomlNode): Value {
    if (kind === 'text') return this.string(node);
    if (kind === 'boolean') return this.boolean(node);
    if (kind === 'dict') return this.pairs(node, (it) => this.string(it));
    if (kind === 'extras' || kind === 'lists') return this.pairs(node, (it) => this.strings(it));
    return this.strings(node);
  }

  private string(node: TomlNode): string {
    return node.kind === 'string' ? node.value : this.fail(node, 'this is not a string');
  }

  private boolean(node: TomlNode): boolean {
    return node.kind === 'boolean' ? (node.value as boolean) : this.fail(node, 'this is not true or false');
  }

  private pairs<Item>(node: TomlNode, read: (it: TomlNode) => Item, allowed?: RegExp): Pairs<Item> {
    return [...this.entries(node, allowed)].map(([name, it]) => [name, read(it)]);
  }

  private textOrFile(entries: Map<string, TomlNode>, node: TomlNode): Value {
    const [text, file] = [entries.get('text'), entries.get('file')];
    if (text && !file) return this.string(text);
    return file && !text
      ? { file: [this.string(file)] }
      : this.fail(node, 'this needs either a file or a text');
  }

  private readReadme(node: TomlNode): void {
    const entries = node.kind === 'string' ? undefined : this.entries(node);
    const given = entries?.get('content-type');
    const type = entries ? given && this.string(given) : contentTypeOf(this.string(node));
    const readme = entries ? this.textOrFile(entries, node) : { file: [this.string(node)] };
    this.set('long_description', readme, node);
    if (type === undefined) this.fail(node, 'the readme needs a content-type');
    this.set('long_description_content_type', type, node);
  }

  private readPeople(role: string, node: TomlNode): void {
    if (node.kind !== 'array') this.fail(node, 'this is not an array');
    const people = node.items.map((item) => {
      const pairs = this.pairs(item, (it) => this.string(it), /^(name|email)$/);
      const { name, email }: Person = Object.fromEntries(pairs);
      if (email === undefined ? name === undefined : !isAddress(email))
        this.fail(node, 'each person needs a name or one address');
      return { name, email };
    });
    const names = people.flatMap(({ name, email }) => (email === undefined ? (name ?? []) : []));
    const addresses = people.filter(({ email }) => email !== undefined).map(formatAddress);
    if (names.length > 0) this.set(role, names.join(', '), node);
    if (addresses.length > 0) this.set(`${role}_email`, addresses.join(', '), node);
  }
}
