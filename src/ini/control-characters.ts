import { warning } from '../diagnostics/diagnostic';
import type { Source } from '../diagnostics/source';
import type { Diagnostic } from '../types';
import { codePointName } from '../words';

/** Tabs, form feeds and line feeds are ordinary. So is a CR, if it ends a line. */
const CONTROL = /[\0-\x08\x0b\r\x0e-\x1f\x7f-\x9f]/g;

/** Warns of the first control character in a file, since its author probably cannot see it. */
export function controlCharacterWarnings(source: Source): Diagnostic[] {
  for (const { 0: char, index } of source.text.matchAll(CONTROL)) {
    if (char === '\r' && endsLine(source, index)) continue;
    const hint = 'In a value it is kept, as an escape. In a comment it becomes a space.';
    return [
      warning(
        'control-character',
        `the control character ${codePointName(char)} is in this line`,
        hint,
        source.placeAt(index),
      ),
    ];
  }
  return [];
}

function endsLine(source: Source, index: number): boolean {
  return '\r\n'.includes(source.text.charAt(index + 1)) || source.lineAt(index + 1) > source.lineAt(index);
}
