import { differingItems, emptyProof, recordSame } from '../../../../proof';
import type { TomlFile } from '../../../../toml/nodes';
import type { Difference, Proof, Sameness, Side } from '../../../../types';
import type { ToolIni } from '../../tools/model';
import { isSameValue, type Parsed, Unreadable } from '../../tools/value-type';
import type { OptionSpec, ResolvedValue } from '../spec';
import { configOfIni, configOfToml } from './resolve';

export function compareConfigs(tool: OptionSpec, iniFile: ToolIni, tomlFile: TomlFile): Proof {
  const { folder } = iniFile;
  const [ini, toml] = [configOfIni(tool, iniFile), configOfToml(tool, tomlFile, folder)];
  const proof = emptyProof();
  // A flag such as `--cov-config` may name the INI on one side and the TOML on the other. That is no difference if both
  // files hold the same settings.
  for (const settings of [...ini.values(), ...toml.values()]) {
    const flags = settings.get(tool.flags.option ?? '');
    if (Array.isArray(flags?.value)) flags.value = folder.withTomlsPassed(flags.value as string[]);
  }
  for (const section of new Set([...ini.keys(), ...toml.keys()])) {
    const [before, after] = [ini, toml].map((config) => config.get(section));
    if (!after && tool.isIdle?.(section)) continue;
    for (const option of new Set([...(before?.keys() ?? []), ...(after?.keys() ?? [])])) {
      const [a, b] = [before?.get(option), after?.get(option)];
      // A bad value that the tool ignores has the effect of no value.
      const isLeftOut = a?.value instanceof Unreadable && !b && tool.onBadValue === 'ignores it';
      if (!isLeftOut && !(a && b && isSameValue(a.value, b.value)))
        proof.differences.push({ section, option, reason: reasonFor(a, b), ...sidesOf(a, b, showValue) });
      else if (a && !a.isDerived) recordSame(proof, section, option, samenessOf(a.value));
    }
  }
  return proof;
}

function samenessOf(value: Parsed): Sameness {
  if (value instanceof Unreadable) return 'unreadable';
  if (Array.isArray(value)) return 'list';
  return typeof value === 'string' ? 'text' : typeof value === 'boolean' ? 'boolean' : 'value';
}

/** Shows both sides of a difference. Two lists also get the members in which they differ. */
export function sidesOf<Value>(
  ini: { value: Value; line?: number } | undefined,
  toml: typeof ini,
  show: (value: Value) => string,
): Pick<Difference, 'ini' | 'toml'> {
  const [a, b] = [ini?.value, toml?.value];
  const items = Array.isArray(a) && Array.isArray(b) ? differingItems(a.map(show), b.map(show)) : [];
  const sideOf = (setting: typeof ini, own: string[] | undefined): Side | null =>
    setting ? { value: show(setting.value), line: setting.line ?? 1, ...(own && { items: own }) } : null;
  return { ini: sideOf(ini, items[0]), toml: sideOf(toml, items[1]) };
}

function reasonFor(ini: ResolvedValue | undefined, toml: ResolvedValue | undefined): string {
  if (!ini || !toml) return `the ${ini ? 'TOML' : 'INI'} does not set it`;
  if (toml.value instanceof Unreadable) return `in the TOML it must be ${toml.value.expected}`;
  if (ini.value instanceof Unreadable) return `in the INI it is not ${ini.value.expected}`;
  return ini.isOfUnknownType
    ? 'its type is not known, so only the same text counts as the same'
    : 'the values differ';
}

function showValue(value: Parsed): string {
  return value instanceof Unreadable ? value.text : typeof value === 'string' ? value : JSON.stringify(value);
}
