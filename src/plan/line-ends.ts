import { basename, join, relative, sep } from 'node:path';
import { warning, type FileDiagnostic } from '../diagnostics/diagnostic';
import type { Area } from '../files/area';
import { crlfCausesOf } from '../files/git';
import { tomlPathOf } from '../files/names';
import type { Migration } from './plan';

/** Warns of each TOML that git would check out with CRLF line ends, where its reader cannot take those. */
export function lineEndWarnings(
  area: Area,
  migrations: Migration[],
  isProved: (migration: Migration, toml: string) => boolean,
): FileDiagnostic[] {
  const nameOf = ({ path }: Migration): string =>
    relative(area.folder, tomlPathOf(path)).replaceAll(sep, '/');
  const causes = crlfCausesOf(area.folder, migrations.map(nameOf));
  return migrations.flatMap((migration) => {
    const cause = causes.get(nameOf(migration));
    if (!cause || isProved(migration, migration.text.replace(/\r?\n/g, '\r\n'))) return [];
    const name = basename(migration.toml);
    const message = `because of ${cause}, git would check ${migration.toml} out with CRLF line ends, and it would then be misread`;
    const hint = `Add this line at the end of .gitattributes: ${/\s/.test(name) ? JSON.stringify(name) : name} text eol=lf`;
    return { file: join(area.folder, '.gitattributes'), ...warning('line-ends', message, hint) };
  });
}
