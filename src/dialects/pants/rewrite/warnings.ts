import { warning } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import { controlCharacterWarnings } from '../../../ini/control-characters';
import type { Diagnostic } from '../../../types';
import { NODE_DIALECT_HINT } from '../ini/syntax-errors';
import { isOption, type IniOption, type IniSection, type IniTree } from '../ini/tree';
import { NoValue } from '../python/values';
import { isPlainly, shapeOf } from '../resolve/meaning';
import { optionOf, type Resolution } from '../resolve/resolver';
import { meaningAt } from '../verify/compare';
import type { Ladder } from './rungs';

/** What was carried over faithfully, but is probably not what its author meant. */
export function findOddities(tree: IniTree, ini: Resolution, ladders: Map<IniOption, Ladder>): Diagnostic[] {
  const { source } = tree;
  const found = controlCharacterWarnings(source);
  for (const section of tree.sections) {
    const sectionOddity = oddityOfSection(section, ini);
    if (sectionOddity) found.push(sectionOddity);
    for (const node of section.body) {
      if (!isOption(node)) continue;
      const ladder = ladders.get(node);
      const oddity = ladder ? oddityOfValue(ladder, ini) : repeatedOption(section, node, ini);
      if (oddity) found.push(oddity);
    }
  }
  return found.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}

function oddityOfSection({ name, header }: IniSection, { config }: Resolution): Diagnostic | undefined {
  const first = config.offsets.get(name) ?? 0;
  if (first === header.offset) return undefined;
  return warning(
    'repeated-section',
    `[${name}] repeats the section on line ${config.source.lineAt(first)}, and is merged into it`,
    'Check that both belong together.',
    config.source.placeAt(header.offset),
  );
}

function repeatedOption(section: IniSection, { name, lines }: IniOption, { config }: Resolution): Diagnostic {
  const last = (config.sections.get(section.name) ?? config.defaults).get(name)?.offset ?? 0;
  return warning(
    'repeated-option',
    `${name} is set again on line ${config.source.lineAt(last)}, so this one becomes a comment`,
    name.endsWith('[]') ? NODE_DIALECT_HINT : 'Check that the last value is the one you want.',
    config.source.placeAt(lines[0].offset),
  );
}

function oddityOfValue(ladder: Ladder, ini: Resolution): Diagnostic | undefined {
  const { section, option, isUnreadable } = ladder.subject;
  const { source } = ini.config;
  const resolvedSection = ini.sections.get(section) ?? ini.defaults;
  const resolved = optionOf(resolvedSection, option.name);
  if (!resolved) return undefined;
  const unreadable = (message: string, hint: string): Diagnostic =>
    warning('unreadable-option', message, hint, source.placeAt(option.lines[0].offset));
  if (isUnreadable) {
    return unreadable(
      `Pants cannot read ${option.name} from the INI: ${resolved.problem}`,
      'It is carried over as text. Mend it, or remove it if nothing uses it.',
    );
  }
  const type = shapeOf(resolved.text);
  if (ladder.startsAsArray || (type && isPlainly(resolved.text, type))) return undefined;
  const meaning = type && meaningAt({ resolved, scope: resolvedSection.scope, source }, resolved.text, type);
  if (meaning instanceof NoValue && meaning.kind === 'invalid') {
    return unreadable(
      `Pants cannot read ${option.name} as a ${type}: ${meaning.reason}`,
      `It is carried over as text. If it is meant to be a ${type}, mend it.`,
    );
  }
  return type ? undefined : inlineComment(option, source);
}

function inlineComment(option: IniOption, source: Source): Diagnostic | undefined {
  if (!/[#;]/.test(option.value)) return undefined;
  for (const [index, { text, offset }] of option.lines.entries()) {
    const start = index === 0 ? option.valueStart - 1 : 0;
    const at = /^[#;]/.test(text) ? -1 : text.slice(start).search(/[ \t][#;]/);
    if (at < 0) continue;
    return warning(
      'inline-comment',
      `this looks like a comment, but Pants reads it as part of the value of ${option.name}`,
      'It stays in the value. If it is a comment, move it to a line of its own and migrate again.',
      source.placeAt(offset + start + at + 1),
    );
  }
  return undefined;
}
