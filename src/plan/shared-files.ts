// A file is known by its real path. The run changes a file only if it lies in the checkout, and if no other project
// or build root reaches it through a link.
import { basename, dirname, join } from 'node:path';
import { error, type FileDiagnostic, warning } from '../diagnostics/diagnostic';
import type { Checkout } from '../files/checkout';
import { linksByRealPath, realPathOf } from '../files/links';
import { isWithin } from '../files/paths';
import { namesIn, statIfAny } from '../files/read';
import type { Mention } from '../survey/mention';
import { isUnchanged, withObstacle, type Migration, type PlanContext } from './plan';
import { refusedUnlessForced } from './refusals';

/** Tells which files of a checkout belong to more than one group, or lie outside the checkout. */
export class SharedFiles {
  private readonly links: Map<string, string[]>;

  constructor(
    private readonly checkout: Checkout,
    private readonly context: PlanContext,
  ) {
    this.links = linksByRealPath(checkout);
  }

  /** Adds to a migration an obstacle or a refusal for each shared file that it would change. */
  consult(migration: Migration): Migration {
    const { path: ini, outputs, rewrites, removal, preparations } = migration;
    const isDeleted = this.context.deleteIni && removal.deletesFile;
    const written = [
      ...outputs.filter((output) => !isUnchanged(output)).map(({ path }) => path),
      ...rewrites.map(({ file }) => file.path).filter((path) => !(isDeleted && path === ini)),
    ];
    const edited = [...removal.edits, ...preparations].map(({ file }) => file.path);
    let consulted = migration;
    for (const path of new Set([...written, ...edited])) {
      const cause = this.whyShared(path, migration);
      if (cause === undefined) continue;
      const isLink = realPathOf(path) !== path;
      const hint = `Replace ${isLink ? 'this' : 'that'} link with a copy of the file.`;
      const about = (make: typeof error): FileDiagnostic => ({
        file: this.context.show(path),
        ...make('shared-file', cause, hint),
      });
      consulted = written.includes(path)
        ? refusedUnlessForced(consulted, about(error), this.context)
        : withObstacle(consulted, about(warning));
      if (isLink) consulted = { ...consulted, linksToReplace: [...consulted.linksToReplace, path] };
    }
    return consulted;
  }

  /**
   * Whether a link makes the file of a mention serve a second folder, and that folder has its own config of the
   * mentioned name.
   */
  servesNamesake({ file, name, inis }: Mention): boolean {
    return (this.links.get(file.path) ?? [])
      .map((link) => join(dirname(link), name))
      .some((namesake) => !inis.includes(namesake) && statIfAny(namesake));
  }

  private whyShared(path: string, { path: ini }: Migration): string | undefined {
    const { show } = this.context;
    const real = realPathOf(path);
    const isLink = real !== path;
    if (isLink && !this.isInCheckout(real))
      return `this is a link to ${show(real)}, which is outside the repository, and the run would change that file`;
    const other = this.links.get(real)?.find((link) => dirname(link) !== dirname(path));
    if (other)
      return `${show(other)} is a link to the same file, so a change here would reach that folder too`;
    // Scripts may use an INI under its real name, for which the survey does not look.
    const mayBeUsed = isLink && (path === ini || this.isReadInPlace(real, path));
    return mayBeUsed
      ? `this is a link to ${show(real)}, which others may use, and the run would change that file`
      : undefined;
  }

  private isInCheckout(path: string): boolean {
    const { folder, nested } = this.checkout;
    return isWithin(path, folder) && !nested.some((name) => isWithin(path, join(folder, name)));
  }

  /** Whether the file behind a link has a name under which its own folder's project or build would find it. */
  private isReadInPlace(real: string, link: string): boolean {
    const { isConfigName } = this.context;
    if (dirname(real) === dirname(link)) return false;
    if (isConfigName(basename(real))) return true;
    return basename(real) === basename(link) && namesIn(dirname(real)).some(isConfigName);
  }
}
