import { basename, join } from 'node:path';
import { type FileDiagnostic, warning } from '../diagnostics/diagnostic';
import type { Checkout } from '../files/checkout';
import { crlfCausesOf } from '../files/git';
import { isTomlPath } from '../files/paired-paths';
import type { Migration, PlanContext } from './plan';

/** Warns of each TOML that git would check out with CRLF line ends, where its reader cannot take those. */
export function lineEndWarnings(
  checkout: Checkout,
  migrations: Migration[],
  { isProved }: PlanContext,
): FileDiagnostic[] {
  const outputs = migrations.flatMap(({ path: ini, outputs }) =>
    // The sections that move into another INI are read alike with either line end.
    outputs.filter(({ path }) => isTomlPath(path)).map((output) => ({ ini, ...output })),
  );
  const causes = crlfCausesOf(
    checkout.folder,
    outputs.map(({ path }) => checkout.nameOf(path)),
  );
  return outputs.flatMap(({ ini, path, name: shown, text }) => {
    const cause = causes.get(checkout.nameOf(path));
    if (!cause || isProved(ini, text.replace(/\r?\n/g, '\r\n'), path)) return [];
    const name = basename(path);
    const message = `because of ${cause}, git would check ${shown} out with CRLF line ends, and it would then be misread`;
    const hint = `Add this line at the end of .gitattributes: ${/\s/.test(name) ? JSON.stringify(name) : name} text eol=lf`;
    return { file: join(checkout.folder, '.gitattributes'), ...warning('line-ends', message, hint) };
  });
}
