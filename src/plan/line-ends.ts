import { basename, join } from 'node:path';
import { type FileDiagnostic, warning } from '../diagnostics/diagnostic';
import type { Checkout } from '../files/checkout';
import { crlfCausesOf } from '../files/git';
import type { Migration, PlanContext } from './plan';

/** Warns of each TOML that git would check out with CRLF line ends, where its reader cannot take those. */
export function lineEndWarnings(
  checkout: Checkout,
  migrations: Migration[],
  { isProved }: PlanContext,
): FileDiagnostic[] {
  const nameOf = ({ output }: Migration): string => checkout.nameOf(output);
  const causes = crlfCausesOf(checkout.folder, migrations.map(nameOf));
  return migrations.flatMap((migration) => {
    const cause = causes.get(nameOf(migration));
    if (!cause || isProved(migration.path, migration.text.replace(/\r?\n/g, '\r\n'))) return [];
    const name = basename(migration.toml);
    const message = `because of ${cause}, git would check ${migration.toml} out with CRLF line ends, and it would then be misread`;
    const hint = `Add this line at the end of .gitattributes: ${/\s/.test(name) ? JSON.stringify(name) : name} text eol=lf`;
    return { file: join(checkout.folder, '.gitattributes'), ...warning('line-ends', message, hint) };
  });
}
