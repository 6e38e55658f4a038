// Reads [metadata] and the sections of [options] as setuptools does.
import { refuse } from '../../../../../diagnostics/diagnostic';
import type { IniOption, IniSection, IniTree } from '../../../../../ini/tree';
import { strip } from '../../../../../python-syntax/whitespace';
import { DEFAULT, sectionReader } from '../../ini-readers';
import { interpolator } from '../../interpolate';
import { type Key, keyIn, KEYS, normaliseKey } from './keys';
import {
  parseDict,
  parseFiles,
  parseEntryPoints,
  isFilled,
  parseList,
  parseRequirements,
  type Value,
} from './values';

export interface Entry {
  section: IniSection;
  option: IniOption;
  /** The value, with its `%(name)s` references expanded. */
  text: string;
  /** Replaces the references in one line of the option. */
  expand(line: string): string;
}

/** One key of [metadata] or [options], or one whole section below [options]. */
export interface Declaration {
  /** Undefined if setuptools ignores the declaration. */
  key?: Key;
  value: Value;
  /** The key's entry, or all entries of the section. `packages` also has the entries of [options.packages.find]. */
  entries: Entry[];
  /** Set if the declaration is a whole section, such as [options.extras_require]. */
  section?: IniSection;
  line: number;
}

export const FIND_SECTION = 'options.packages.find';
const SECTION =
  /^(metadata|options(\.(packages\.find|entry_points|extras_require|(exclude_)?package_data|data_files))?)$/;
/** In a virtual environment, which is where packages are built, setuptools skips these keys in every section. */
const SKIPPED =
  /^(install-(base|platbase|lib|platlib|purelib|headers|scripts|data)|(exec-)?prefix|home|user|root)$/;
const MARKER = /^(python_|os_name|sys_platform|platform_|implementation_)\w*\s*([<>=!~]=?\s*["']|(not )?in )/;
const CANNOT_READ = 'setuptools cannot read this file';

/** Whether a boolean is false only because setuptools does not know the word, as with `on` or `True  # why`. */
export function isUnrecognisedBoolean({ key, value, entries }: Declaration): boolean {
  return key?.kind === 'boolean' && value === false && !/^(0|false|no|off|)$/i.test(entries[0]?.text ?? '');
}

/** Lists the declarations in the order of the file. Refuses a file that setuptools cannot read. */
export function declarationsIn(tree: IniTree): Declaration[] {
  const sections = entriesBySection(tree);
  const fail: Fail = (offset, cause, hint) => refuseUnreadable(tree, offset, cause, hint);
  const find = [...sections].find(([{ name }]) => name === FIND_SECTION);
  const declarations = [...sections].flatMap(([section, entries]): Declaration[] => {
    const { offset } = section.header;
    const meant = section.name.replace(/^(metadata|options)\.*(?=.)/, '$1.').replace(/\.+$/, '');
    if (meant !== section.name && SECTION.test(meant)) {
      const message = `setuptools takes this misspelt header for [${meant}]`;
      refuse('unproved', message, `Write [${meant}].`, tree.source.placeAt(offset));
    }
    if (!SECTION.test(section.name))
      fail(offset, `it does not know [${section.name}]`, 'Rename the section, or take it out.');
    const key = KEYS.get(section.name.split('.')[1] ?? '');
    const read = entries.filter(({ option }) => !SKIPPED.test(option.name));
    if (!key) return entries.map((entry) => declarationOf(entry, read, fail));
    if (section.name === FIND_SECTION) return [];
    const value = read.map((entry): [string, Value] => [
      entry.option.name,
      key.kind === 'extras'
        ? (parseFiles(entry.text) ?? readRequirements(entry, fail))
        : parseList(entry.text),
    ]);
    const skipped = entries.filter((entry) => SKIPPED.test(entry.option.name)).map(ignored);
    return [{ key, value, entries: read, section, line: section.header.number }, ...skipped];
  });
  const packages = declarations.find(
    ({ key, value }) => key?.name === 'packages' && typeof value === 'string',
  );
  const [section, entries = []] = find ?? [];
  const search = new Map(entries.map((entry) => [normaliseKey(entry.option.name), entry]));
  const used = packages ? ['where', 'include', 'exclude'].flatMap((name) => search.get(name) ?? []) : [];
  if (packages) {
    const [where = [], include = [], exclude = []] = ['where', 'include', 'exclude'].map((name) =>
      parseList(search.get(name)?.text ?? ''),
    );
    const namespaces = packages.value === 'find_namespace:';
    const patterns = include.length > 0 ? include : ['*'];
    packages.value = { where: [where[0] ?? '.'], include: patterns, exclude, namespaces };
    packages.entries.push(...entries.filter((entry) => used.includes(entry)));
    packages.section = section;
  }
  return [...declarations, ...entries.filter((entry) => !used.includes(entry)).map(ignored)];
}

/** Expands every section, as setuptools does, because a bad `%` in any section makes setuptools fail. */
function entriesBySection(tree: IniTree): Map<IniSection, Entry[]> {
  const interpolate = interpolator(tree.source, CANNOT_READ, true);
  const read = sectionReader(tree);
  const sections = tree.sections
    .filter(({ name }) => name !== DEFAULT)
    .map((section) => {
      const all = read(section.name, [])[0]?.entries ?? new Map<never, never>();
      const entries = [...all.values()].map((entry): Entry => ({
        section,
        option: entry.option,
        text: interpolate(entry, all),
        expand: (text) => interpolate({ option: entry.option, text }, all),
      }));
      return [section, entries] as const;
    });
  return new Map(sections.filter(([{ name }]) => /^(metadata|options)/.test(name)));
}

export function refuseUnreadable(tree: IniTree, offset: number, cause: string, hint: string): never {
  refuse('unreadable-option', `${CANNOT_READ}, because ${cause}`, hint, tree.source.placeAt(offset));
}

type Fail = (offset: number, cause: string, hint: string) => never;

function ignored(entry: Entry): Declaration {
  return { value: entry.text, entries: [entry], line: entry.option.lines[0].number };
}

function declarationOf(entry: Entry, siblings: Entry[], fail: Fail): Declaration {
  const { section, option } = entry;
  const key = keyIn(section.name, option.name);
  // If a key is spelled in two ways, such as home-page and home_page, setuptools uses the last spelling.
  const isLast =
    key && siblings.findLast((it) => normaliseKey(it.option.name) === normaliseKey(option.name)) === entry;
  return key && isLast ? { ...ignored(entry), key, value: parseValue(key, entry, fail) } : ignored(entry);
}

function parseValue({ name, kind, takesFiles }: Key, entry: Entry, fail: Fail): Value {
  const { text, option } = entry;
  const [{ offset }] = option.lines;
  const files = takesFiles && parseFiles(text);
  if (files) return files;
  if (name === 'license' && parseFiles(text))
    fail(offset, 'license takes no file', 'Name the file under license_files.');
  if (name === 'version' && text.startsWith('attr:')) return { attr: strip(text.replaceAll('attr:', '')) };
  switch (kind) {
    case 'boolean':
      return /^(1|true|yes)$/i.test(text);
    case 'packages':
      return /^find(_namespace)?:$/.test(strip(text)) ? strip(text) : parseList(text);
    case 'list':
      return parseList(text);
    case 'dict':
      return parseDict(text) ?? fail(offset, `a member of ${name} has no "="`, 'Write each as NAME = VALUE.');
    case 'requirements':
      return readRequirements(entry, fail);
    case 'entry points':
      return parseEntryPoints(text);
    case 'extras':
    case 'lists':
      return isFilled(text)
        ? fail(offset, `${name} is a key here`, `Write it as the section [options.${name}].`)
        : [];
    default:
      return text;
  }
}

function readRequirements({ text, option }: Entry, fail: Fail): string[] {
  const requirements = parseRequirements(text);
  if (requirements.some((it) => MARKER.test(it)))
    fail(
      option.lines[0].offset,
      'it mistakes the marker on this line for a second requirement',
      'Put the requirement on an indented line below the key.',
    );
  return requirements;
}
