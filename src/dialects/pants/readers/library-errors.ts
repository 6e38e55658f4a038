import { error } from '../../../diagnostics/diagnostic';
import type { Source } from '../../../diagnostics/source';
import { findMisreadings } from '../../../toml/library-bugs/find';
import type { TomlLibrary } from '../../../toml/library-bugs/misreading';
import { safeString } from '../../../toml/library-bugs/safe-spelling';
import type { Assignment, TomlDocument } from '../../../toml/nodes';
import { pythonRepr } from '../../../toml/python-text';
import type { Diagnostic } from '../../../types';
import { safeMember, TomlSetting } from '../resolve/toml-text';

/** Pants reads TOML with Python's `toml` library, which gets some valid files wrong without a word. */
export function libraryErrors(
  document: TomlDocument,
  source: Source,
  libraries: readonly TomlLibrary[],
  pants: string,
): Diagnostic[] {
  return findMisreadings(document, source, libraries).map(({ what, remedy, assignment, offset }) =>
    error(
      'toml-misread',
      `the TOML reader of ${pants} misreads or rejects ${what}`,
      remedy ?? (assignment ? `Write it as: ${assignment.keySpelling} = ${respell(assignment)}` : ''),
      source.placeAt(offset),
    ),
  );
}

/** A safe spelling that gives Pants the text that the author meant. */
function respell({ node, keySpelling }: Assignment): string {
  if (node.kind === 'array') {
    const members = node.items.map((item) => (item.kind === 'string' ? safeMember(item.value) : undefined));
    if (!members.includes(undefined)) return `[${members.join(', ')}]`;
    // In its string form, an edit starts with its own `+` or `-`.
    const mark = /\.add$/.test(keySpelling) ? '+' : /\.remove$/.test(keySpelling) ? '-' : '';
    return safeString(mark + pythonRepr(node)) ?? '…';
  }
  return safeString(new TomlSetting(node).inherited()) ?? '…';
}
