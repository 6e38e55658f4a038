// On Windows, tox keeps a backslash in a command of INI that it takes for an escape elsewhere. TOML keeps all of them.

/** A quoted text, or backslashes with the character that they escape. */
const QUOTED_OR_ESCAPED = /'[^']*'|"(?:[^"\\]|\\[^])*"|(?:\\\\)+(?:\\[^])?|\\[^]?/g;
/** The two backslashes that start a path such as `\\server\share`. */
const NETWORK_PATH = /(?<=^|[\s=]|(?:^|[\s=])")\\\\(?=[^\\"'\s])/g;
/** A backslash before one of these was written for a POSIX shell, and is no part of a path. */
const SHELL_ESCAPE = /^\\[ ;()&|<>$!#`]/;

/** A command line with the kept backslashes doubled, so that splitting it gives the words that Windows gets. */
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
