import { refuse, warning } from '../../../diagnostics/diagnostic';
import { controlCharacterWarnings } from '../../../ini/control-characters';
import { isCommentText } from '../../../ini/lines';
import { optionsOf } from '../../../ini/tree';
import type { Diagnostic } from '../../../types';
import type { IniEntry, IniTable } from '../tools/ini-readers';
import { type ValueType, Unreadable } from '../tools/value-type';
import type { Tell, Tool } from '../tools/tool';
import type { Part } from '../verify/parts';

const INLINE_COMMENT = /\S[ \t]+[#;](\s|$)/;

function* valuesOf({
  typeOf,
  tables,
}: Part): Generator<{ name: string; entry: IniEntry; type: ValueType; table: IniTable }> {
  for (const table of tables)
    for (const [name, entry] of table.entries) yield { name, entry, table, type: typeOf(table.path, name) };
}

/** A fault for which a tool passes over the whole file cannot carry over, since nothing in that file is in force. */
export function refuseSkippedFile(part: Part): void {
  for (const { name, entry, type } of part.tool.onBadValue === 'skips the file' ? valuesOf(part) : []) {
    const value = type.fromIni(entry.text);
    if (!(value instanceof Unreadable)) continue;
    const message = `${part.tool.name} skips this whole file, because ${name} is not ${value.expected}`;
    refuse(
      'unreadable-option',
      message,
      mendHint(entry.text),
      part.tree.source.placeAt(entry.option.lines[0].offset),
    );
  }
}

function mendHint(text: string): string {
  return /\s[#;]/.test(text)
    ? 'A comment beside a value is a part of it. Give the comment a line of its own.'
    : 'Mend the value.';
}

/** Warns where a part that moves already says something other than its author probably meant. */
export function surprisesIn(part: Part): Diagnostic[] {
  const found = new Map<string, Diagnostic>();
  const tell: Tell = (code, at, message, hint) =>
    found.set(`${at.number} ${message}`, warning(code, message, hint, part.tree.source.placeAt(at.offset)));
  for (const { name, entry, type, table } of valuesOf(part))
    warnOfValue(name, entry, type, table, part.tool, tell);
  for (const table of part.tables) {
    for (const { name, lines } of table.sections
      .flatMap(optionsOf)
      .filter((it) => table.entries.get(it.name)?.option !== it))
      tell(
        'repeated-option',
        lines[0],
        `another ${name} takes the place of this one, so it becomes a comment`,
        'Check that this is meant.',
      );
  }
  part.tool.warnOfTables?.(part.tables, tell);
  return [...controlCharacterWarnings(part.tree.source), ...found.values()];
}

function warnOfValue(
  name: string,
  { option, text }: IniEntry,
  type: ValueType,
  table: IniTable,
  tool: Tool,
  tell: Tell,
): void {
  const [head] = option.lines;
  const value = type.fromIni(text);
  const kept = 'The TOML says the same.';
  if (value instanceof Unreadable)
    return tell(
      'unreadable-option',
      head,
      `${name} is not ${value.expected}, so ${tool.name} ${tool.onBadValue}`,
      `${kept} ${mendHint(text)}`,
    );
  if (type.isUnknown && tool.onUnknownOption) {
    const message = `${tool.name} ${tool.typesFrom} does not know ${name}, and ${tool.onUnknownOption}`;
    return tell(
      'unreadable-option',
      head,
      message,
      'The TOML keeps its text. Take it out, unless the release that you use has it.',
    );
  }
  const misplaced = tool.whyMisplaced?.(table, name);
  if (misplaced) return tell('surprising-value', head, misplaced.message, `${kept} ${misplaced.hint}`);
  const commented =
    type.isRegex || type.mayHoldHash
      ? undefined
      : option.lines.find((line) => !isCommentText(line.text) && INLINE_COMMENT.test(line.text));
  if (commented)
    return tell(
      'inline-comment',
      commented,
      `${tool.name} takes what looks like a comment here for a part of ${name}`,
      `${kept} If a comment was meant, take it out of the value.`,
    );
  const surprise = type.surpriseIn?.(text);
  if (surprise)
    tell('surprising-value', head, `${tool.name} ${surprise}`, `${kept} Check that this is meant.`);
  if (type.kind === 'boolean' && typeof value !== 'boolean')
    tell(
      'surprising-value',
      head,
      `in TOML the variable in ${name} must be exactly true or false`,
      'Check what sets it: 1, yes and True work only in INI.',
    );
}
