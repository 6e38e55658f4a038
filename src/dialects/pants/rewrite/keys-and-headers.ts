import { refuse } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import type { IniOption, IniSection } from '../../../ini/tree';
import { LIMITS, refuseNesting } from '../../../limits';
import { type Config, DEFAULT } from '../resolve/config';
import type { Target } from '../target/target';
import { safeHeader, safeKey } from '../../../toml/library-bugs/safe-spelling';

const RENAME = 'Rename it, using letters, digits, - and _.';

export function headerFor({ name, header }: IniSection, source: Source): string {
  const message = `Pants cannot read [${name}] as a TOML table`;
  return safeHeader(name) ?? refuse('unsupported-name', message, RENAME, source.placeAt(header.offset));
}

export function keyFor({ name, lines }: IniOption, source: Source): string {
  const message = `Pants cannot read ${name} as a TOML key`;
  return safeKey(name) ?? refuse('unsupported-name', message, RENAME, source.placeAt(lines[0].offset));
}

/** In TOML a section's options and its child scopes share one table. Refuses names that clash there. */
export function assertScopesFit({ source, sections, offsets }: Config, target: Target): void {
  const conflict = (message: string, hint: string, offset: number): never =>
    refuse('scope-conflict', message, hint, source.placeAt(offset));
  for (const [name, settings] of sections) {
    if (!name.includes('.')) continue;
    const offset = offsets.get(name) ?? 0;
    const parts = name.split('.');
    if (parts.length > LIMITS.nesting) refuseNesting('scopes', source.placeAt(offset));
    if (parts[0] === DEFAULT) {
      conflict(`in TOML, [${name}] would be an option of [${DEFAULT}]`, 'Rename the section.', offset);
    }
    const [top = '', below = ''] = parts;
    if (target.configRules.tablesAreDicts && target.typesOf(top, below).length > 0) {
      const hint = `If it is meant as that option, write it in [${top}]. If not, remove the section.`;
      conflict(
        `in TOML, ${target.facts.name} would take [${name}] for the option ${below} of [${top}]`,
        hint,
        offset,
      );
    }
    const { editKeys } = target.configRules;
    const editPart = parts.slice(2).find((part) => editKeys.includes(part));
    if (editPart) {
      conflict(
        `in TOML, Pants would take "${editPart}" in [${name}] for a list edit`,
        'Rename the section.',
        offset,
      );
    }
    for (const key of editKeys) {
      const setting = settings.get(key);
      if (!setting) continue;
      const message = `in TOML, Pants would take [${name}] for a list edit, because it has an option named ${key}`;
      conflict(message, 'Rename the option, or set it by a flag or an environment variable.', setting.offset);
    }
    let parent = top;
    for (const child of parts.slice(1)) {
      const option = sections.get(parent)?.get(child);
      if (option) {
        conflict(
          `${child} is both an option of [${parent}] and the scope [${name}] on line ${source.lineAt(offset)}, and TOML cannot hold both`,
          'Remove one of the two, or set the option in an overlay file, by a flag or by an environment variable.',
          option.offset,
        );
      }
      parent += `.${child}`;
    }
  }
}
