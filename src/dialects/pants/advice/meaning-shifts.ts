// The proof compares the TOML with the INI's texts as the target would read them. But only Pants 1 ever read the INI.
// These warnings name the options to which Pants 1 gave another meaning than the target does.
import { warning } from '../../../diagnostics/diagnostic';
import { NoValue } from '../../../python-syntax/values';
import type { Diagnostic } from '../../../types';
import { someOf } from '../../../words';
import type { Reader } from '../readers/reader';
import { DEFAULT } from '../resolve/config';
import { listMeaningOf, meaningOf } from '../resolve/meaning';
import type { Resolution } from '../resolve/resolver';
import type { Catalogue } from '../target/catalogue';
import type { ComparisonRules } from '../verify/comparison-rules';
import { wordsOf } from '../verify/members';
import { type AppliedText, namesIn, originOf, Pants2Rank, textsThatCount } from '../verify/rank-pants-2';
import { readOption } from '../verify/readings';

const MOST_SCOPES = 4;

/** `pants1` gives the catalogue of the last Pants 1. */
export function meaningShifts(rules: ComparisonRules, pants1: () => Catalogue): Diagnostic[] {
  const reader = rules.target.facts.readers[0] as Reader;
  if (reader.rankOrder === 'last-file' && reader.earlyMemberTypes.length === 0) return [];
  return [
    ...(reader.rankOrder === 'last-file' ? [] : rankShifts(rules, reader)),
    ...joinShifts(rules, reader),
    ...defaultShifts(rules, pants1),
  ];
}

function rankShifts(rules: ComparisonRules, reader: Reader): Diagnostic[] {
  const { ini } = rules;
  const main = rules.neighbours.main?.resolve(rules.target);
  const files = main ? [main, ini] : [ini];
  const stack = new Pants2Rank(files, reader.rankOrder, rules);
  const sections = new Set(files.flatMap((file) => [...file.sections.keys()]));
  return [...sections].flatMap((section) =>
    namesIn(files, [section], rules).flatMap((name) => {
      const types = rules.typesOf(section, name);
      if (types.length === 0 && !files.every(({ config }) => config.sections.get(section)?.has(name)))
        return [];
      const before = textsThatCount(appliedByPants1(files, section, name), types);
      const after = stack.textsOf(section, name);
      const own = [...after, ...before].findLast(({ file }) => file === ini);
      const spelled = (texts: AppliedText[]): string =>
        JSON.stringify(texts.map((it) => it.reading.resolved.text));
      const isOfOldScope = after.some((it) => it.section !== section && it.section !== DEFAULT);
      if (!own || isOfOldScope || spelled(before) === spelled(after)) return [];
      return warning(
        'meaning-shift',
        `Pants 1 takes [${section}] ${name} from ${originOf(before, files)}, but ${reader.name} takes it from ${originOf(after, files)}`,
        `The TOML says what the INI says. For the value that Pants 1 had, write that whole value in [${section}].`,
        ini.config.source.placeAt(own.reading.resolved.setting.offset),
      );
    }),
  );
}

/**
 * The texts that Pants 1 applies to an option: the last text under `DEFAULT`, and then the last text of the section,
 * which may be a copy of a `DEFAULT` text.
 */
function appliedByPants1(files: Resolution[], section: string, name: string): AppliedText[] {
  return [DEFAULT, section].flatMap((scope) => {
    const file = files.findLast((it) => readOption(it, scope, name));
    const reading = file && readOption(file, scope, name);
    return reading ? { reading, file, section: reading.resolved.inherited ? DEFAULT : scope } : [];
  });
}

function joinShifts({ ini, target }: ComparisonRules, reader: Reader): Diagnostic[] {
  return [...ini.sections].flatMap(([section, { options }]) =>
    [...options].flatMap(([name, option]) => {
      const meaning =
        option && /^[+-][^]*,\s*[+-]/.test(option.text) ? listMeaningOf(option.text) : undefined;
      if (!option || !meaning?.isJoined) return [];
      const members = target
        .memberTypesOf(section, name)
        .filter((it) => reader.earlyMemberTypes.includes(it));
      const effect =
        members.includes('shell') && meaning.added.some((item) => wordsOf([item])?.length !== 1)
          ? 'does not split their items into words, as Pants 1 did'
          : members.includes('enum') && meaning.removed.length > 0 && "removes none of the default's items";
      if (!effect) return [];
      return warning(
        'meaning-shift',
        `${name} joins several edits with commas, so ${reader.name} ${effect}`,
        'The TOML says what the INI says. Write the whole list in place of the edits.',
        ini.config.source.placeAt(option.setting.offset),
      );
    }),
  );
}

/** A key of `DEFAULT` sets every option of its name, and the target may have such options where Pants 1 had none. */
function defaultShifts({ ini, target }: ComparisonRules, pants1: () => Catalogue): Diagnostic[] {
  const { catalogue } = target;
  return [...ini.defaults.options].flatMap(([name, option]) => {
    const reached = catalogue.findAll(name).filter(({ home }) => !pants1().find(home, name));
    if (!option || option.problem || reached.length === 0) return [];
    const broken = reached.filter(({ home, kind }) => {
      const meaning = meaningOf(option.text, kind.type);
      if (meaning instanceof NoValue) return meaning.kind === 'invalid';
      return meaning.type === 'text' && catalogue.choicesOf(home, name)?.includes(option.text) === false;
    });
    const list = (scopes: typeof reached): string => {
      const headers = scopes.map(({ home }) => `[${home}]`);
      return someOf(headers, MOST_SCOPES);
    };
    const failure =
      broken.length > 0 ? `; its value is not valid for ${list(broken)}, which will then not load` : '';
    return warning(
      'meaning-shift',
      `in ${target.facts.name}, [${DEFAULT}] ${name} also sets the option ${name} of ${list(reached)}, as it did not in Pants 1${failure}`,
      'If it is only there to be referred to, rename it. Otherwise move it to the sections that it is meant for.',
      ini.config.source.placeAt(option.setting.offset),
    );
  });
}
