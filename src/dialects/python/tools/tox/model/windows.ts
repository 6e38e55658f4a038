// In an INI command, `tests\unit` keeps its backslash on Windows and loses it elsewhere. TOML keeps it everywhere.

/** A quoted text, or backslashes with the character that they escape. */
const QUOTED_OR_ESCAPED = /'[^']*'|"(?:[^"\\]|\\[^])*"|(?:\\\\)+(?:\\[^])?|\\[^]?/g;
/** The two backslashes that start a path such as `\\server\share`. */
const NETWORK_PATH = /(?<=^|[\s=]|(?:^|[\s=])")\\\\(?=[^\\"'\s])/g;
/** A backslash before one of these characters was written for a POSIX shell, and is not part of a path. */
const SHELL_ESCAPE = /^\\[ ;()&|<>$!#`]/;

/** Doubles the backslashes that tox keeps on Windows, so that POSIX splitting gives the words that Windows gets. */
export function asOnWindows(line: string, keepsEscape = /^(?!)/): string {
  if (!line.includes('\\')) return line;
  const networkPaths = new Set([...line.matchAll(NETWORK_PATH)].map(({ index }) => index));
  return line.replace(QUOTED_OR_ESCAPED, (text, offset: number) => {
    if (text[0] === '"') return networkPaths.has(offset + 1) ? `"\\\\${text.slice(1)}` : text;
    if (networkPaths.has(offset)) return `\\\\${text}`;
    return /^\\(?![\\"'])/.test(text) && !keepsEscape.test(text) ? `\\${text}` : text;
  });
}

/** Whether a command line has a backslash that seems to be meant for Windows, as in `tests\unit`. */
export function hasWindowsPath(line: string): boolean {
  return asOnWindows(line, SHELL_ESCAPE) !== line;
}
