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
import { PYPROJECT, SHARED_FILES } from '../file-names';
import { type SideEffect, OTHER_PROGRAMS } from '../other-programs';
import { firstOutsideImport } from '../target/imports';
import type { Tool } from '../tools/tool';
import type { Folder } from '../verify/folder';
import type { CheckoutIndex } from './checkout-index';

export interface Surroundings {
  folderAt(path: string): Folder;
  indexAt(path: string): CheckoutIndex;
}

/** The harm that some tool would suffer if a folder got a file that it does not have yet. */
export function newFileHarm(
  home: string,
  name: string,
  { folderAt, indexAt }: Surroundings,
): FileDiagnostic | undefined {
  if (hasEntry(home, name)) return undefined;
  const [files, index] = [folderAt(home), indexAt(home)];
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
export function sideEffectsOf(
  home: string,
  isCaused: (cause: SideEffect['cause']) => boolean,
  { folderAt, indexAt }: Surroundings,
): FileDiagnostic[] {
  const index = indexAt(home);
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
export function isolatedBuildWarnings(
  home: string,
  { indexAt, checkouts }: Surroundings & { checkouts: Checkouts },
): FileDiagnostic[] {
  const file = join(home, 'setup.py');
  const script = checkouts.textFileOf(file)?.text ?? '';
  const imported = firstOutsideImport(script, (module) => {
    const path = escapeRegExp(module.replaceAll('.', '/'));
    const [own] = indexAt(home).pathsIn(home, new RegExp(`(^|/)${path}(/__init__)?\\.py$`));
    return own && checkouts.textFileOf(own)?.text;
  });
  if (!imported) return [];
  const message = `beside a ${PYPROJECT}, pip builds this package in isolation, where ${imported.module} may fail to import`;
  const hint = `List the packages that setup.py needs under [build-system] requires in ${PYPROJECT}.`;
  const { line, column, sourceLine } = new Source(script, 'ini', 'any').placeAt(imported.offset);
  return [{ file, ...warning('new-pyproject', message, hint, { line, column, sourceLine }) }];
}

/** Finds where a tool that stays in a shared file takes a value from one of the sections that leave that file. */
export function sectionReferenceObstacles(
  folder: Folder,
  fileName: string,
  goneSections: string[],
  staying: Tool[],
): FileDiagnostic[] {
  const text = SHARED_FILES.includes(fileName) ? (folder.textOf(fileName) ?? '') : '';
  const source = new SourceFile({ path: fileName, text, encoding: 'utf8' }, '');
  return staying.flatMap(({ name, sectionReference }) =>
    (sectionReference ? source.inCode(sectionReference) : [])
      .filter(([, section = '']) => goneSections.includes(section))
      .map(({ 1: section, index }) => {
        const message = `${name} takes a value from [${section}], and would not find it in ${PYPROJECT}`;
        return folder.inFile(
          fileName,
          warning('foreign-section', message, 'Write the value out here.', source.placeAt(index)),
        );
      }),
  );
}
