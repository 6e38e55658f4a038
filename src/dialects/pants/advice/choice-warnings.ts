import { warning } from '../../../diagnostics/diagnostic';
import { NoValue } from '../../../python/values';
import type { Diagnostic } from '../../../types';
import type { Settings } from '../resolve/config';
import { showBuiltIns } from '../resolve/built-ins';
import { GLOBAL, type Config } from '../resolve/config';
import { meaningOf } from '../resolve/meaning';
import { Scope } from '../resolve/scope';
import { Catalogue } from '../target/catalogue';
import { textsOf } from '../target/plugins';
import { Target } from '../target/target';

/** The options whose values are not among those that the target offers for them. */
export function choiceWarnings(config: Config, target: Target): Diagnostic[] {
  const [catalogue] = target.catalogues() as [Catalogue];
  const sections = new Map([[GLOBAL, new Map() as Settings], ...config.sections]);
  return [...sections].flatMap(([section, settings]) => {
    const scope = new Scope(config, settings);
    const names =
      section === GLOBAL ? new Set([...config.defaults.keys(), ...settings.keys()]) : settings.keys();
    return [...names].flatMap((name) => {
      const choices = catalogue.choicesOf(section, name);
      const option = choices && scope.option(name);
      if (!option || option.problem || option.text[0] === '@') return [];
      const meaning = meaningOf(option.text, catalogue.find(section, name)?.kind.type ?? 'text');
      if (meaning instanceof NoValue) return [];
      const values =
        meaning.type === 'list' ? textsOf(meaning.added) : meaning.type === 'text' ? [meaning.text] : [];
      const wrong = values.find((value) => !choices.includes(value));
      if (wrong === undefined) return [];
      return warning(
        'invalid-choice',
        `${target.facts.name} does not accept "${showBuiltIns(wrong)}" for [${section}] ${name}`,
        `Use one of: ${choices.join(', ')}.`,
        config.source.placeAt(option.setting.offset),
      );
    });
  });
}
