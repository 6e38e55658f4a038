import { unlessRefused } from '../../../../diagnostics/diagnostic';
import { Source } from '../../../../diagnostics/source';
import { loadToml } from '../../../../toml/load';
import { PYPROJECT } from '../../file-names';
import type { OldFault, OptionSpec } from '../../option-tool/spec';
import { LOSES_CONFIG_IN_CHILD, PYTEST_COV_WITH_TOML } from './pytest-cov';
import { substitute, typeOf } from './types';

export const PACKAGE = { name: 'coverage.py', packageName: 'coverage' };

/** Before 7.0, coverage.py replaces variables before it parses the TOML, so a quoted variable stays a string. */
const VARIABLES_STAY_STRINGS: OldFault = {
  fixedIn: { ...PACKAGE, version: '7.0', needsPython: '3.7' },
  fault: `rejects a variable in a boolean or a number of ${PYPROJECT}`,
  remedy: 'Or write the value out.',
  affects: ({ tables }) =>
    tables.some(({ path, entries }) =>
      [...entries].some(
        ([name, { text }]) => text.includes('$') && /^(boolean|number)$/.test(typeOf(path, name).kind),
      ),
    ),
};

/**
 * Variables are replaced in other programs' tables too, where `\$name` leaves a broken escape, and `${NAME?}` may be
 * unset.
 */
const VARIABLES_IN_OTHER_TABLES: OldFault = {
  fixedIn: VARIABLES_STAY_STRINGS.fixedIn,
  fault: `replaces $NAME in all of ${PYPROJECT}, and then cannot read it`,
  affects({ toml, tables }) {
    const own = tables.flatMap(({ entries }) => [...entries.values()].map(({ text }) => text)).join();
    const text = toml.replace(/\$\{\w+\?\}/g, (variable) => (own.includes(variable) ? '' : variable));
    return !unlessRefused(() => loadToml(new Source(substitute(text, false), 'toml')));
  },
};

export const RELEASES = {
  firstWithToml: { ...PACKAGE, version: '5.0' },
  firstWithSoundToml: { ...PACKAGE, version: '6.0', needsPython: '3.6' },
  oldFaults: [VARIABLES_STAY_STRINGS, VARIABLES_IN_OTHER_TABLES, LOSES_CONFIG_IN_CHILD],
  tomlExtra: {
    name: 'toml',
    library: 'tomli',
    oldLibrary: 'toml',
    includedBy: PYTEST_COV_WITH_TOML,
    firstWithTomllib: { ...PACKAGE, version: '6.4' },
  },
} satisfies Partial<OptionSpec>;
