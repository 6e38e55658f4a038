import { Refusal, error, isRefusal } from '../../../diagnostics/diagnostic';
import { onDisk } from '../../../files/disk-errors';
import { readAtMost } from '../../../files/read';
import { decodeIni } from '../../../ini/decode';
import { GLOBAL } from './catalogue';

const LARGEST_FILE = 128 * 1024 * 1024;
const CODES: Record<string, string> = { bool: 'B', int: 'I', float: 'F', dict: 'D', list: 'L' };
const NAME = /^[\w.-]+$/;

interface OptionHelp {
  config_key?: unknown;
  typ?: unknown;
  display_args?: unknown;
}

/** The text of a catalogue, from what `pants help-all` prints. That does not say what is handed down, so all is. */
export function readKnownOptions(path: string): string {
  const fail = (cause: string, line?: number): never => {
    const hint = 'Write it with the Pants 2 that you are moving to: pants help-all > options.json';
    const diagnostic = error(
      'known-options',
      `this is not what "pants help-all" prints: ${cause}`,
      hint,
      line ? { line } : {},
    );
    throw new Refusal({ file: path, ...diagnostic });
  };
  let [text, help] = ['', undefined as { scope_to_help_info?: unknown } | null | undefined];
  try {
    const bytes = onDisk('read', () => readAtMost(path, LARGEST_FILE)) ?? fail('it is too large');
    text = decodeIni(bytes, 'windows-1252').replace(/^\uFEFF/, '');
    help = JSON.parse(text) as typeof help;
  } catch (thrown) {
    if (isRefusal(thrown)) throw new Refusal({ file: path, ...thrown.diagnostic, format: undefined });
    const position = Number(
      /position (\d+)/.exec((thrown as Error).message)?.[1] ??
        (/end of/.test(String(thrown)) ? text.length : 0),
    );
    fail('it is not JSON', text.slice(0, position).split('\n').length);
  }
  const scopes = help?.scope_to_help_info;
  if (typeof scopes !== 'object' || scopes === null || !('' in scopes))
    return fail('it has no scope_to_help_info with a global scope');
  const lines = Object.entries(scopes as Record<string, Record<string, unknown> | null>).map(
    ([scope, info]) => {
      const groups = [info?.basic, info?.advanced, info?.deprecated ?? []];
      if (!NAME.test(scope || GLOBAL) || !groups.every(Array.isArray))
        fail(`the scope "${scope}" has no lists of options`);
      const words = (groups.flat() as (OptionHelp | null)[]).map((option) => {
        const { config_key: name, typ, display_args: usage } = option ?? {};
        if (typeof name !== 'string' || !NAME.test(name) || typeof typ !== 'string')
          return fail(`an option of "${scope}" has no config_key or typ`);
        const holdsStrings = !/\[(<(int|float|bool)>|\\?"?\{)/.test(String(usage));
        return `${name}:${typ === 'list' && !holdsStrings ? 'M' : Object.hasOwn(CODES, typ) ? CODES[typ] : 'S'}`;
      });
      return [scope || GLOBAL, ...words].join(' ');
    },
  );
  return lines.join('\n');
}
