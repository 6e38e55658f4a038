import { refuse, warning } from '../../../../diagnostics/diagnostic';
import { controlCharacterWarnings } from '../../../../ini/control-characters';
import { isCommentText } from '../../../../ini/lines';
import { optionsOf } from '../../../../ini/tree';
import type { Diagnostic } from '../../../../types';
import type { IniEntry, IniTable } from '../../tools/ini-readers';
import type { ToolIni } from '../../tools/model';
import { type ValueType, Unreadable } from '../../tools/value-type';
import type { OptionSpec, Warn } from '../spec';

const INLINE_COMMENT = /\S[ \t]+[#;](\s|$)/;

interface TypedEntry extends IniEntry {
  name: string;
  type: ValueType;
  table: IniTable;
}

function typedEntries(tool: OptionSpec, { tables, folder }: ToolIni): TypedEntry[] {
  return tables.flatMap((table) =>
    [...table.entries].map(([name, entry]) => {
      const type = tool.typeOf(table.path, name, folder);
      return { ...entry, name, table, type };
    }),
  );
}

/**
 * Refuses a file with a fault that makes the tool skip it. None of its settings is in force, so moving them would wake
 * them.
 */
export function refuseSkippedFile(tool: OptionSpec, ini: ToolIni): void {
  if (tool.onBadValue !== 'skips the file') return;
  for (const { name, option, text, type } of typedEntries(tool, ini)) {
    const value = type.fromIni(text);
    if (!(value instanceof Unreadable)) continue;
    const message = `${tool.name} skips this whole file, because ${name} is not ${value.expected}`;
    const place = ini.tree.source.placeAt(option.lines[0].offset);
    refuse('unreadable-option', message, hintForBadValue(text), place);
  }
}

function hintForBadValue(text: string): string {
  return /\s[#;]/.test(text)
    ? 'A comment beside a value is a part of it. Give the comment a line of its own.'
    : 'Mend the value.';
}

/** Warns of each value that the tool reads otherwise than its author probably meant. */
export function surprisingValueWarnings(tool: OptionSpec, ini: ToolIni): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  const warn: Warn = (code, at, message, hint) =>
    found.set(`${at.number} ${message}`, warning(code, message, hint, ini.tree.source.placeAt(at.offset)));
  for (const entry of typedEntries(tool, ini)) warnOfValue(entry, tool, warn);
  for (const { sections, entries } of ini.tables) {
    for (const option of sections.flatMap(optionsOf)) {
      if (entries.get(option.name)?.option === option) continue;
      const message = `another ${option.name} takes the place of this one, so it becomes a comment`;
      warn('repeated-option', option.lines[0], message, 'Check that this is meant.');
    }
  }
  tool.warnOfTables?.(ini.tables, warn);
  return [...controlCharacterWarnings(ini.tree.source), ...found.values()];
}

function warnOfValue({ name, option, text, type, table }: TypedEntry, tool: OptionSpec, warn: Warn): void {
  const [head] = option.lines;
  const value = type.fromIni(text);
  const kept = 'The TOML says the same.';
  if (value instanceof Unreadable) {
    const message = `${name} is not ${value.expected}, so ${tool.name} ${tool.onBadValue}`;
    return warn('unreadable-option', head, message, `${kept} ${hintForBadValue(text)}`);
  }
  if (type.isUnknown && tool.onUnknownOption) {
    const message = `${tool.name} ${tool.typesFrom} does not know ${name}, and ${tool.onUnknownOption}`;
    const hint = 'The TOML keeps its text. Take it out, unless the release that you use has it.';
    return warn('unreadable-option', head, message, hint);
  }
  const misplaced = tool.whyMisplaced?.(table, name);
  if (misplaced) return warn('surprising-value', head, misplaced.message, `${kept} ${misplaced.hint}`);
  const commented =
    type.isRegex || type.mayHoldHash
      ? undefined
      : option.lines.find((line) => !isCommentText(line.text) && INLINE_COMMENT.test(line.text));
  if (commented)
    return warn(
      'inline-comment',
      commented,
      `${tool.name} takes what looks like a comment here for a part of ${name}`,
      `${kept} If a comment was meant, take it out of the value.`,
    );
  const surprise = type.surpriseOfValue?.(text);
  if (surprise)
    warn('surprising-value', head, `${tool.name} ${surprise}`, `${kept} Check that this is meant.`);
  if (type.kind === 'boolean' && typeof value !== 'boolean')
    warn(
      'surprising-value',
      head,
      `in TOML the variable in ${name} must be exactly true or false`,
      'Check what sets it: 1, yes and True work only in INI.',
    );
}
