// Some programs look for a tool's INI by its name alone, so no line of the repository has to mention it.
import { basename, dirname, sep } from 'node:path';
import { type FileDiagnostic, warning } from '../../../diagnostics/diagnostic';
import type { Checkout } from '../../../files/checkout';
import { PYPROJECT } from '../file-names';
import { OTHER_PROGRAMS } from '../other-programs';
import { ALL_TOOLS } from '../tools';

const LINTER_SETTINGS = 'LINTER_RULES_PATH|oxsecurity/megalinter|megalinter/megalinter';
const RULES_PATH = /LINTER_RULES_PATH["']?[ \t]*[:=][ \t]*["']?([^\s"']*)/;

/** Warns of an INI in a folder that belongs to a program such as Super-Linter, and not to a project. */
export function configFolderWarning(ini: string): FileDiagnostic | undefined {
  const folder = dirname(ini).replaceAll(sep, '/');
  const program = OTHER_PROGRAMS.find(
    ({ configFolder }) => configFolder && folder.endsWith(`/${configFolder}`),
  )?.program;
  return program === undefined ? undefined : foundByName(ini, program);
}

/** Warns of an INI that Super-Linter or MegaLinter finds by name, in a folder that it is set to search. */
export function linterSearchWarning(ini: string, checkout: Checkout): FileDiagnostic | undefined {
  if (!ALL_TOOLS.some(({ linterFile }) => linterFile === basename(ini))) return undefined;
  const folder = checkout.nameOf(dirname(ini));
  for (const { path, text } of checkout.search([LINTER_SETTINGS])) {
    if (/\.(md|rst|txt)$/.test(path)) continue;
    const rulesPath = RULES_PATH.exec(text)?.[1]?.replace(/^\.?\/|\/$|^\.$/g, '');
    const isMega = text.includes('megalinter') || basename(path).includes('mega-linter');
    if (rulesPath === folder || (isMega && folder === ''))
      return foundByName(ini, isMega ? 'MegaLinter' : 'Super-Linter');
  }
  return undefined;
}

function foundByName(file: string, program: string): FileDiagnostic {
  const message = `${program} finds this file by its name, and would not look in ${PYPROJECT}`;
  return {
    file,
    ...warning('found-by-name', message, `Keep it as it is, or tell ${program} to use ${PYPROJECT}.`),
  };
}
