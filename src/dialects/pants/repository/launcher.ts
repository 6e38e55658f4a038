import { type FileDiagnostic, warning } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import { MAIN_INI, MAIN_TOML } from '../file-names';

/** How a `./pants` script uses the config files. */
export interface Launcher {
  /** Present if the script looks for the version, and looks only in the INI. */
  obstacle?: FileDiagnostic;
  /** Whether the script takes the version from the INI while both files exist. */
  prefersIni: boolean;
}

export const REPLACE_LAUNCHER = `Add --upgrade, which replaces a launcher from pantsbuild/setup. Make one of your own read ${MAIN_TOML}.`;

/** Blanks the comments out, so that every offset stays the same. */
export function withoutComments(script: string): string {
  return script.replace(/^[ \t]*#.*/gm, (comment) => ' '.repeat(comment.length));
}

export function knowsToml(script: string): boolean {
  return /pants\.(toml|\{[\w,]*toml)/.test(withoutComments(script));
}

export function readLauncher(path: string, script: string): Launcher {
  const code = withoutComments(script);
  if (knowsToml(script)) return { prefersIni: prefersIni(code) };
  const ini = code.indexOf(MAIN_INI);
  const offset = ini >= 0 ? ini : code.search(/(grep|sed|awk)\b.*pants_version/);
  if (offset < 0) return { prefersIni: false };
  const { line, column, sourceLine } = new Source(script, 'ini').placeAt(offset);
  const diagnostic = warning(
    'old-launcher',
    `this launcher does not know ${MAIN_TOML}, so it will not find pants_version there`,
    REPLACE_LAUNCHER,
    { line, column, sourceLine },
  );
  return { obstacle: { file: path, ...diagnostic }, prefersIni: true };
}

function prefersIni(code: string): boolean {
  if (!code.includes(MAIN_INI)) return false;
  const [ini, toml] = [/-[efr] \S*(pants\.ini|INI)/, /-[efr] \S*(pants\.toml|TOML)/].map((test) =>
    code.search(test),
  );
  if (ini === undefined || toml === undefined || ini < 0)
    return toml === -1 && code.indexOf(MAIN_INI) < code.indexOf(MAIN_TOML);
  // If the tests for both files only set a variable, the later test decides. If the first test acts at once, that
  // test decides.
  const decides = /\b(return|exit|else|elif|sed|grep|awk)\b/.test(
    code.slice(Math.min(ini, toml), Math.max(ini, toml)),
  );
  return toml < 0 || ini < toml === decides;
}

/** Launchers find the version with `sed`, and some take the whole rest of the line for the version. */
export function versionLineWarnings(toml: string): FileDiagnostic[] {
  const line = /^([ \t]*)((?:GLOBAL\.)?["']?pants_version["']?)[ \t]*=[ \t]*("[^"\n]*"|'[^'\n]*')(.*)/m.exec(
    toml,
  );
  if (!line) return [];
  const [, indent, key, , rest = ''] = line;
  const fault =
    indent || key !== 'pants_version'
      ? 'a ./pants launcher will not find this version, since the line does not start with pants_version'
      : rest.trim() && 'some ./pants launchers take the rest of this line for part of the version';
  const hint = 'Write it unindented, with nothing after the value: pants_version = "…"';
  return fault
    ? [warning('launcher-misread', fault, hint, new Source(toml, 'toml').placeAt(line.index))]
    : [];
}
