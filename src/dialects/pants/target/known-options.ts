import { error, isRefusal, Refusal } from '../../../diagnostics/diagnostic';
import { onDisk } from '../../../files/disk-errors';
import { readAtMost } from '../../../files/read';
import { decodeIni } from '../../../ini/decode';
import type { Value } from '../../../types';
import { GLOBAL } from '../resolve/config';
import type { CatalogueData, ScopeDetails } from './catalogue';

const LARGEST_FILE = 128 * 1024 * 1024;
/**
 * The codes are capitals, which means that child scopes have the option. The listing does not say whether they
 * do.
 */
const CODES = new Map(Object.entries({ bool: 'B', int: 'I', float: 'F', dict: 'D' }));
const NAME = /^[\w.-]+$/;
const MEMBERS_THAT_ARE_NO_STRINGS = /\[(<(int|float|bool)>|\\?"?\{)/;

interface OptionHelp {
  config_key?: unknown;
  typ?: unknown;
  display_args?: unknown;
  choices?: unknown;
  default?: Value;
}

/** A catalogue, from what `pants help-all` prints. */
export function readKnownOptions(path: string): CatalogueData {
  const scopes = (readJson(path) as { scope_to_help_info?: unknown } | null)?.scope_to_help_info;
  if (typeof scopes !== 'object' || scopes === null || !('' in scopes))
    refuseListing(path, 'it has no scope_to_help_info with a global scope');
  const lines: string[] = [];
  const details = new Map<string, ScopeDetails>();
  for (const [key, info] of Object.entries(scopes as Record<string, Record<string, unknown> | null>)) {
    const scope = key || GLOBAL;
    const groups = [info?.basic, info?.advanced, info?.deprecated ?? []];
    if (!NAME.test(scope) || !groups.every(Array.isArray))
      refuseListing(path, `the scope "${key}" has no lists of options`);
    const words = [scope];
    const { defaults, choices }: Required<ScopeDetails> = { defaults: {}, choices: {} };
    for (const option of groups.flat() as (OptionHelp | null)[]) {
      const name = option?.config_key;
      if (typeof name !== 'string' || !NAME.test(name) || typeof option?.typ !== 'string')
        refuseListing(path, `an option of "${key}" has no config_key or typ`);
      words.push(`${name}:${codeOf(option)}`);
      if (option.default !== undefined) defaults[name] = option.default;
      if (Array.isArray(option.choices)) choices[name] = option.choices.map(String);
    }
    lines.push(words.join(' '));
    details.set(scope, { defaults, choices });
  }
  return { names: lines.join('\n'), loadDetails: () => Object.fromEntries(details) };
}

function codeOf({ typ, display_args: usage, choices }: OptionHelp): string {
  if (typ !== 'list') return CODES.get(String(typ)) ?? 'S';
  if (MEMBERS_THAT_ARE_NO_STRINGS.test(String(usage))) return 'M';
  return String(usage).includes('<shell_str>') ? 'A' : Array.isArray(choices) ? 'E' : 'L';
}

function readJson(path: string): unknown {
  let text = '';
  let start = 0;
  try {
    const bytes =
      onDisk('read', () => readAtMost(path, LARGEST_FILE)) ?? refuseListing(path, 'it is too large');
    text = decodeIni(bytes, 'windows-1252').replace(/^\uFEFF/, '');
    // Pants and its launcher may log a few lines before the listing.
    start = Math.max(text.search(/^\{/m), 0);
    return JSON.parse(text.slice(start));
  } catch (thrown) {
    if (isRefusal(thrown)) throw new Refusal({ file: path, ...thrown.diagnostic, format: undefined });
    const { message } = thrown as Error;
    const position = Number(
      /position (\d+)/.exec(message)?.[1] ?? (/end of/.test(message) ? text.length : 0),
    );
    refuseListing(path, 'it is not JSON', text.slice(0, start + position).split('\n').length);
  }
}

function refuseListing(file: string, cause: string, line?: number): never {
  const hint = 'Write it with the Pants 2 that you are moving to: pants help-all > options.json';
  const message = `this is not what "pants help-all" prints: ${cause}`;
  throw new Refusal({ file, ...error('known-options', message, hint, line ? { line } : {}) });
}
