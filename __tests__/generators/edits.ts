import fc from 'fast-check';

/** A function that makes one of the replacements at one place of a text, which may or may not change what that means. */
export function oneEditOf(replacements: [RegExp, string][]) {
  return fc.tuple(fc.nat(), fc.nat()).map(([kind, place]) => (text: string) => {
    const usable = replacements.filter(([pattern]) => text.match(pattern));
    const [pattern, replacement] = usable[kind % usable.length];
    const matches = [...text.matchAll(pattern)];
    const { 0: found, index } = matches[place % matches.length];
    return text.slice(0, index) + found.replace(pattern, replacement) + text.slice(index + found.length);
  });
}
