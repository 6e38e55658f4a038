import { error, isRefusal, Refusal } from '../../../diagnostics/diagnostic';
import { onDisk } from '../../../files/disk-errors';
import { readAtMost } from '../../../files/read';
import { decodeIni } from '../../../ini/decode';
import type { Value } from '../../../types';
import { GLOBAL } from '../resolve/config';
import type { OptionType } from '../resolve/meaning';
import type { CatalogueData, CataloguedOption, CataloguedScope, OptionKind } from './catalogue';

const LARGEST_FILE = 128 * 1024 * 1024;
const TYPES = new Map<unknown, OptionType>([
  ['bool', 'boolean'],
  ['int', 'integer'],
  ['float', 'float'],
  ['dict', 'dict'],
]);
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
  const catalogued = new Map<string, CataloguedScope>();
  const defaults = new Map<string, Record<string, Value | undefined>>();
  for (const [key, info] of Object.entries(scopes as Record<string, Record<string, unknown> | null>)) {
    const scope = key || GLOBAL;
    const groups = [info?.basic, info?.advanced, info?.deprecated ?? []];
    if (!NAME.test(scope) || !groups.every(Array.isArray))
      refuseListing(path, `the scope "${key}" has no lists of options`);
    const options = new Map<string, CataloguedOption>();
    const ownDefaults = new Map<string, Value | undefined>();
    for (const option of groups.flat() as (OptionHelp | null)[]) {
      const name = option?.config_key;
      if (typeof name !== 'string' || !NAME.test(name) || typeof option?.typ !== 'string')
        refuseListing(path, `an option of "${key}" has no config_key or typ`);
      const choices = Array.isArray(option.choices) ? option.choices.map(String) : undefined;
      // The listing does not say whether child scopes have the option, so we take it that they do.
      options.set(name, { ...kindOf(option), isHandedDown: true, choices });
      ownDefaults.set(name, option.default);
    }
    catalogued.set(scope, { options: Object.fromEntries(options) });
    defaults.set(scope, Object.fromEntries(ownDefaults));
  }
  return {
    scopes: catalogued,
    emptyScopes: [],
    details: () => ({ defaults: Object.fromEntries(defaults) }),
  };
}

function kindOf({ typ, display_args: usage, choices }: OptionHelp): OptionKind {
  if (typ !== 'list') return { type: TYPES.get(typ) ?? 'text' };
  if (MEMBERS_THAT_ARE_NO_STRINGS.test(String(usage))) return { type: 'list' };
  return {
    type: 'strings',
    member: String(usage).includes('<shell_str>') ? 'shell' : Array.isArray(choices) ? 'enum' : 'string',
  };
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
