import { error, type Place, refuse, unlessRefused } from '../../../diagnostics/diagnostic';
import { groupBy } from '../../../groups';
import { linesOf } from '../../../ini/tree';
import { LIMITS, refuseSize } from '../../../limits';
import { emptyProof } from '../../../proof';
import type { OutputLine } from '../../../toml/output';
import { spellComment } from '../../../toml/spell';
import type { Proof } from '../../../types';
import { someOf } from '../../../words';
import type { MovedInput } from '../../dialect';
import { SHARED_FILES } from '../file-names';
import { spansOf } from '../tools/spans';
import { tableAt } from '../tools/tables';
import type { Tool } from '../tools/tool';
import type { Findings, Surroundings, Span, Written } from '../tools/whole-converter';
import { compareWithToml, isSameInToml } from '../verify/compare';
import type { Folder } from '../verify/folder';
import { canMove, type Part, partsOf, readSectionsOf, verifyParts } from '../verify/parts';
import { withFlagsRenamed } from '../verify/passed-flags';
import { isSameApartFrom } from '../verify/untouched';
import { emptiesFile, movedSpansOf, ownsFile } from './spans';
import { type Addition, splice, type Spliced } from './splice';
import { writeAsComments, writeMissingComments, writePart } from './tables';
import type { Style } from './value';
import { refuseSkippedFile } from './warnings';

export interface FolderOptions extends Style {
  /** Whether the INI will go, so that comments which only the INI has must be saved. */
  savesComments: boolean;
  /** The texts of the shared files that are deleted because only comments are left in them. */
  leftComments?: string[];
  /** Whether the release of a tool that the project runs can be handed the TOML. */
  readsToml(tool: Tool): boolean;
  surroundingsOf(tool: Tool): Surroundings;
  /** The sections of other programs that become comments in the TOML of the tool that owns their file. */
  leftovers?: { span: Span; why: string }[];
}

/** The parts that move out of one INI, with their proof, and with what the converters of whole files have found. */
export interface FileMove extends Findings, Pick<MovedInput, 'effect' | 'conflict'> {
  fileName: string;
  parts: Part[];
  proof: Proof;
}

export interface FolderDraft {
  moves: FileMove[];
  /** The new text of each TOML file, by its name. */
  outputs: Map<string, Spliced>;
  /** The folder with those texts, and with its INI files as they are. */
  after: Folder;
}

/**
 * Moves the chosen tools' settings from some INI files of a folder into the folder's TOML files, in memory, and
 * proves the result.
 */
export function migrateFolder(folder: Folder, fileNames: string[], options: FolderOptions): FolderDraft {
  // A TOML that does not parse is refused even where nothing would be added to it.
  for (const { output } of folder.tools.chosen) folder.tomlFile(output);
  const files = fileNames.map((fileName) => ({
    fileName,
    parts: partsOf(folder, fileName).filter(canMove).sort(byPlace),
  }));
  const all = files.flatMap(({ parts }) => parts);
  const existingTables = new Map(all.map((part) => [part, placeOfExistingTable(part.tool, folder)]));
  const toWrite = new Set(all.filter((part) => !unlessRefused(() => isSameInToml(part, folder))));
  refuseTwoSources([...toWrite], folder);
  const handed = all.filter(({ tool }) => options.readsToml(tool));

  const wholes = new Map<Part, Written>();
  const additions = files.flatMap(({ fileName, parts }) =>
    parts.map((part, index): Addition & { output: string } => {
      const { output, tomlPaths } = part.tool;
      folder.about(fileName, () => refuseSkippedFile(part));
      const preamble = index === 0 && emptiesFile(parts) ? spansOf(part.tree).preamble : [];
      const converter = part.tool.loadConverter?.();
      if (converter && toWrite.has(part)) {
        const layout = { preamble, spans: movedSpansOf(part) };
        const prove = (text: string): Proof => compareWithToml(part, folder.with(new Map([[output, text]])));
        wholes.set(
          part,
          folder.about(fileName, () =>
            converter.write({ ...part, folder }, layout, options.surroundingsOf(part.tool), prove),
          ),
        );
        return { output, lines: [], replaces: [] };
      }
      if (toWrite.has(part)) {
        const lines = folder.about(fileName, () =>
          writePart(withFlagsRenamed(part, handed), preamble, options),
        );
        return { output, lines, replaces: tomlPaths };
      }
      const lines = options.savesComments
        ? writeMissingComments(part, preamble, folder.textOf(output) ?? '')
        : [];
      return { output, lines, replaces: [] };
    }),
  );
  // An interrupted run may have saved these comments already, and in another TOML if it still had other INI files.
  const saveComments = (output: string | undefined, lines: OutputLine[]): void => {
    const paragraph = `\n${lines.map(({ text }) => text).join('\n')}\n`;
    const isSaved = folder.tools.chosen.some((tool) =>
      `\n${folder.tomlFile(tool.output).source.text}`.includes(paragraph),
    );
    additions.push({ output: output ?? '', lines: isSaved ? [] : lines, replaces: [] });
  };
  for (const { span, why } of options.leftovers ?? [])
    saveComments(all.find(ownsFile)?.tool.output, writeAsComments(span, why));
  for (const text of options.leftComments ?? []) {
    const lines = text
      .replace(/^\uFEFF/, '')
      .trim()
      .split(/\r\n?|\n/)
      .map((line) => ({ text: spellComment(line.trim()) }));
    saveComments(additions[0]?.output, text.trim() ? lines : []);
  }
  const wholeTexts = new Map([...wholes].map(([{ tool }, { text }]) => [tool.output, text]));
  const base = wholeTexts.size > 0 ? folder.with(wholeTexts) : folder;
  const outputs = new Map(
    [...groupBy(additions, ({ output }) => output)].map(([name, added]): [string, Spliced] => {
      const { text, oldLines } = splice(base.textOf(name) ?? '', base.tomlFile(name), added);
      const whole = [...wholes].find(([{ tool }]) => tool.output === name)?.[1];
      return [
        name,
        { text, oldLines: whole ? oldLines.map((line) => whole.oldLines?.[line - 1] ?? 0) : oldLines },
      ];
    }),
  );
  const after = folder.with(new Map([...outputs].map(([name, { text }]) => [name, text])));
  for (const name of outputs.keys()) {
    const tools = [...toWrite].map(({ tool }) => tool).filter(({ output }) => output === name);
    refuseBadSplice(name, tools, folder, after);
  }

  const moves = files.map(({ fileName, parts }): FileMove => {
    const written = parts.filter((part) => toWrite.has(part));
    const rivals = written.filter((part) => existingTables.get(part));
    const found = parts.flatMap((part): Findings | [] => {
      const { tool } = part;
      const review = (): Findings | undefined =>
        tool
          .loadConverter?.()
          .review({ ...part, folder }, folder.tomlFile(tool.output), options.surroundingsOf(tool));
      return wholes.get(part) ?? folder.about(fileName, review) ?? [];
    });
    const move = {
      fileName,
      parts,
      proof: folder.about(fileName, () => proofOf(parts, after)),
      warnings: found.flatMap(({ warnings }) => warnings),
      obstacles: found.flatMap(({ obstacles }) => obstacles),
      harm: found.find(({ harm }) => harm)?.harm,
    };
    if (!rivals[0]) return { ...move, effect: written.length > 0 ? 'extends' : 'none' };
    return {
      ...move,
      effect: 'replaces',
      conflict: conflictOf(rivals, folder, existingTables.get(rivals[0])),
    };
  });
  return { moves, outputs, after };
}

/** The owner of a file comes first, so that its TOML is the one that takes the file's place. */
function byPlace(a: Part, b: Part): number {
  const placeOf = (part: Part): number =>
    ownsFile(part) ? -1 : (readSectionsOf(part)[0]?.header.number ?? 0);
  return placeOf(a) - placeOf(b);
}

/** A tool that merges its files may have sections in several, and one table cannot keep the layout of two. */
function refuseTwoSources(parts: Part[], folder: Folder): void {
  for (const [tool, [first, second]] of groupBy(parts, (part) => part.tool)) {
    if (!first || !second) continue;
    const message = `${tool.name} merges this section with the one in ${first.fileName}`;
    const place = second.tree.source.placeAt(readSectionsOf(second)[0]?.header.offset ?? 0);
    folder.about(second.fileName, () =>
      refuse('output-conflict', message, 'Put the settings into one of the two files.', place),
    );
  }
}

/** The table of a tool that merges its files is in force already, so nothing ever replaces it. */
function placeOfExistingTable({ output, tomlPaths, merges }: Tool, folder: Folder): Place | undefined {
  if (merges || folder.textOf(output) === undefined) return undefined;
  const { document, source } = folder.tomlFile(output);
  const table = folder.about(output, () =>
    tomlPaths.map((path) => tableAt(document.root, path, source)).find(Boolean),
  );
  return table && source.placeAt(table.offset);
}

/** New headers cannot add to an inline table, and only a table that has a header can be replaced. */
function refuseBadSplice(name: string, tools: Tool[], before: Folder, after: Folder): void {
  if ((after.textOf(name) ?? '').length > LIMITS.fileSize.toml) before.about(name, () => refuseSize('toml'));
  if (
    unlessRefused(() =>
      isSameApartFrom(
        name,
        tools.flatMap(({ tomlPaths }) => tomlPaths),
        before,
        after,
      ),
    )
  )
    return;
  const { document, source } = before.tomlFile(name);
  const [path = []] = tools.flatMap(({ tomlPaths }) => tomlPaths);
  const outer = document.root.entries.get(path[0] ?? '');
  if (!outer) return;
  const names = someOf(
    tools.map((tool) => tool.name),
    4,
  );
  const message = `the tables for ${names} cannot be added, since this file has the table ${path[0]}, or one of theirs, inline or as dotted keys`;
  const hint = `Write each of those under a header, such as [${path.join('.')}].`;
  before.about(name, () => refuse('output-conflict', message, hint, source.placeAt(outer.offset)));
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

function conflictOf(rivals: Part[], folder: Folder, place: Place | undefined): FileMove['conflict'] {
  const [{ fileName, tool: first }] = rivals as [Part];
  const proof = emptyProof();
  for (const part of rivals) unlessRefused(() => compareWithToml(part, folder, proof));
  const options = someOf([...new Set(proof.differences.map(({ section, option }) => option || section))], 5);
  const tools = rivals.map(({ tool }) => tool.name).join(' and ');
  const message = `this file has ${first.loadConverter ? 'settings' : 'a table'} for ${tools} already, which ${first.loadConverter ? 'are not in force, and differ' : 'is not in force, and differs'} from ${fileName}${options && ` in ${options}`}`;
  const sections = someOf(
    rivals.flatMap(readSectionsOf).map(({ name }) => `[${name}]`),
    5,
  );
  const hint = `To keep the table's values, delete ${SHARED_FILES.includes(fileName) ? `${sections} from ${fileName}` : fileName}.`;
  return { diagnostic: folder.inFile(first.output, error('toml-differs', message, hint, place)), proof };
}
