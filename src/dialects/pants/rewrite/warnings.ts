import { warning } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import { controlCharacterWarnings } from '../../../ini/control-characters';
import { type IniOption, type IniSection, isOption } from '../../../ini/tree';
import { repr } from '../../../python-syntax/repr';
import { isInvalid } from '../../../python-syntax/values';
import { printOutput } from '../../../toml/output';
import type { Diagnostic } from '../../../types';
import { someOf } from '../../../words';
import { NODE_DIALECT_HINT } from '../parse-ini';
import { showBuiltIns } from '../resolve/built-ins';
import { DEFAULT } from '../resolve/config';
import { listMeaningOf, shapeOf, TYPE_NAMES } from '../resolve/meaning';
import type { Resolution } from '../resolve/resolver';
import type { Target } from '../target/target';
import { meaningAt } from '../verify/compare';
import { wordsOf } from '../verify/members';
import { readOption } from '../verify/readings';
import type { DraftDocument } from './draft-document';
import type { Ladder } from './rungs';

const MOST_NAMES = 5;

/**
 * Warns of values that are carried over correctly but are probably mistakes, and of references that had to be written
 * out.
 */
export function valueWarnings({ tree, ini, ladders, dropped }: DraftDocument, target: Target): Diagnostic[] {
  const found: (Diagnostic | undefined)[] = controlCharacterWarnings(tree.source);
  for (const section of tree.sections) {
    found.push(repeatedSection(section, ini));
    for (const node of section.body) {
      if (!isOption(node)) continue;
      const ladder = ladders.get(node);
      if (ladder)
        found.push(
          unreadableValue(ladder, ini) ?? badArgument(ladder, ini, target),
          target.configRules.resolvesOnLoad ? lostLinks(ladder, ini) : undefined,
        );
      else found.push(dropped.has(node) ? droppedDefault(node, ini) : repeatedOption(section, node, ini));
    }
  }
  return found.filter((oddity) => oddity !== undefined);
}

function droppedDefault({ name, lines }: IniOption, ini: Resolution): Diagnostic {
  return warning(
    'reference-inlined',
    `${name} becomes a comment, since Pants 2 must resolve [${DEFAULT}] on its own, and there ${readOption(ini, DEFAULT, name)?.resolved.problem}`,
    'Its value is written out wherever it is used.',
    ini.config.source.placeAt(lines[0].offset),
  );
}

function lostLinks(ladder: Ladder, ini: Resolution): Diagnostic | undefined {
  const { section, option, references } = ladder.draft;
  const uses = readOption(ini, section, option.name)?.resolved.uses ?? [];
  if (uses.length === 0) return undefined;
  const code = ladder.spelling().filter(({ text }) => !/^\s*#/.test(text));
  const kept = new Set(printOutput(code).match(/(?<=%\()[\w.]+(?=\)s)/g));
  const lost = [...new Set(uses)].filter((name) => references.settingOf(name) && !kept.has(name));
  if (lost.length === 0) return undefined;
  return warning(
    'reference-inlined',
    `${option.name} is written out, so its link to ${someOf(lost, MOST_NAMES)} is gone: Pants 2 cannot follow it here`,
    'From now on, change them together.',
    ini.config.source.placeAt(option.lines[0].offset),
  );
}

function repeatedSection({ name, header }: IniSection, { config }: Resolution): Diagnostic | undefined {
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

function unreadableValue(ladder: Ladder, ini: Resolution): Diagnostic | undefined {
  const { section, option, isUnreadable, types, text } = ladder.draft;
  const { source } = ini.config;
  const reading = readOption(ini, section, option.name);
  if (!reading) return undefined;
  const unreadable = (message: string, hint: string): Diagnostic =>
    warning('unreadable-option', message, hint, source.placeAt(option.lines[0].offset));
  if (isUnreadable) {
    return unreadable(
      `Pants cannot read ${option.name} from the INI: ${reading.resolved.problem}`,
      'It is carried over as text. Mend it, or remove it if nothing uses it.',
    );
  }
  const shape = shapeOf(text);
  const type = types[0] ?? shape ?? 'text';
  const meaning = meaningAt(reading, text, type);
  if (
    isInvalid(meaning) &&
    !reading.resolved.problem &&
    types.every((it) => isInvalid(meaningAt(reading, text, it)))
  ) {
    const hint =
      types.length > 0
        ? 'Pants stops where it needs this option, so give it a value of that type.'
        : `If it is meant to be ${TYPE_NAMES[type]}, mend it.`;
    return unreadable(
      `Pants cannot read ${option.name} as ${TYPE_NAMES[type]}: ${meaning.reason}`,
      `It is carried over as text. ${hint}`,
    );
  }
  return shape && type !== 'text' ? undefined : inlineComment(option, source);
}

/**
 * Pants splits each shell argument into words, and fails on an argument that is not a string or has an unclosed
 * quote.
 */
function badArgument(ladder: Ladder, ini: Resolution, target: Target): Diagnostic | undefined {
  const { section, option, types, text } = ladder.draft;
  const members = target.memberTypesOf(section === DEFAULT ? undefined : section, option.name);
  if (!types.includes('strings') || !members.includes('shell')) return undefined;
  const item = listMeaningOf(text)?.added.find((it) => !wordsOf([it]));
  if (!item) return undefined;
  const shown = showBuiltIns(repr(item));
  const isQuoted = item.type !== 'str' && printOutput(ladder.spelling()).includes(`"${shown}"`);
  return warning(
    'unreadable-option',
    `Pants cannot read ${option.name} as shell arguments: ${shown} ${item.type === 'str' ? 'has a quote that is not closed' : 'is not a string'}`,
    isQuoted
      ? `The TOML has "${shown}", which Pants can read. Check that this is meant.`
      : 'It is carried over as it is. Write each argument as a string, with its quotes in pairs.',
    ini.config.source.placeAt(option.lines[0].offset),
  );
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
