import { error } from '../../../diagnostics/diagnostic';
import { isInvalid } from '../../../python-syntax/values';
import type { Diagnostic } from '../../../types';
import { wrongChoiceIn } from '../advice/choice-warnings';
import { type Config, GLOBAL, type SectionSettings } from '../resolve/config';
import { globalOption } from '../resolve/global-option';
import { meaningOf, TYPE_NAMES } from '../resolve/meaning';
import { Scope } from '../resolve/scope';
import { stackOf, type UpgradedFile } from './context';

/**
 * Errors for the values that stop the target from starting. At start-up, Pants reads every option of every section in
 * its files.
 */
export function badValueErrors(file: UpgradedFile): Diagnostic[] {
  const { catalogue, to } = file;
  const stack = stackOf(file);
  const config = stack.at(-1) as Config;
  const readsAll = !stack.some((it) => globalOption(it, 'verify_config')?.text.toLowerCase() === 'false');
  const sections = new Map([[GLOBAL, new Map() as SectionSettings], ...config.sections]);
  const errors = new Map<number, Diagnostic>();
  for (const [section, settings] of sections) {
    if (!catalogue.hasScope(section) || (section !== GLOBAL && !readsAll)) continue;
    const scope = new Scope(config, settings);
    for (const name of new Set([...config.defaults.keys(), ...settings.keys()])) {
      const type = catalogue.find(section, name)?.kind.type;
      const option = type && scope.option(name);
      if (!option) continue;

      const choice = wrongChoiceIn(option, section, name, catalogue);
      const [cause, hint] = option.problem
        ? [option.problem, 'Mend the reference.']
        : isInvalid(meaningOf(option.text, type))
          ? [`it is not ${TYPE_NAMES[type]}`, 'Mend the value, or take it out.']
          : choice
            ? [`"${choice.wrong}" is not one of its choices`, `Use one of: ${choice.choices.join(', ')}.`]
            : [];
      const { offset } = option.setting;
      const message = `Pants ${to} would stop at [${section}] ${name}, because ${cause}`;
      if (hint && !errors.has(offset))
        errors.set(offset, error('upgrade-blocked', message, hint, config.source.placeAt(offset)));
    }
  }
  return [...errors.values()];
}
