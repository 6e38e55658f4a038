import { optionsOf } from '../../../ini/tree';
import { memoize } from '../../../memoize';
import { showBuiltIns } from '../resolve/built-ins';
import { DEFAULT, type Config } from '../resolve/config';
import { Scope } from '../resolve/scope';
import { IniEditor } from './editor';

const PLACEHOLDER = /%%|%\(([^)]+)\)s/g;

/**
 * Call this before options are renamed, moved or made comments. Afterwards, the function that it returns writes out
 * each reference that would no longer give the value that it gave.
 */
export function watchReferences(editor: IniEditor): () => void {
  const scopesOf = (config: Config): ((section: string) => Scope) =>
    memoize((section: string) => new Scope(config, config.sections.get(section) ?? config.defaults));
  const oldScope = scopesOf(editor.config());
  const homes = new Map(
    editor.sections.flatMap((section) => optionsOf(section).map((option) => [option, section.name] as const)),
  );

  return () => {
    const newScope = scopesOf(editor.config());
    for (const section of editor.sections) {
      for (const option of optionsOf(section).filter(({ value }) => value.includes('%('))) {
        const inline = (all: string, written?: string): string => {
          const name = written?.toLowerCase() ?? '';
          const before = oldScope(homes.get(option) ?? section.name).reference(name);
          if (!before || before.problem) return all;
          const after = newScope(section.name).reference(name);
          // An option of the same section needs no inlining, since its own references are repaired when its turn
          // comes.
          const isSameOption =
            after?.setting.offset === before.setting.offset && (!after.inherited || section.name === DEFAULT);
          if (isSameOption || (after?.text === before.text && !after.problem)) return all;
          const value = showBuiltIns(before.text.replaceAll('%', '%%'));
          editor.record(option.lines[0], {
            kind: 'inlined',
            reason: 'what it referred to is gone from its section, so the value is written out',
            old: all,
            new: value,
          });
          return value;
        };
        editor.editValue(option, (text) => text.replace(PLACEHOLDER, inline));
      }
    }
  };
}
