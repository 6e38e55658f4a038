import { refuse } from '../diagnostics/diagnostic';
import type { Source } from '../diagnostics/source';
import { refuseConflictMarker } from './conflict-marker';
import type { Line } from './lines';
import { type IniSection, type IniSyntax, optionsOf } from './tree';

/** Explains a line that is neither a header nor an option of a section. */
export function refuseLine(
  line: Line,
  section: IniSection | undefined,
  source: Source,
  { usualHeader, otherDialectHint }: IniSyntax,
): never {
  refuseConflictMarker(line, source);
  const place = source.placeAt(line.offset);
  const { text } = line;
  if (text[0] === '[' && !/[:=]/.test(text)) {
    const cause = text.includes(']') ? 'has no name' : 'has no closing ]';
    const hint = 'Write it as [name] or, if it continues the value above, indent it.';
    refuse('ini-syntax', `this section header ${cause}`, hint, place);
  }
  if (!section) {
    const hint =
      `Put a header such as ${usualHeader} above it, or # before it. ${otherDialectHint}`.trimEnd();
    refuse('missing-section', 'this line comes before any [section]', hint, place);
  }
  if (/^[:=]/.test(text)) {
    refuse('ini-syntax', 'this option has no name', `Put its name before the ${text[0]}.`, place);
  }
  const above = optionsOf(section).at(-1);
  if (above && /^[\])}'"]/.test(text)) {
    const hint = `Indent it deeper than line ${above.lines[0].number}.`;
    refuse('ini-syntax', `this line is not indented, so it does not continue ${above.name}`, hint, place);
  }
  const hint = 'Write it as "name: value", indent it to continue the value above, or put # before it.';
  const isBareKey = /^[\w.-]+(\[\])?(\s+[;#].*)?$/.test(text);
  refuse(
    'ini-syntax',
    'this line has no ":" or "="',
    isBareKey ? `${hint} ${otherDialectHint}`.trimEnd() : hint,
    place,
  );
}
