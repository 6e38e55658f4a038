import { LIMITS } from '../../../limits';
import type { Expander, Interpolation } from '../resolve/config';

export const PANTS_1_PLACEHOLDER = /%\((\w*)\)s/;
export const PANTS_2_PLACEHOLDER = /%\(([\w.]+)\)s/;

/** Whether every Pants can refer to an option of this name in TOML. */
export function isTomlName(name: string): boolean {
  return /^\d*[a-zA-Z_]\w*$/.test(name);
}

/** Replaces again and again, since one replacement can complete another placeholder. */
export function tomlInterpolation(placeholder: RegExp, canReferTo: (name: string) => boolean): Interpolation {
  const placeholders = new RegExp(placeholder, 'g');
  const expand = (template: string, expander: Expander): string => {
    let text = template;
    for (let pass = 0; pass < LIMITS.nesting; pass++) {
      if (!text.includes('%(')) return text;
      const before = text;
      text = text.replace(placeholders, (written, name: string) => {
        if (canReferTo(name)) return expander.lookUp(name, name) ?? written;
        expander.fail(`${written} is not a name that TOML can refer to`);
        return written;
      });
      if (text === before) return text;
    }
    expander.fail('its placeholders never stop expanding');
    return text;
  };
  return { expand, deepest: Infinity };
}
