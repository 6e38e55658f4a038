import { warning } from '../diagnostics/diagnostic';
import type { Source } from '../diagnostics/source';
import type { Diagnostic } from '../types';
import { codePointName } from '../words';

/** Tabs, form feeds and line ends are ordinary. A CR that ends no line is not. */
const CONTROL = /[\0-\x08\x0b\x0e-\x1f\x7f-\x9f]|\r(?=[^\r\n])/g;

/** Warns of the first control character in a file, since its author probably cannot see it. */
export function controlCharacterWarnings(source: Source): Diagnostic[] {
  for (const { 0: char, index } of source.text.matchAll(CONTROL)) {
    if (char === '\r' && source.lineAt(index + 1) > source.lineAt(index)) continue;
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
