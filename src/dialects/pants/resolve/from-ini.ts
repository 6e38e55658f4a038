import { type IniTree, isOption } from '../../../ini/tree';
import { PANTS_1_BUILT_INS } from './built-ins';
import { type Config, DEFAULT, emptyConfig, type Expander, plainSetting, type Settings } from './config';

/** Replaces each `%%` and `%(name)s`, from left to right. A `%` that starts neither stays. */
export function expandIni(template: string, expander: Expander): string {
  let text = '';
  let copied = 0;
  // The position of the next `)` is kept, so that many `%(` before it do not each search for it again.
  let closing = 0;
  for (let at = template.indexOf('%'); at >= 0; at = template.indexOf('%', Math.max(copied, at + 1))) {
    if (closing >= 0 && closing <= at) closing = template.indexOf(')', at);
    if (template[at + 1] === '%') {
      text += template.slice(copied, at + 1);
      copied = at + 2;
    } else if (template[at + 1] === '(' && closing > at + 2 && template[closing + 1] === 's') {
      const written = template.slice(at + 2, closing);
      const name = written.toLowerCase();
      text +=
        template.slice(copied, at) +
        (expander.lookUp(name, written) ?? `%(${/^\w+$/.test(written) ? name : written})s`);
      copied = closing + 2;
    } else {
      expander.fail('a % starts neither %% nor %(name)s');
    }
  }
  return text + template.slice(copied);
}

/** Of a repeated option the last counts, and a repeated section adds to the first. */
export function configOfIni(tree: IniTree): Config {
  const config = emptyConfig(tree.source, { expand: expandIni, deepest: 10 }, PANTS_1_BUILT_INS);
  const { defaults, sections, offsets } = config;
  for (const { name, header, body } of tree.sections) {
    const settings: Settings = name === DEFAULT ? defaults : (sections.get(name) ?? new Map());
    if (name !== DEFAULT) sections.set(name, settings);
    if (!offsets.has(name)) offsets.set(name, header.offset);
    for (const node of body) {
      if (isOption(node)) settings.set(node.name, plainSetting(node.value, node.lines[0].offset));
    }
  }
  return config;
}
