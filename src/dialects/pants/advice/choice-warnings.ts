import { warning } from '../../../diagnostics/diagnostic';
import { NoValue } from '../../../python-syntax/values';
import type { Diagnostic } from '../../../types';
import { showBuiltIns } from '../resolve/built-ins';
import { GLOBAL, type Config, type SectionSettings } from '../resolve/config';
import { meaningOf } from '../resolve/meaning';
import { type Resolved, Scope } from '../resolve/scope';
import { Catalogue } from '../target/catalogue';
import { textsOf } from '../target/plugins';
import { Target } from '../target/target';

/** The options whose values are not among those that the target offers for them. */
export function choiceWarnings(config: Config, target: Target): Diagnostic[] {
  const { catalogue } = target;
  const sections = new Map([[GLOBAL, new Map() as SectionSettings], ...config.sections]);
  return [...sections].flatMap(([section, settings]) => {
    const scope = new Scope(config, settings);
    const names =
      section === GLOBAL ? new Set([...config.defaults.keys(), ...settings.keys()]) : settings.keys();
    return [...names].flatMap((name) => {
      const option = catalogue.choicesOf(section, name) && scope.option(name);
      const choice = option && wrongChoiceIn(option, section, name, catalogue);
      if (!choice) return [];
      return warning(
        'invalid-choice',
        `${target.facts.name} does not accept "${choice.wrong}" for [${section}] ${name}`,
        `Use one of: ${choice.choices.join(', ')}.`,
        config.source.placeAt(option.setting.offset),
      );
    });
  });
}

/** The first value of an option that is not among its choices, if it has choices. */
export function wrongChoiceIn(
  { text, problem }: Resolved,
  section: string,
  name: string,
  catalogue: Catalogue,
): { wrong: string; choices: string[] } | undefined {
  const choices = catalogue.choicesOf(section, name);
  if (!choices || problem || text[0] === '@') return undefined;
  const meaning = meaningOf(text, catalogue.find(section, name)?.kind.type ?? 'text');
  if (meaning instanceof NoValue) return undefined;
  const values =
    meaning.type === 'list' ? textsOf(meaning.added) : meaning.type === 'text' ? [meaning.text] : [];
  const wrong = values.find((value) => !choices.includes(value));
  return wrong === undefined ? undefined : { wrong: showBuiltIns(wrong), choices };
}
