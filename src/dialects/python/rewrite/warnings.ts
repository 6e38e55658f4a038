import { refuse, warning } from '../../../diagnostics/diagnostic';
import { controlCharacterWarnings } from '../../../ini/control-characters';
import { isCommentText, type Line } from '../../../ini/lines';
import { type IniSection, optionsOf } from '../../../ini/tree';
import type { Diagnostic, DiagnosticCode } from '../../../types';
import { someOf } from '../../../words';
import type { IniEntry, IniTable } from '../tools/ini-readers';
import { canMatch } from '../tools/mypy-overrides';
import { isPerModule } from '../tools/mypy-types';
import { type ValueType, Unreadable } from '../tools/value-type';
import type { Tool } from '../tools/tool';
import type { Part } from '../verify/parts';
import { patternsThatCount } from './overrides';

import optionTypes from '../tools/option-types.json';
const INLINE_COMMENT = /\S[ \t]+[#;](\s|$)/;

type Tell = (code: DiagnosticCode, at: Line, message: string, hint: string) => void;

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

/** Where a part that moves already says something other than its author probably meant. */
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
  for (const [{ sections, modules = [] }, counting] of patternsThatCount(part.tables)) {
    const { header } = sections[0] as IniSection;
    const [idle, kept] = [modules.find((it) => !canMatch(it)), new Set(counting)];
    const replaced = modules.filter((it) => !kept.has(it));
    if (idle !== undefined) {
      const hint = /\s/.test(idle)
        ? 'It is kept as it is. If the module was meant, take the space out.'
        : 'It is kept as it is. Mend it, or take it out.';
      tell('surprising-value', header, `the pattern "${idle}" matches no module`, hint);
    }
    if (replaced.length > 0) {
      const message = `a later section replaces all that this one says of ${someOf(replaced, 5)}, so only the later is written for that`;
      tell(
        'repeated-section',
        header,
        message,
        'If both were meant to count, add these options to the later override.',
      );
    }
  }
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
    const release = optionTypes.releases[tool.packageName as keyof typeof optionTypes.releases];
    const message = `${tool.name} ${release} does not know ${name}, and ${tool.onUnknownOption}`;
    return tell(
      'unreadable-option',
      head,
      message,
      'The TOML keeps its text. Take it out, unless the release that you use has it.',
    );
  }
  if (table.modules && !isPerModule(name) && !name.startsWith('x_')) {
    const effect = name === 'strict' ? 'applies it to all modules' : 'ignores it';
    return tell(
      'surprising-value',
      head,
      `${name} cannot be set for single modules, so mypy ${effect}`,
      `${kept} Move it to [tool.mypy], or take it out.`,
    );
  }
  // In a verbose regular expression and in free text, a # may well be meant.
  const commented =
    type.isRegex || /^(markers|filterwarnings|comment_prefix|treat_comments_as_code)$/.test(name)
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
