import { error, type Place, refuse, unlessRefused } from '../../../diagnostics/diagnostic';
import { groupBy } from '../../../groups';
import { linesOf } from '../../../ini/tree';
import { LIMITS, refuseSize } from '../../../limits';
import { addProof, emptyProof } from '../../../proof';
import type { TomlEdit } from '../../../toml/edit';
import { type EditedText, editToml } from '../../../toml/editor';
import type { TomlFile } from '../../../toml/nodes';
import type { Proof } from '../../../types';
import { someOf } from '../../../words';
import type { MovedInput } from '../../dialect';
import { SHARED_FILES } from '../file-names';
import { spansOf, type Span } from '../tools/spans';
import { tableAt } from '../tools/tables';
import type { Tool } from '../tools/tool';
import type { Project, Findings, Need, Written } from '../tools/writer';
import type { Folder } from '../verify/folder';
import { canMove, type Part, partsOf, readSectionsOf, verifyParts } from '../verify/parts';
import { writeMissingComments, writeAsComments, writeCommentsOf } from './comments';
import { emptiesFile, movedSpansOf, hidesToml } from './spans';

export interface FolderOptions {
  project: Omit<Project, 'movingOut'>;
  /** Whether the INI will go, so that comments which only the INI has must be saved. */
  savesComments: boolean;
  /** The texts of the shared files that are deleted because only comments are left in them. */
  leftComments?: string[];
  /** The sections of other programs that become comments in the TOML of the tool that owns their file. */
  leftovers?: { span: Span; why: string }[];
}

/** The parts that move out of one INI, with their proof, and with what their tools' writers have found. */
export interface FileMove extends Omit<Findings, 'needsOf'>, Pick<MovedInput, 'effect' | 'conflict'> {
  fileName: string;
  parts: Part[];
  proof: Proof;
  needs: Map<Tool, Need[]>;
}

export interface FolderDraft {
  moves: FileMove[];
  /** The new text of each TOML file, by its name. */
  outputs: Map<string, EditedText>;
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
  const toWrite = new Set(all.filter((part) => !unlessRefused(() => folder.hasSameInToml(part))));
  refuseTwoSources([...toWrite], folder);
  const movingOut = all.filter(({ tool }) => readsToml(tool, options.project));
  const project = { ...options.project, movingOut };

  const results = new Map<Part, Written>();
  for (const { fileName, parts } of files) {
    for (const [index, part] of parts.entries()) {
      const [writer, ini] = [part.tool.loadWriter(), { ...part, folder }];
      const preamble = index === 0 && emptiesFile(parts) ? spansOf(part.tree).preamble : [];
      const write = (): Written => {
        if (toWrite.has(part)) return writer.write(ini, { preamble, spans: movedSpansOf(part) }, project);
        const comments = options.savesComments
          ? writeMissingComments(part, preamble, folder.textOf(part.tool.output) ?? '')
          : [];
        return { ...writer.review(ini, project), edits: [editAdding(comments)] };
      };
      results.set(part, folder.about(fileName, write));
    }
  }
  const edits = [
    ...[...results].flatMap(([{ tool }, { edits }]) => edits.map((edit) => ({ output: tool.output, edit }))),
    ...editsForLeftovers(all, folder, options),
  ];
  const outputs = new Map<string, EditedText>();
  for (const [name, own] of groupBy(edits, ({ output }) => output)) {
    const parse = (text: string): TomlFile => folder.tomlFile(name, text);
    const ownEdits = own.map(({ edit }) => edit);
    outputs.set(name, editToml(folder.textOf(name) ?? '', ownEdits, parse));
  }
  const after = folder.with(new Map([...outputs].map(([name, { text }]) => [name, text])));
  for (const name of outputs.keys()) {
    const tools = [...toWrite].map(({ tool }) => tool).filter(({ output }) => output === name);
    refuseDamagedToml(name, tools, folder, after);
  }

  const moves = files.map(({ fileName, parts }): FileMove => {
    const written = parts.filter((part) => toWrite.has(part));
    const conflicting = written.filter((part) => existingTables.get(part));
    const found = parts.map((part) => results.get(part) as Written);
    const needsOf = (part: Part): Need[] => {
      const { files: order, output } = part.tool;
      const takesEffectAtOnce = part.status === 'live' && order.indexOf(output) < order.indexOf(fileName);
      const oldLines = outputs.get(output)?.oldLines ?? [];
      return (results.get(part) as Written).needsOf({ folder: after, oldLines, takesEffectAtOnce });
    };
    return {
      fileName,
      parts,
      proof: folder.about(fileName, () => proofOf(parts, after)),
      needs: new Map(parts.map((part) => [part.tool, needsOf(part)])),
      warnings: found.flatMap(({ warnings }) => warnings),
      obstacles: found.flatMap(({ obstacles }) => obstacles),
      harm: found.find(({ harm }) => harm)?.harm,
      effect: conflicting[0] ? 'replaces' : written.length > 0 ? 'extends' : 'none',
      conflict: conflicting[0] && conflictOf(conflicting, folder, existingTables.get(conflicting[0])),
    };
  });
  return { moves, outputs, after };
}

/** Whether the release of a tool that the project runs can be handed the TOML. */
export function readsToml({ firstWithToml }: Tool, project: Pick<Project, 'meets'>): boolean {
  return project.meets([{ release: firstWithToml, fault: '' }]);
}

function editAdding(comments: string[]): TomlEdit {
  return { kind: 'add table', lines: comments, place: 'after tools' };
}

/** Saves, as comments of a TOML, the sections and comments that would be lost with a file that is deleted. */
function editsForLeftovers(
  parts: Part[],
  folder: Folder,
  { leftovers = [], leftComments = [] }: FolderOptions,
): { output: string; edit: TomlEdit }[] {
  const paragraphs = [
    ...leftovers.map(({ span, why }) => ({ part: parts.find(hidesToml), lines: writeAsComments(span, why) })),
    ...leftComments.map((text) => ({ part: parts[0], lines: writeCommentsOf(text) })),
  ];
  // An interrupted run may have saved these comments already, and in another TOML if it still had other INI files.
  const isSaved = (lines: string[]): boolean =>
    folder.tools.chosen.some(({ output }) =>
      `\n${folder.tomlFile(output).source.text}`.includes(`\n${lines.join('\n')}\n`),
    );
  return paragraphs.flatMap(({ part, lines }) =>
    part && !isSaved(lines) ? { output: part.tool.output, edit: editAdding(lines) } : [],
  );
}

/**
 * Sorts parts by their position in the file. A part whose TOML the file hides comes first, since that TOML replaces the
 * file.
 */
function byPlace(a: Part, b: Part): number {
  const placeOf = (part: Part): number =>
    hidesToml(part) ? -1 : (readSectionsOf(part)[0]?.header.number ?? 0);
  return placeOf(a) - placeOf(b);
}

/** Refuses a tool with sections in two INI files, since one table cannot keep the layout and comments of both. */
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

/**
 * Finds a table of the tool that the run would replace. A tool that merges its files has none, since its table is in
 * force.
 */
function placeOfExistingTable({ output, tomlPaths, merges }: Tool, folder: Folder): Place | undefined {
  if (merges || folder.textOf(output) === undefined) return undefined;
  const { document, source } = folder.tomlFile(output);
  const table = folder.about(output, () =>
    tomlPaths.map((path) => tableAt(document.root, path, source)).find(Boolean),
  );
  return table && source.placeAt(table.offset);
}

/** Refuses a new text that does not parse, because a header cannot extend a table that is inline or dotted. */
function refuseDamagedToml(name: string, tools: Tool[], before: Folder, after: Folder): void {
  if ((after.textOf(name) ?? '').length > LIMITS.fileSize.toml) before.about(name, () => refuseSize('toml'));
  if (unlessRefused(() => after.tomlFile(name))) return;
  const { document, source } = before.tomlFile(name);
  const [path = []] = tools.flatMap(({ tomlPaths }) => tomlPaths);
  const outer = document.root.entries.get(path[0] ?? '');
  // No table clashes with the new ones, so the proof reports this failure to parse.
  if (!outer) return;
  const names = tools.map((tool) => tool.name);
  const message = `the tables for ${someOf(names, 4)} cannot be added, since this file has the table ${path[0]}, or one of theirs, inline or as dotted keys`;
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

function conflictOf(conflicting: Part[], folder: Folder, place: Place | undefined): FileMove['conflict'] {
  const [{ fileName, tool: first }] = conflicting as [Part];
  const proof = emptyProof();
  for (const part of conflicting) unlessRefused(() => addProof(proof, folder.compare(part)));
  const options = someOf([...new Set(proof.differences.map(({ section, option }) => option || section))], 5);
  const tools = conflicting.map(({ tool }) => tool.name).join(' and ');
  const message = `this file has settings for ${tools} already, which are not in force, and differ from ${fileName}${options && ` in ${options}`}`;
  const sections = conflicting.flatMap(readSectionsOf).map(({ name }) => `[${name}]`);
  const hint = `To keep the TOML's values, delete ${SHARED_FILES.includes(fileName) ? `${someOf(sections, 5)} from ${fileName}` : fileName}.`;
  return { diagnostic: folder.inFile(first.output, error('toml-differs', message, hint, place)), proof };
}
