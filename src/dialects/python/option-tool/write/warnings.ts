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

function valuesOf(
  tool: OptionSpec,
  { tables, folder }: ToolIni,
): { name: string; entry: IniEntry; type: ValueType; table: IniTable }[] {
  return tables.flatMap((table) =>
    [...table.entries].map(([name, entry]) => ({
      name,
      entry,
      table,
      type: tool.typeOf(table.path, name, folder),
    })),
  );
}

/**
 * Refuses a file with a fault that makes the tool skip it. None of its settings is in force, so moving them would wake
 * them.
 */
export function refuseSkippedFile(tool: OptionSpec, ini: ToolIni): void {
  for (const { name, entry, type } of tool.onBadValue === 'skips the file' ? valuesOf(tool, ini) : []) {
    const value = type.fromIni(entry.text);
    if (!(value instanceof Unreadable)) continue;
    const message = `${tool.name} skips this whole file, because ${name} is not ${value.expected}`;
    refuse(
      'unreadable-option',
      message,
      hintForBadValue(entry.text),
      ini.tree.source.placeAt(entry.option.lines[0].offset),
    );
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
  for (const { name, entry, type, table } of valuesOf(tool, ini))
    warnOfValue(name, entry, type, table, tool, warn);
  for (const table of ini.tables) {
    for (const { name, lines } of table.sections
      .flatMap(optionsOf)
      .filter((it) => table.entries.get(it.name)?.option !== it))
      warn(
        'repeated-option',
        lines[0],
        `another ${name} takes the place of this one, so it becomes a comment`,
        'Check that this is meant.',
      );
  }
  tool.warnOfTables?.(ini.tables, warn);
  return [...controlCharacterWarnings(ini.tree.source), ...found.values()];
}

function warnOfValue(
  name: string,
  { option, text }: IniEntry,
  type: ValueType,
  table: IniTable,
  tool: OptionSpec,
  warn: Warn,
): void {
  const [head] = option.lines;
  const value = type.fromIni(text);
  const kept = 'The TOML says the same.';
  if (value instanceof Unreadable)
    return warn(
      'unreadable-option',
      head,
      `${name} is not ${value.expected}, so ${tool.name} ${tool.onBadValue}`,
      `${kept} ${hintForBadValue(text)}`,
    );
  if (type.isUnknown && tool.onUnknownOption) {
    const message = `${tool.name} ${tool.typesFrom} does not know ${name}, and ${tool.onUnknownOption}`;
    return warn(
      'unreadable-option',
      head,
      message,
      'The TOML keeps its text. Take it out, unless the release that you use has it.',
    );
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
