import type { Source } from '../../diagnostics/source';
import type { Assignment, TomlDocument } from '../nodes';
import { misreadByEarly } from './early-releases';
import { misreadHeader, misreadKey } from './keys';
import type { Misreading, TomlLibrary } from './misreading';
import { spansLines } from './strings';
import { misreadValue } from './values';

export interface FoundMisreading extends Omit<Misreading, 'at'> {
  offset: number;
  /** Absent where a header is misread. */
  assignment?: Assignment;
}

/** The places in a valid document that Python's `toml` library gets wrong, in the order of their lines. */
export function findMisreadings(
  { headers, assignments }: TomlDocument,
  source: Source,
  libraries: readonly TomlLibrary[],
): FoundMisreading[] {
  const all: FoundMisreading[] = headers.flatMap(({ spelling, offset }) => {
    const found = misreadHeader(spelling);
    return found ? { ...found, offset } : [];
  });
  // One finding a line is enough, and keeps a long inline table from being quoted once per key.
  let reportedLine = 0;
  for (const assignment of assignments) {
    const { keySpelling, inInlineTable, node, end } = assignment;
    const found =
      misreadKey(keySpelling, inInlineTable) ??
      (inInlineTable ? undefined : misreadValue(node)) ??
      misreadSurroundings(assignment, source.text) ??
      misreadByEarly(assignment, source.text, libraries);
    if (!found) continue;
    const offset = found.at === undefined ? node.offset : end - node.spelling.length + found.at;
    if (source.lineAt(offset) === reportedLine) continue;
    reportedLine = source.lineAt(offset);
    all.push({ ...found, offset, assignment });
  }
  return all.sort((a, b) => source.lineAt(a.offset) - source.lineAt(b.offset));
}

function misreadSurroundings(
  { node, end, isDotted, inInlineTable }: Assignment,
  text: string,
): Misreading | undefined {
  const { spelling } = node;
  if (node.kind === 'integer' && /^0[xob]/.test(spelling) && text[end - spelling.length - 1] === '=') {
    return { what: `${spelling} straight after the =` };
  }
  if (node.kind !== 'string' || inInlineTable || !spansLines(spelling)) return undefined;
  if (isDotted) return { what: 'a multi-line string under a dotted key' };
  if (end === text.length || text[end] === '\n') return undefined;
  return {
    what: 'anything after the closing quotes of a multi-line string',
    remedy: `End the line at ${spelling.slice(0, 3)}, and put any comment on a line of its own.`,
    at: spelling.length,
  };
}
