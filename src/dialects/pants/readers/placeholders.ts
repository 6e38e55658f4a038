import type { Expander } from '../../../ini/interpolation';
import { LIMITS } from '../../../limits';
import type { Interpolation } from '../resolve/config';

export const PANTS_1_PLACEHOLDER = /%\((\w*)\)s/;
export const PANTS_2_PLACEHOLDER = /%\(([\w.]+)\)s/;

/** Whether every Pants can refer to an option of this name in TOML. */
export function isTomlName(name: string): boolean {
  return /^\d*[a-zA-Z_]\w*$/.test(name);
}

/** Replaces again and again, since one replacement can complete another placeholder. */
export function tomlInterpolation(placeholder: RegExp, canReferTo: (name: string) => boolean): Interpolation {
  const expandOnce = (template: string, expander: Expander): string => {
    // Each name stands between two other pieces.
    const pieces = template.split(placeholder);
    let text = pieces[0] as string;
    for (let at = 1; at < pieces.length; at += 2) {
      const name = pieces[at] as string;
      const isName = canReferTo(name);
      if (!isName) expander.fail(`%(${name})s is not a name that TOML can refer to`);
      text += ((isName ? expander.lookUp(name, name) : undefined) ?? `%(${name})s`) + pieces[at + 1];
    }
    return text;
  };
  const expand = (template: string, expander: Expander): string => {
    let text = template;
    for (let pass = 0; pass < LIMITS.nesting; pass++) {
      if (!text.includes('%(')) return text;
      const before = text;
      text = expandOnce(text, expander);
      if (text === before) return text;
    }
    expander.fail('its placeholders never stop expanding');
    return text;
  };
  return { expand, deepest: Infinity };
}
