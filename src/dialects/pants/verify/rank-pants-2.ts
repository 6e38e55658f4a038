// From Pants 2.12 a section does not hold the options of DEFAULT, and edits add up across files. An option that
// repeats its own file's DEFAULT is still not redundant: it holds its rank against other files and scopes.
import type { Difference } from '../../../types';
import type { RankOrder, Reader } from '../readers/reader';
import { DEFAULT } from '../resolve/config';
import { isEditAs, type OptionType } from '../resolve/meaning';
import type { Resolution } from '../resolve/resolver';
import { compare } from './compare';
import type { ComparisonRules } from './comparison-rules';
import { because } from './explain';
import type { Pair } from './neighbours';
import { type Reading, readOption } from './readings';

/** A text that Pants applies to an option, and where it stands. */
export interface AppliedText {
  reading: Reading;
  file: Resolution;
  section: string;
}

/** The texts that make up a value: the last plain one, and the edits after it. */
export function textsThatCount(texts: AppliedText[], types: OptionType[]): AppliedText[] {
  const isEdit = (text: string): boolean => text.startsWith('+{') || isEditAs(text, types);
  const canEdit = types.length === 0 || types.some((type) => ['strings', 'list', 'dict'].includes(type));
  const start = texts.findLastIndex(({ reading }) => !canEdit || !isEdit(reading.resolved.text));
  return texts.slice(Math.max(start, 0));
}

/** A list of files that Pants 2.12 or later reads together, all in one format, the main file first. */
export class Pants2Rank {
  constructor(
    private readonly files: Resolution[],
    private readonly order: RankOrder,
    private readonly rules: ComparisonRules,
  ) {}

  /**
   * The texts that a scope gets for an option. The texts under the scope's deprecated name win, unless they rank
   * lower.
   */
  textsOf(section: string, name: string): AppliedText[] {
    const own = this.appliedIn(section, name);
    const oldSection = this.rules.target.catalogue.predecessorOf(section);
    if (oldSection === undefined || !this.setsAnyOption(oldSection)) return own;
    const old = this.appliedIn(oldSection, name);
    return this.rankOf(old) >= this.rankOf(own) ? old : own;
  }

  private appliedIn(section: string, name: string): AppliedText[] {
    const texts = this.files.flatMap((file) =>
      [DEFAULT, section].flatMap((scope) => {
        const reading = readOption(file, scope, name);
        const isOwn = reading && (!reading.resolved.inherited || this.rules.rebinds(file, scope, name));
        return isOwn ? { reading, file, section: scope } : [];
      }),
    );
    const ordered =
      this.order === 'file-by-file' ? texts : texts.toSorted((a, b) => this.rankOf([a]) - this.rankOf([b]));
    return textsThatCount(ordered, this.rules.typesOf(section, name));
  }

  /** 0 for the built-in default, 1 for `DEFAULT`, 2 for a section. From 2.24 the last two rank alike. */
  private rankOf(texts: AppliedText[]): number {
    const last = texts.at(-1);
    return !last ? 0 : last.section === DEFAULT && this.order !== 'file-by-file' ? 1 : 2;
  }

  private setsAnyOption(section: string): boolean {
    return namesIn(this.files, [section], this.rules).some(
      (name) =>
        this.rules.typesOf(section, name).length > 0 && this.rankOf(this.appliedIn(section, name)) === 2,
    );
  }
}

/** The names that some files set in these sections, and those of `DEFAULT` that a known scope has. */
export function namesIn(files: Resolution[], sections: string[], rules: ComparisonRules): string[] {
  const names = files.flatMap(({ config }) => [
    ...sections.flatMap((section) => [...(config.sections.get(section)?.keys() ?? [])]),
    ...[...config.defaults.keys()].filter((name) => rules.typesOf(DEFAULT, name).length > 0),
  ]);
  return [...new Set(names)];
}

/** The sections in which one file of a pair sets an option that the other does not. */
export function unequallySetSections({ ini, toml }: Pair): string[] {
  const lacks = (file: Resolution, other: Resolution, section: string): boolean =>
    [...(other.config.sections.get(section)?.keys() ?? [])].some(
      (name) => !file.config.sections.get(section)?.has(name),
    );
  return [...new Set([...ini.sections.keys(), ...toml.sections.keys()])].filter(
    (section) => lacks(ini, toml, section) || lacks(toml, ini, section),
  );
}

/** The first option of a section, or of the scope that has replaced it, whose value comes from other texts in TOML. */
export function pants2RankDifference(
  pairs: Pair[],
  section: string,
  rules: ComparisonRules,
  reader: Reader,
): Difference | undefined {
  const { target } = rules;
  const [inis, tomls] = [pairs.map(({ ini }) => ini), pairs.map(({ toml }) => toml)];
  const before = new Pants2Rank(inis, reader.rankOrder, rules);
  const after = new Pants2Rank(tomls, reader.rankOrder, rules);
  const files = [...inis, ...tomls];
  const scopes = [section, target.catalogue.successorOf(section) ?? []].flat();
  const names = namesIn(files, [...scopes, target.catalogue.predecessorOf(section) ?? section], rules);
  for (const scope of scopes) {
    for (const name of names) {
      const isPluginsOption =
        !target.hasScope(scope) && files.some(({ config }) => config.sections.get(scope)?.has(name));
      if (rules.typesOf(scope, name).length === 0 && !isPluginsOption) continue;
      const [ini, toml] = [before.textsOf(scope, name), after.textsOf(scope, name)];
      const isSame = (a: AppliedText, b: AppliedText | undefined): boolean =>
        b !== undefined &&
        // If both texts come from the same section and file, the proof of that section has compared them already.
        ((a.section === b.section && inis.indexOf(a.file) === tomls.indexOf(b.file)) ||
          compare(a.reading, b.reading, rules.of(scope, name, reader)) !== undefined);
      if (ini.length === toml.length && ini.every((text, at) => isSame(text, toml[at]))) continue;
      const reason = `[${scope}] takes it from ${originOf(ini, inis)} with the INI, but from ${originOf(toml, tomls)} with the TOML`;
      return { section, option: name, ...because(reason, ini.at(-1)?.reading, toml.at(-1)?.reading) };
    }
  }
  return undefined;
}

/** Says where the texts come from, such as "[DEFAULT] of the overlay and then [test] of the main file". */
export function originOf(texts: AppliedText[], files: Resolution[]): string {
  const fileOf = (file: Resolution): string =>
    files.length < 2 ? '' : file === files[0] ? ' of the main file' : ' of the overlay';
  return texts.map(({ section, file }) => `[${section}]${fileOf(file)}`).join(' and then ') || 'its default';
}
