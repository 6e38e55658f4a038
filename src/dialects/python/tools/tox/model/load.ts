// Builds the model of each format, and turns its failures into refusals.
import { refuse, refusingAt } from '../../../../../diagnostics/diagnostic';
import type { Source } from '../../../../../diagnostics/source';
import type { TomlFile } from '../../../../../toml/nodes';
import type { ToolIni } from '../../model';
import { coreNameIn } from '../sections';
import type { ValueReader } from './env';
import { NotModelled, ToxError } from './failures';
import { IniConfig } from './ini-config';
import { iniItemsOf } from './ini-values';
import { iniVariablesOf } from './ini-variables';
import { TomlConfig } from './toml-config';
import { tomlItemsOf } from './toml-values';
import { tomlVariablesOf } from './toml-variables';

const INI_VALUES: ValueReader<IniConfig> = { itemsOf: iniItemsOf, variablesOf: iniVariablesOf };
const TOML_VALUES: ValueReader<TomlConfig> = { itemsOf: tomlItemsOf, variablesOf: tomlVariablesOf };

export function loadIni({ tree, fileName }: Pick<ToolIni, 'tree' | 'fileName'>): IniConfig {
  return refusingFailures(tree.source, 'ini', () => new IniConfig(tree, coreNameIn(fileName), INI_VALUES));
}

export function loadToml({ document, source }: TomlFile): TomlConfig {
  return refusingFailures(source, 'toml', () => new TomlConfig(document.root, source, TOML_VALUES));
}

/** Runs `work` on a whole file, and turns a `ToxError` or `NotModelled` into a refusal that points into the file. */
export function refusingFailures<Result>(source: Source, format: 'ini' | 'toml', work: () => Result): Result {
  try {
    return refusingAt(() => source.placeAt(0), work);
  } catch (thrown) {
    if (!(thrown instanceof ToxError || thrown instanceof NotModelled)) throw thrown;
    const key = /\benv_list\b/.test(thrown.message)
      ? /^env_?list\b/m
      : /\bbase\b/.test(thrown.message)
        ? /^base\s*[=:]/m
        : /^/;
    const place = source.placeAt(key.exec(source.text)?.index ?? 0);
    if (thrown instanceof NotModelled)
      refuse(
        'unproved',
        `ini2toml cannot prove anything about ${thrown.message}`,
        'Write it out, without conditions or substitutions.',
        place,
      );
    refuse(
      format === 'toml' ? 'toml-misread' : 'unreadable-option',
      `tox fails on this file, because ${thrown.message}`,
      'Fix that, and run this again.',
      place,
    );
  }
}
