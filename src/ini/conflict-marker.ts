import { refuse } from '../diagnostics/diagnostic';
import type { Source } from '../diagnostics/source';
import type { Line } from './lines';

export function refuseConflictMarker(line: Line, source: Source): void {
  if (!/^(<{7}|>{7}|\|{7})( |$)/.test(line.text)) return;
  const place = source.placeAt(line.offset);
  refuse('merge-conflict', 'the file has an unresolved merge conflict', 'Finish the merge first.', place);
}
