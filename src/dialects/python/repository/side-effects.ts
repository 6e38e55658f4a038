import { join } from 'node:path';
import { type FileDiagnostic, note, warning } from '../../../diagnostics/diagnostic';
import { foldersUpTo } from '../../../files/paths';
import { statIfAny } from '../../../files/read';
import { groupBy } from '../../../groups';
import type { Diagnostic } from '../../../types';
import { someOf } from '../../../words';
import { PYPROJECT } from '../file-names';
import type { FileMove, FolderDraft } from '../rewrite/migrate-folder';
import { movedSpansOf } from '../rewrite/spans';
import { whySectionStays } from '../rewrite/unread-sections';
import { DEFAULT } from '../tools/ini-readers';
import type { Toolset } from '../tools/tool';
import type { Part } from '../verify/parts';

const MOST_SECTIONS = 6;

/** Warns of the side effects of a project's first pyproject.toml. */
export function newFileWarnings(folder: string, { outputs }: FolderDraft, top: string): FileDiagnostic[] {
  const file = join(folder, PYPROJECT);
  if (!outputs.has(PYPROJECT) || statIfAny(file)) return [];
  const warnings: Diagnostic[] = [];
  if (statIfAny(join(folder, 'setup.py'))) {
    const message = `beside a ${PYPROJECT}, pip builds setup.py in isolation, where it can import only setuptools`;
    warnings.push(
      warning(
        'new-pyproject',
        message,
        'If setup.py imports another package, list that under [build-system] requires.',
      ),
    );
  }
  if (
    foldersUpTo(folder, top)
      .slice(1)
      .some((above) => statIfAny(join(above, PYPROJECT)))
  ) {
    const message = `Black before 24.2 takes the nearest ${PYPROJECT} for the project's root, so this one hides the settings above it`;
    warnings.push(
      warning('new-pyproject', message, 'If you use such a Black, pass it --config, or move to a later one.'),
    );
  }
  return warnings.map((it) => ({ file, ...it }));
}

/** One note for a whole run, on the sections that stay in shared files. */
export function stayingSectionsNote(moves: FileMove[], tools: Toolset): Diagnostic[] {
  const names = moves.flatMap(({ parts }) => {
    const moved = new Set(parts.flatMap(movedSpansOf).map(({ section }) => section.name));
    return (parts[0] as Part).tree.sections
      .map(({ name }) => name)
      .filter((name) => !moved.has(name) && name !== DEFAULT);
  });
  const lines = [...groupBy(new Set(names), (name) => whySectionStays(name, tools))].map(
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
