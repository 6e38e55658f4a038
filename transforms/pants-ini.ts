import { migratePantsFile } from '#codemod-support';
import type { API, FileInfo, Options } from 'jscodeshift';

// With a handler, a signal waits for the write in progress and leaves no temporary file.
for (const signal of ['SIGINT', 'SIGTERM'] as const)
  process.once(signal, () => process.kill(process.pid, signal));

/**
 * Writes a proved TOML beside each Pants INI. The runner would overwrite the INI with any other text that a
 * transform returns, so a migrated file counts as "unmodified", and any other INI as "skipped".
 */
export default function transform(file: FileInfo, api: API, options: Options): string | undefined {
  const outcome = migratePantsFile(file.path, {
    dry: Boolean(options.dry),
    force: Boolean(options.force),
    exact: Boolean(options.exact),
    upgrade: Boolean(options.upgrade),
    encoding: textOf(options.encoding),
    pantsVersion: textOf(options.pantsVersion ?? options['pants-version']),
    knownOptions: textOf(options.knownOptions ?? options['known-options']),
  });
  if (!outcome) return undefined;
  if (!outcome.ok) {
    // The runner prints an error's stack, which is the one part where it keeps line breaks.
    throw Object.assign(new Error('ini2toml refused this file'), { stack: outcome.message });
  }
  api.report(outcome.message);
  // The runner writes only a text that differs from the one that it read, so an upgraded INI stays.
  return file.source;
}

/** The runner turns `2.30` into the number 2.3, so a number is passed on in a form that is refused. */
function textOf(option: unknown): string | undefined {
  if (typeof option === 'number') return `${option} (a number: give all three parts)`;
  return typeof option === 'string' ? option : undefined;
}
