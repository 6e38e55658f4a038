import type { IniSection } from '../../../../ini/tree';
import { someOf } from '../../../../words';
import type { Warn, OptionSpec } from '../../option-tool/spec';
import type { IniTable } from '../ini-readers';
import { canMatch } from './overrides';
import { isPerModule } from './types';
import { patternsThatCount } from './write-overrides';

/** Warns of a pattern that matches no module, and of a section that a later one replaces. */
export function warnOfPatterns(tables: IniTable[], warn: Warn): void {
  for (const [{ sections, selectors: modules = [] }, counting] of patternsThatCount(tables)) {
    const { header } = sections[0] as IniSection;
    const [idle, kept] = [modules.find((it) => !canMatch(it)), new Set(counting)];
    const replaced = modules.filter((it) => !kept.has(it));
    if (idle !== undefined) {
      const hint = /\s/.test(idle)
        ? 'It is kept as it is. If the module was meant, take the space out.'
        : 'It is kept as it is. Mend it, or take it out.';
      warn('surprising-value', header, `the pattern "${idle}" matches no module`, hint);
    }
    if (replaced.length > 0) {
      const message = `a later section replaces all that this one says of ${someOf(replaced, 5)}, so only the later is written for that`;
      const hint = 'If both were meant to count, add these options to the later override.';
      warn('repeated-section', header, message, hint);
    }
  }
}

export const whyMisplaced: OptionSpec['whyMisplaced'] = ({ selectors }, option) => {
  if (!selectors || isPerModule(option) || option.startsWith('x_')) return undefined;
  const effect = option === 'strict' ? 'applies it to all modules' : 'ignores it';
  return {
    message: `${option} cannot be set for single modules, so mypy ${effect}`,
    hint: 'Move it to [tool.mypy], or take it out.',
  };
};
