import { error, type Place, refuse, unlessRefused } from '../../../diagnostics/diagnostic';
import { linesOf } from '../../../ini/tree';
import { LIMITS, refuseSize } from '../../../limits';
import { emptyProof } from '../../../proof';
import type { TomlTable } from '../../../toml/nodes';
import type { Proof } from '../../../types';
import { escapeRegExp, someOf } from '../../../words';
import type { Share } from '../../dialect';
import { PYPROJECT } from '../file-names';
import { coverage } from '../tools/coverage';
import { pytest } from '../tools/pytest';
import { tableAt } from '../tools/tool';
import { compareWithPyproject, isSameInPyproject } from '../verify/compare';
import { Folder } from '../verify/folder';
import { canMove, type Part, partsOf, readSectionsOf, verifyParts } from '../verify/parts';
import { isSameApartFrom } from '../verify/untouched';
import { emptiesFile, spansOf } from './spans';
import { type Addition, splice, type Spliced } from './splice';
import { writeMissingComments, writePart } from './tables';
import type { Style } from './value';
import { refuseSkippedFile } from './warnings';

export interface FolderOptions extends Style {
  /** Whether the INI will go, so that comments which only it has must be saved. */
  savesComments: boolean;
  /** Whether the coverage.py that the project uses can be handed pyproject.toml. */
  renamesCoverageFlag: boolean;
}

/** What moves out of one INI. */
export interface FileMove extends Pick<Share, 'effect' | 'conflict'> {
  fileName: string;
  parts: Part[];
  proof: Proof;
}

export interface FolderDraft extends Spliced {
  moves: FileMove[];
  /** The folder with the new pyproject.toml, and with its INI files as they are. */
  after: Folder;
}

/** Moves all that the tools read from some INI files of a folder into its pyproject.toml, in memory, and proves it. */
export function migrateFolder(folder: Folder, fileNames: string[], options: FolderOptions): FolderDraft {
  const old = folder.textOf(PYPROJECT) ?? '';
  const { document, source } = folder.pyproject();
  const files = fileNames.map((fileName) => ({
    fileName,
    parts: partsOf(folder, fileName).filter(canMove).sort(byPlace),
  }));
  const all = files.flatMap(({ parts }) => parts);
  const coverageFile = options.renamesCoverageFlag
    ? all.find(({ tool }) => tool === coverage)?.fileName
    : undefined;
  const existingTableOf = ({ tool }: Part): TomlTable | undefined =>
    folder.about(PYPROJECT, () =>
      tool.tomlPaths.map((path) => tableAt(document.root, path, source)).find(Boolean),
    );
  const existingTables = new Map(all.map((part) => [part, existingTableOf(part)]));
  const toWrite = new Set(
    all.filter((part) => !unlessRefused(() => isSameInPyproject(part.tool, part.tables, folder))),
  );

  const additions = files.flatMap(({ fileName, parts }) =>
    parts.map((part, index): Addition => {
      folder.about(fileName, () => refuseSkippedFile(part));
      const preamble = index === 0 && emptiesFile(parts) ? spansOf(part.tree).preamble : [];
      if (!toWrite.has(part))
        return {
          lines: options.savesComments ? writeMissingComments(part, preamble, old) : [],
          replaces: [],
        };
      const lines = folder.about(fileName, () =>
        writePart(withCoverageFlagRenamed(part, coverageFile), preamble, options),
      );
      return { lines, replaces: part.tool.tomlPaths };
    }),
  );
  const spliced = splice(old, folder.pyproject(), additions);
  const after = folder.withPyproject(spliced.text);
  refuseBadSplice([...toWrite], folder, after);

  const moves = files.map(({ fileName, parts }): FileMove => {
    const written = parts.filter((part) => toWrite.has(part));
    const rivals = written.filter((part) => existingTables.get(part));
    const move = { fileName, parts, proof: folder.about(fileName, () => proofOf(parts, after)) };
    if (!rivals[0]) return { ...move, effect: written.length > 0 ? 'extends' : 'none' };
    const place = source.placeAt(existingTables.get(rivals[0])?.offset ?? 0);
    return { ...move, effect: 'replaces', conflict: conflictOf(rivals, folder, place) };
  });
  return { ...spliced, moves, after };
}

function byPlace(a: Part, b: Part): number {
  return (readSectionsOf(a)[0]?.header.number ?? 0) - (readSectionsOf(b)[0]?.header.number ?? 0);
}

/** `addopts` may hand pytest-cov the file whose sections are moving, which would then give it nothing. */
function withCoverageFlagRenamed(part: Part, coverageFile: string | undefined): Part {
  const [table] = part.tables;
  const addopts = table?.entries.get('addopts');
  if (part.tool !== pytest || !table || !addopts || !coverageFile) return part;
  const flag = new RegExp(
    String.raw`(?<=(?:^|\s)["']?--cov-config(?:=|["']?\s{1,80})["']?(?:\./)?)${escapeRegExp(coverageFile)}(?=["']?(\s|$))`,
    'g',
  );
  const entries = new Map(table.entries).set('addopts', {
    ...addopts,
    text: addopts.text.replace(flag, PYPROJECT),
  });
  return { ...part, tables: [{ ...table, entries }] };
}

/** New headers cannot add to an inline table, and only a table that has a header can be replaced. */
function refuseBadSplice(written: Part[], before: Folder, after: Folder): void {
  const tools = written.map(({ tool }) => tool);
  if ((after.textOf(PYPROJECT) ?? '').length > LIMITS.fileSize.toml)
    before.about(PYPROJECT, () => refuseSize('toml'));
  if (unlessRefused(() => isSameApartFrom(tools, before, after))) return;
  const { document, source } = before.pyproject();
  const tool = document.root.entries.get('tool');
  if (!tool) return;
  const message = `the tables for ${someOf(
    tools.map(({ name }) => name),
    4,
  )} cannot be added, since this file has the table tool, or one of theirs, inline or as dotted keys`;
  before.about(PYPROJECT, () =>
    refuse(
      'output-conflict',
      message,
      'Write each of those under a header, such as [tool.mypy].',
      source.placeAt(tool.offset),
    ),
  );
}

function proofOf(parts: Part[], after: Folder): Proof {
  const { proof } = unlessRefused(() => verifyParts(parts, after)) ?? {};
  const [difference] = proof?.differences ?? [];
  if (proof && !difference) return proof;
  const { tree } = parts[0] as Part;
  const line = linesOf(tree)[(difference?.ini?.line ?? 1) - 1];
  const what = difference ? `[${difference.section}] ${difference.option}`.trimEnd() : 'these sections';
  return refuse(
    'unproved',
    `TOML cannot say what this file says of ${what}`,
    'Simplify that setting, or take it out.',
    tree.source.placeAt(line?.offset ?? 0),
  );
}

function conflictOf(rivals: Part[], folder: Folder, place: Place): FileMove['conflict'] {
  const proof = emptyProof();
  for (const { tool, tables } of rivals)
    unlessRefused(() => compareWithPyproject(tool, tables, folder, proof));
  const options = someOf([...new Set(proof.differences.map(({ section, option }) => option || section))], 5);
  const tools = rivals.map(({ tool }) => tool.name).join(' and ');
  const message = `this file has a table for ${tools} already, which is not in force, and differs from ${rivals[0]?.fileName}${options && ` in ${options}`}`;
  const hint = 'Make the two agree, or take one of them out.';
  return { diagnostic: folder.inFile(PYPROJECT, error('toml-differs', message, hint, place)), proof };
}
