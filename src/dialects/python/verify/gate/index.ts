// The gate for a Python project: every tool reads the same from the final texts, and nothing else is lost or added.
import { unlessRefused } from '../../../../diagnostics/diagnostic';
import { isTomlPath } from '../../../../files/paired-paths';
import { refuseWrite, requireProof, type Writes } from '../../../../gate/gate';
import { groupBy } from '../../../../groups';
import { optionsOf } from '../../../../ini/tree';
import { SHARED_FILES } from '../../file-names';
import type { Tool } from '../../tools/tool';
import type { Folder } from '../folder';
import { canMove, formerPartsOf, type Part, partsOf } from '../parts';
import { checkInis, checkNewComments } from './ini-files';
import { checkToml } from './toml-files';

export interface FolderWrites extends Writes {
  /** The names of the INI files that settings move out of. In `texts` too, a file is known by its name. */
  inis: string[];
  /** The folder with the renames and extras in the lines that move. The gate checks that it has no other change. */
  prepared?: Folder;
  isForced: boolean;
  /** Whether the run must leave a file as it is, even if that lets a tool turn to it. That case is an obstacle. */
  mustLeave?(fileName: string, tool: Tool): boolean;
}

export function checkFolder(before: Folder, writes: FolderWrites): void {
  const { texts, inis, prepared = before, isForced } = writes;
  // An interrupted run may have deleted an INI whose name is still to be replaced.
  const former = before.deletesIni ? formerPartsOf(before) : [];
  const edits = writes.edits.with(
    [...groupBy(former, (it) => it.fileName)].map(([name, all]) => [
      name,
      all.map(({ tool }) => tool.output),
    ]),
  );
  const after = before.with(texts);
  for (const name of [...inis, ...before.tools.chosen.map(({ output }) => output)])
    if (!edits.explain(before.textOf(name) ?? '', prepared.textOf(name) ?? ''))
      refuseWrite(`a line of ${name} would change on its way`);

  const tomls = [...texts].filter(([name]) => isTomlPath(name));
  const losesIni = (name: string): boolean =>
    before.tools.all.some((tool) => before.embeddedIni(name, tool) && !after.embeddedIni(name, tool));
  // A proof may follow a flag to another INI, so it has the final TOML files beside the INI files as they were read.
  const moved = inis.flatMap((name) => movedPartsOf(name, prepared, prepared.with(new Map(tomls)), after));
  const written = moved.filter((part) => !unlessRefused(() => prepared.hasSameInToml(part)));
  const change = { before, after, texts, edits, moved, written, isForced };
  for (const part of written) {
    part.tool.loadModel().checkMove?.({ ...part, folder: prepared }, after.tomlFile(part.tool.output));
    checkNewComments(part, change);
  }
  for (const [name] of tomls) checkToml(name, change);
  checkInis(
    [...texts.keys()].filter((name) => !isTomlPath(name) || losesIni(name)),
    change,
  );
  for (const tool of before.tools.all) checkSearch(tool, moved, before, after, writes);
}

/**
 * Proves the parts of an INI that have moved into TOML, and returns them. If the INI is deleted, every tool is checked
 * and not only the chosen ones, since any part may then go into the TOML or into its tool's own INI.
 */
function movedPartsOf(name: string, prepared: Folder, proved: Folder, after: Folder): Part[] {
  const isOwnIni = (file: string): boolean => !isTomlPath(file) && !SHARED_FILES.includes(file);
  const takesToml = (tool: Tool): boolean =>
    after.tomlTables(tool).length > 0 &&
    !(SHARED_FILES.includes(name) && after.filesReadBy(tool).some(isOwnIni));
  const { all, chosen } = after.tools;
  const tools =
    after.textOf(name) === undefined ? all.filter((it) => unlessRefused(() => takesToml(it))) : chosen;
  const parts = partsOf(prepared.withToolsIn(name, tools), name).filter(canMove);
  for (const part of parts) {
    // Once the INI is gone, a table that was its copy may differ from it by the allowed edits.
    if (prepared.deletesIni && unlessRefused(() => prepared.hasSameInToml(part))) continue;
    requireProof(proved.tomlTables(part.tool).length > 0 ? proved.compare(part) : undefined);
  }
  return parts;
}

/** A tool that moves may turn to its TOML, and to no other file. Any other tool must find the very same settings. */
function checkSearch(tool: Tool, moved: Part[], before: Folder, after: Folder, writes: FolderWrites): void {
  const { edits, isForced, mustLeave } = writes;
  // A tool that fails on the folder today has no settings to keep.
  const old = unlessRefused(() => before.filesReadBy(tool).map((name) => settingsIn(before, name, tool)));
  if (!old) return;
  const names = after.filesReadBy(tool);
  const part = moved.find((it) => it.tool === tool);
  const isFit = (name: string): boolean =>
    name === tool.output ||
    (name === part?.fileName && part.division !== undefined) ||
    old.some((settings) => edits.explain(settings, settingsIn(after, name, tool))) ||
    (isForced && mustLeave?.(name, tool) === true);
  const isSame = part
    ? names.length > 0 && names.every(isFit)
    : edits.explain(old.join(''), names.map((name) => settingsIn(after, name, tool)).join(''));
  if (isSame) return;
  const hint = `If ${tool.name} has settings there that it does not read today, take them out.`;
  refuseWrite(`${tool.name} would find other settings, in ${names.join(' and ') || 'no file'}`, hint);
}

/** What a tool reads from an INI, as text. A TOML has a check of its own, so its name is enough. */
function settingsIn(folder: Folder, name: string, tool: Tool): string {
  if (isTomlPath(name)) return `${name}\n`;
  const tables = folder.hasSectionFor(name, tool) ? folder.iniTables(name, tool) : [];
  const lines = tables.flatMap(({ path, selectors = [], sections, entries }) => [
    `[${[...path, ...selectors].join()}]`,
    ...sections.flatMap(optionsOf).map((option) => `${option.name} = ${option.value}`),
    ...[...entries].map(([option, { text }]) => `${option} = ${text}`),
  ]);
  return lines.map((line) => `${line}\n`).join('');
}
