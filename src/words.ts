export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Such as U+00A0, for a character that a reader cannot see or tell from another. */
export function codePointName(char: string): string {
  return `U+${char.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** The first few of many, and how many more there are. */
export function someOf(words: string[], most: number, separator = ', '): string {
  const rest = words.length - most;
  return words.slice(0, most).join(separator) + (rest > 0 ? ` and ${rest} more` : '');
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** The name that `word` is most likely a typo of, if one is close enough. */
export function nearestName(word: string, names: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let limit = word.length <= 5 ? 1 : 2;
  for (const name of names) {
    if (Math.abs(name.length - word.length) > limit) continue;
    const distance = editDistance(word.toLowerCase(), name.toLowerCase());
    if (distance > limit) continue;
    nearest = name;
    limit = distance - 1;
  }
  return nearest;
}

/** Two letters that change places count as one edit. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const replaced = (previous[j] as number) + (a[i] === b[j] ? 0 : 1);
      const swapped = a[i] === b[j - 1] && a[i - 1] === b[j] ? (older[j - 1] as number) + 1 : Infinity;
      row.push(Math.min((row[j] as number) + 1, (previous[j + 1] as number) + 1, replaced, swapped));
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length] as number;
}

/** Such as "a, b or c". */
export function oneOf(words: string[], conjunction = 'or'): string {
  return words.length > 1
    ? `${words.slice(0, -1).join(', ')} ${conjunction} ${words.at(-1)}`
    : words.join('');
}
