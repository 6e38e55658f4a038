// A new pyproject.toml, or an INI that loses its sections, can change what other programs do.
import { join } from 'node:path';
import { type FileDiagnostic, unlessRefused, warning } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import type { Checkouts } from '../../../files/checkouts';
import { isTomlPath } from '../../../files/paired-paths';
import { foldersUpTo } from '../../../files/paths';
import { hasEntry } from '../../../files/read';
import { SourceFile } from '../../../survey/source-file';
import { escapeRegExp } from '../../../words';
import type { Settings } from '../../settings';
import { PYPROJECT } from '../file-names';
import { type Cause, OTHER_PROGRAMS } from '../other-programs';
import { firstOutsideImport } from '../target/imports';
import type { Target } from '../target/target';
import type { Folder } from '../verify/folder';
import type { CheckoutIndex } from './checkout-index';

/** A project's folder, with what is known of the run and of the checkout around it. */
export interface Site {
  home: string;
  settings: Settings;
  checkouts: Checkouts;
  index: CheckoutIndex;
  target: Target;
  folderAt(path: string): Folder;
}

/** The harm that some tool would suffer if a folder got a file that it does not have yet. */
export function newFileHarm(name: string, { home, index, folderAt }: Site): FileDiagnostic | undefined {
  if (hasEntry(home, name)) return undefined;
  const files = folderAt(home);
  const harms = files.tools.all.map((tool) => {
    const readIn = (folder: Folder): string[] => unlessRefused(() => folder.filesReadBy(tool)) ?? [];
    return tool.newFileHarm?.(name, {
      folders: [home, ...foldersUpTo(home, index.checkout.folder).slice(1)],
      files,
      // A shared file may be there only for the sections of other tools.
      configName: () => readIn(files).find((it) => isTomlPath(it) || files.hasSectionFor(it, tool)),
      treeOf: (fileName) => files.treeOf(fileName, tool),
      hasSettings: (path) => readIn(folderAt(path)).length > 0,
      pathsIn: (folder, pattern) => index.pathsIn(folder, pattern),
    });
  });
  return harms.findLast(Boolean);
}

/** The effects on other programs that have been caused, and that the project shows a sign of. */
export function sideEffectsOf(isCaused: (cause: Cause) => boolean, site: Site): FileDiagnostic[] {
  const { home, index, folderAt } = site;
  return OTHER_PROGRAMS.flatMap(({ sideEffect }) => {
    if (!sideEffect || !isCaused(sideEffect.cause)) return [];
    const { sign, code, effect, remedy } = sideEffect;
    if (sign.in === 'the hooks')
      return index.hookFilesOf(home).flatMap((file) => {
        const source = new SourceFile(file, '');
        return source
          .inCode(sign.pattern)
          .map((it) => ({ file: file.path, ...warning(code, effect, remedy, source.placeAt(it.index)) }));
      });
    const above = foldersUpTo(home, index.checkout.folder)
      .slice(1)
      .map((it) => unlessRefused(() => folderAt(it).textOf(PYPROJECT)))
      .find((text) => text !== undefined);
    return above?.match(sign.pattern)
      ? { file: join(home, PYPROJECT), ...warning(code, effect, remedy) }
      : [];
  });
}

/** Warns if setup.py imports a package that an isolated build would lack. */
export function isolatedBuildWarnings({ home, index, checkouts }: Site): FileDiagnostic[] {
  const file = join(home, 'setup.py');
  const script = checkouts.textFileOf(file)?.text ?? '';
  const imported = firstOutsideImport(script, (module) => {
    const path = escapeRegExp(module.replaceAll('.', '/'));
    const [own] = index.pathsIn(home, new RegExp(`(^|/)${path}(/__init__)?\\.py$`));
    return own && checkouts.textFileOf(own)?.text;
  });
  if (!imported) return [];
  const message = `beside a ${PYPROJECT}, pip builds this package in isolation, where ${imported.module} may fail to import`;
  const hint = `List the packages that setup.py needs under [build-system] requires in ${PYPROJECT}.`;
  const { line, column, sourceLine } = new Source(script, 'ini', 'any').placeAt(imported.offset);
  return [{ file, ...warning('new-pyproject', message, hint, { line, column, sourceLine }) }];
}
