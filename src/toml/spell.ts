/** The characters that TOML forbids in a string, and the C1 controls, which TOML allows but a terminal obeys. */
const CONTROL = /[\0-\x08\x0a-\x1f\x7f-\x9f]/;
const NEEDS_ESCAPE = /["\\\0-\x1f\x7f-\x9f]/g;
const SHORT_ESCAPES: Record<string, string> = {
  '"': '\\"',
  '\\': '\\\\',
  '\b': '\\b',
  '\t': '\\t',
  '\n': '\\n',
  '\f': '\\f',
  '\r': '\\r',
};

export function escapeBasic(value: string): string {
  return value.replace(
    NEEDS_ESCAPE,
    (char) => SHORT_ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function hasControl(value: string): boolean {
  return CONTROL.test(value);
}

/** A one-line string: in double quotes, unless single quotes spare it escapes. */
export function spellString(value: string): string {
  if (value.search(NEEDS_ESCAPE) < 0) return `"${value}"`;
  return /["\\]/.test(value) && !value.includes("'") && !hasControl(value)
    ? `'${value}'`
    : `"${escapeBasic(value)}"`;
}

export function isBareKey(name: string): boolean {
  return /^[\w-]+$/.test(name);
}

export function spellKey(name: string): string {
  return isBareKey(name) ? name : spellString(name);
}

/** Spells an INI comment as a TOML comment. A comment has no escapes, so a control character becomes a space. */
export function spellComment(comment: string): string {
  const marked = comment[0] === ';' ? comment.replace(/^;+/, (marks) => '#'.repeat(marks.length)) : comment;
  return hasControl(marked) ? marked.replace(new RegExp(CONTROL, 'g'), ' ').trimEnd() : marked;
}

/** Any text as a comment. */
export function commentOut(text: string): string {
  return text === '' ? '#' : spellComment(`# ${text}`);
}
