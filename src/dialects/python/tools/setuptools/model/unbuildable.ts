// Refuses a setup.cfg from which setuptools builds no package, since there is then nothing to prove.
import type { Line } from '../../../../../ini/lines';
import type { IniTree } from '../../../../../ini/tree';
import { sectionReader } from '../../ini-readers';
import { normaliseKey } from './keys';
import { declarationsInForce, type Sources } from './merge';
import type { ProjectTable } from './pyproject';
import { COMMAND_OPTIONS, rejectionOf } from './rejections';
import { refuseUnreadable, type Declaration } from './setup-cfg';
import {
  parseEntryPoints,
  isFiles,
  type Pairs,
  parseRequirements,
  type Settings,
  type Value,
} from './values';

export interface PackageSettings {
  tree: IniTree;
  sources: Sources;
  declarations: Declaration[];
  /** The settings from setup.py and setup.cfg. */
  base: Settings;
  table: ProjectTable | undefined;
}

/** For each key, the way in which setuptools parses the contents of a `file:`. */
const FILE_READERS = new Map<string, (text: string) => Value>([
  ['version', (text) => text.trim()],
  ['install_requires', parseRequirements],
  ['entry_points', parseEntryPoints],
]);

export function refuseUnbuildable({ tree, sources, declarations, base, table }: PackageSettings): void {
  const fail = (line: Line | undefined, cause: string, hint: string): never =>
    refuseUnreadable(tree, line?.offset ?? 0, cause, hint);
  const contentOf = (key: string, value: Value): Value => {
    if (key === 'extras_require')
      return (value as Pairs).map(([name, it]): [string, Value] => [name, contentOf('install_requires', it)]);
    return isFiles(value) ? (FILE_READERS.get(key)?.(sources.read(value)) ?? value) : value;
  };
  for (const [key, { value, entries }] of declarationsInForce(declarations)) {
    // setuptools never looks at a value that another file overrules.
    const isOverridden =
      sources.script.keywords.get(key)?.type ?? (key === 'version' && sources.versionPlugin === 'active');
    if ((isOverridden && base.get(key)?.value !== value) || table?.settings.has(key)) continue;
    const rejection = rejectionOf(key, value) ?? rejectionOf(key, contentOf(key, value));
    if (!rejection) continue;
    const { member, expected } = rejection;
    const lines = entries.flatMap(({ option }) => option.lines);
    const own =
      lines.findLast(({ text }) => text === member) ?? lines.find(({ text }) => text.includes(member));
    const origin =
      !own && /\bfile:/.test(lines.map(({ text }) => text).join()) ? ', from a file that this names,' : '';
    fail(own ?? lines[0], `${JSON.stringify(member)}${origin} is not valid in ${key}`, `Write ${expected}.`);
  }
  // setuptools puts a key with a dash or a capital into a warning's format string, and so crashes on a brace in it.
  for (const [entry] of declarations.filter(({ key }) => !key).map(({ entries }) => entries))
    if (entry && /[{}]/.test(entry.option.name) && normaliseKey(entry.option.name) !== entry.option.name)
      fail(entry.option.lines[0], 'the name of this key has a brace', 'Take the brace out.');
  // With `cmdclass`, the project's own command classes may accept more options, so none are checked.
  for (const [command, known] of base.has('cmdclass') ? [] : COMMAND_OPTIONS)
    for (const [name, { option, text }] of sectionReader(tree)(command, [])[0]?.entries ?? []) {
      const [head] = option.lines;
      if (!known.test(normaliseKey(name)))
        fail(head, `[${command}] has no option ${name}`, 'Move it to its section, or take it out.');
      if (/^(universal|tag.date)$/.test(name) && !/^(y(es)?|no?|t(rue)?|f(alse)?|on|off|[01])$/i.test(text))
        fail(head, `${name} is neither true nor false`, 'Write 1 or 0, with nothing after it.');
    }
}
