// Decides which sections of an INI belong to tox, since other programs may share the file.
import { type IniSection, type IniTree, optionsOf } from '../../../../ini/tree';
import { DEFAULT } from '../ini-readers';

/** The sections of tox and of its plugins, also of those plugins that only tox 3 could load. */
const TOX_SECTION = /^((tox|testenv|gh-actions|travis|docker)(:|$)|(gh|pkgenv)$)/;

export function isToxSection(name: string): boolean {
  return TOX_SECTION.test(name);
}

export function coreNameIn(fileName: string): string {
  return fileName === 'setup.cfg' ? 'tox:tox' : 'tox';
}

/**
 * Returns tox's sections, and the sections that tox reaches through a reference or `base`, unless another program owns
 * them. Returns none for a setup.cfg without `[tox:tox]`, because tox skips that file.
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
  // The loop also visits the sections that it adds, so references are followed to any depth.
  for (const section of taken) {
    for (const { name, value } of optionsOf(section)) {
      const named =
        name === 'base'
          ? value.split(/[\s,]+/)
          : [...value.matchAll(/\{\[([^\]\n]+)\]/g)].map((it) => it[1] ?? '');
      for (const it of named.filter((other) => !isTaken(other))) {
        const referenced = byName.get(it);
        if (referenced && it !== DEFAULT) taken.add(referenced);
      }
    }
  }
  return sections.filter((section) => taken.has(section));
}
