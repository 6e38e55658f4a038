import { error } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import type { Assignment, TomlDocument, TomlNode } from '../../../toml/nodes';
import { pythonRepr } from '../../../toml/python-text';
import type { Diagnostic } from '../../../types';
import { TomlSetting } from '../resolve/toml-text';
import { misreadByEarly } from './early-releases';
import { misreadHeader, misreadKey } from './keys';
import type { Misreading, TomlLibrary } from './misreading';
import { safeMember, safeString } from './safe-spelling';
import { spansLines } from './strings';
import { misreadValue } from './values';

/** Pants reads TOML with Python's `toml` library, which gets some valid files wrong without a word. */
export function findMisreadings(
  { headers, assignments }: TomlDocument,
  source: Source,
  libraries: readonly TomlLibrary[],
  pants: string,
): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const report = (what: string, remedy: string, offset: number): void => {
    const message = `the TOML reader of ${pants} misreads or rejects ${what}`;
    diagnostics.push(error('toml-misread', message, remedy, source.placeAt(offset)));
  };
  for (const { spelling, offset } of headers) {
    const found = misreadHeader(spelling);
    if (found) report(found.what, found.remedy ?? '', offset);
  }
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
    report(found.what, found.remedy ?? `Write it as: ${keySpelling} = ${respell(node, keySpelling)}`, offset);
  }
  return diagnostics.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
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

/** A safe spelling that gives Pants the text that the author meant. */
function respell(node: TomlNode, keySpelling: string): string {
  if (node.kind === 'array') {
    const members = node.items.map((item) => (item.kind === 'string' ? safeMember(item.value) : undefined));
    if (!members.includes(undefined)) return `[${members.join(', ')}]`;
    // The string form of an edit carries its own mark.
    const mark = /\.add$/.test(keySpelling) ? '+' : /\.remove$/.test(keySpelling) ? '-' : '';
    return safeString(mark + pythonRepr(node)) ?? '…';
  }
  return safeString(new TomlSetting(node).inherited()) ?? '…';
}
