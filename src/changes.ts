/** Text to put in place of a stretch of a file. */
export interface Change {
  offset: number;
  length: number;
  text: string;
}

export function applyChanges(text: string, changes: Change[]): string {
  let changed = '';
  let copied = 0;
  for (const change of changes.toSorted((a, b) => a.offset - b.offset)) {
    // An insertion goes with the stretch that it is in, if another change removes that stretch.
    if (change.offset < copied && change.length === 0) continue;
    changed += text.slice(copied, change.offset) + change.text;
    copied = change.offset + change.length;
  }
  return changed + text.slice(copied);
}
