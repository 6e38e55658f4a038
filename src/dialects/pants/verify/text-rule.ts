import { DEFAULT } from '../resolve/config';
import { isListEdit, shapeOf } from '../resolve/meaning';
import type { Resolution } from '../resolve/resolver';

/** Whether an option must have the same text, and not just be the same list, dict or boolean. */
export type NeedsText = (section: string, option: string) => boolean;

/**
 * Pants applies a section's edit on top of the `DEFAULT` text, and reads both as one type. Where a section
 * edits as a list what looks like a boolean in `DEFAULT`, `false` and `False` are two different items.
 */
export function textRule({ defaults, sections }: Resolution, exact: boolean): NeedsText {
  if (exact) return () => true;
  const ofTwoTypes = new Set<string>();
  for (const { options } of defaults.options.size > 0 ? sections.values() : []) {
    for (const [name, option] of options) {
      const base = defaults.options.get(name);
      if (base && option && isListEdit(option.text) && shapeOf(base.text) !== 'list') ofTwoTypes.add(name);
    }
  }
  return (section, option) => section === DEFAULT && ofTwoTypes.has(option);
}
