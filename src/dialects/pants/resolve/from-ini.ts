import { expandIni } from '../../../ini/interpolation';
import { type IniTree, isOption } from '../../../ini/tree';
import { PANTS_1_BUILT_INS } from './built-ins';
import { type Config, DEFAULT, emptyConfig, PlainSetting, type SectionSettings } from './config';

/** Of a repeated option the last counts, and a repeated section adds to the first. */
export function configOfIni(tree: IniTree): Config {
  const config = emptyConfig(tree.source, { expand: expandIni, deepest: 10 }, PANTS_1_BUILT_INS);
  const { defaults, sections, offsets } = config;
  for (const { name, header, body } of tree.sections) {
    const settings: SectionSettings = name === DEFAULT ? defaults : (sections.get(name) ?? new Map());
    if (name !== DEFAULT) sections.set(name, settings);
    if (!offsets.has(name)) offsets.set(name, header.offset);
    for (const node of body) {
      if (isOption(node)) settings.set(node.name, new PlainSetting(node.value, node.lines[0].offset));
    }
  }
  return config;
}
