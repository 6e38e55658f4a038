import { join } from 'node:path';
import { type FileDiagnostic, note, warning } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import { foldersUpTo } from '../../../files/paths';
import { readTextIfAny, statIfAny } from '../../../files/read';
import { groupBy } from '../../../groups';
import type { Diagnostic } from '../../../types';
import { escapeRegExp, someOf } from '../../../words';
import { PYPROJECT } from '../file-names';
import type { FileMove, FolderDraft } from '../rewrite/migrate-folder';
import { movedSpansOf } from '../rewrite/spans';
import { whySectionStays } from '../rewrite/unread-sections';
import { firstOutsideImport } from '../target/imports';
import { DEFAULT } from '../tools/ini-readers';
import type { Toolset } from '../tools/tool';
import type { Part } from '../verify/parts';
import type { CheckoutIndex } from './checkout-index';

const MOST_SECTIONS = 6;

/** Warns of the side effects of a project's first pyproject.toml. */
export function newFileWarnings(
  folder: string,
  { outputs }: FolderDraft,
  index: CheckoutIndex,
): FileDiagnostic[] {
  const file = join(folder, PYPROJECT);
  if (!outputs.has(PYPROJECT) || statIfAny(file)) return [];
  const warnings: FileDiagnostic[] = [];
  const script = readTextIfAny(join(folder, 'setup.py')) ?? '';
  const imported = firstOutsideImport(script, (module) => {
    const path = escapeRegExp(module.replaceAll('.', '/'));
    const [own] = index.pathsIn(folder, new RegExp(`(^|/)${path}(/__init__)?\\.py$`));
    return own && readTextIfAny(own);
  });
  if (imported) {
    const message = `beside a ${PYPROJECT}, pip builds this package in isolation, where ${imported.module} may fail to import`;
    const hint = `List the packages that setup.py needs under [build-system] requires in ${PYPROJECT}.`;
    const { line, column, sourceLine } = new Source(script, 'ini', 'any').placeAt(imported.offset);
    warnings.push({
      file: join(folder, 'setup.py'),
      ...warning('new-pyproject', message, hint, { line, column, sourceLine }),
    });
  }
  const above = foldersUpTo(folder, index.checkout.folder)
    .slice(1)
    .map((it) => readTextIfAny(join(it, PYPROJECT)))
    .find((text) => text !== undefined);
  if (above?.includes('[tool.black]')) {
    const message = `Black before 24.2 takes the nearest ${PYPROJECT} for the project's root, so this one hides the [tool.black] above it`;
    warnings.push({
      file,
      ...warning(
        'new-pyproject',
        message,
        'If you use such a Black, pass it --config, or move to a later one.',
      ),
    });
  }
  return warnings;
}

/** One note for a whole run, on the sections that stay in shared files. */
export function stayingSectionsNote(moves: FileMove[], tools: Toolset): Diagnostic[] {
  const names = moves.flatMap(({ parts }) => {
    const moved = new Set(parts.flatMap(movedSpansOf).map(({ section }) => section.name));
    return (parts[0] as Part).tree.sections
      .map(({ name }) => name)
      .filter((name) => !moved.has(name) && name !== DEFAULT);
  });
  const lines = [...groupBy(new Set(names), (name) => whySectionStays(name, tools).reason)].map(
    ([reason, group]) =>
      `${someOf(
        group.map((name) => `[${name}]`),
        MOST_SECTIONS,
      )}: ${reason}.`,
  );
  return lines.length > 0
    ? [note('sections-stay', 'these sections stay where they are', lines.join('\n'))]
    : [];
}
