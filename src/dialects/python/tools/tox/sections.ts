// Which sections of a shared file are tox's.
import { type IniSection, type IniTree, optionsOf } from '../../../../ini/tree';
import { DEFAULT } from '../ini-readers';

/** The sections of tox and of its plugins, also of those plugins that only tox 3 could load. */
const OWN = /^((tox|testenv|gh-actions|travis|docker)(:|$)|(gh|pkgenv)$)/;

export function isToxSection(name: string): boolean {
  return OWN.test(name);
}

export function coreNameIn(fileName: string): string {
  return fileName === 'setup.cfg' ? 'tox:tox' : 'tox';
}

/**
 * tox's own sections, and those that exist only for a reference or a `base` to name. None if tox skips the file.
 * A reference may also lead into another program's section, which stays that program's.
 */
export function sectionsOf(
  { sections }: IniTree,
  fileName: string,
  isTaken: (section: string) => boolean,
): IniSection[] {
  const isOwnFile = fileName !== 'setup.cfg';
  if (!isOwnFile && !sections.some(({ name }) => name === coreNameIn(fileName))) return [];
  const taken = new Set(sections.filter(({ name }) => isToxSection(name)));
  const byName = new Map(sections.map((section) => [section.name, section]));
  if (isOwnFile && taken.size > 0) for (const it of sections) if (it.name === DEFAULT) taken.add(it);
  // A set's iterator also visits the members that are added on the way.
  for (const section of taken) {
    for (const { name, value } of optionsOf(section)) {
      const named =
        name === 'base'
          ? value.split(/[\s,]+/)
          : [...value.matchAll(/\{\[([^\]\n]+)\]/g)].map((it) => it[1] ?? '');
      for (const it of named.filter((other) => !isTaken(other))) {
        const helper = byName.get(it);
        if (helper && it !== DEFAULT) taken.add(helper);
      }
    }
  }
  return sections.filter((section) => taken.has(section));
}
