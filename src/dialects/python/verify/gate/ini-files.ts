// Accounts for each section and each comment of the INI files that change.
import { unlessRefused } from '../../../../diagnostics/diagnostic';
import { isTomlPath } from '../../../../files/paired-paths';
import { CommentsLeft } from '../../../../gate/comments';
import { refuseWrite } from '../../../../gate/gate';
import { isCommentText, type Line, printLine } from '../../../../ini/lines';
import { type IniSection, type IniTree, linesOf, optionsOf } from '../../../../ini/tree';
import { SHARED_FILES } from '../../file-names';
import { programOfSection } from '../../other-programs';
import { DEFAULT } from '../../tools/ini-readers';
import { linesOfSpan, spansOf } from '../../tools/spans';
import type { Folder } from '../folder';
import { type Part, readSectionsOf } from '../parts';
import type { FolderChange } from './change';

/** Each section stays, is proved in a TOML, goes into a file of its program, or is dead and becomes a comment. */
export function checkInis(names: string[], change: FolderChange): void {
  const found = new Set<IniSection>();
  for (const name of names) checkIni(name, change, found);
  for (const name of names) {
    const added = sectionsLeftIn(name, change).find((section) => !found.has(section));
    if (added) refuseWrite(`${name} would have a [${added.name}] that differs from the one that was read`);
  }
}

/** Adds to `found` the sections of the final texts that stand for those of this file. */
function checkIni(name: string, change: FolderChange, found: Set<IniSection>): void {
  const { before, after, texts, edits, moved, written } = change;
  const tree = treeOf(before, name);
  const parts = moved.filter(({ fileName }) => fileName === name);
  const partOf = new Map(parts.flatMap((part) => readSectionsOf(part).map((it) => [it.name, part])));
  const isGone = isTomlPath(name) || after.textOf(name) === undefined;
  const isIn = (file: string, section: IniSection, kept?: Set<number>): boolean => {
    // A section that goes into another file takes on the line ends of that file.
    const spell = (text: string): string => (file === name ? text : text.replace(/\r\n?/g, '\n'));
    const same = sectionsLeftIn(file, change).filter(
      (it) => it.name === section.name && edits.explain(spell(textOf(section, kept)), spell(textOf(it))),
    );
    if (same[0]) found.add(same.find((it) => !found.has(it)) ?? same[0]);
    return same.length > 0;
  };

  const defaults = tree.sections.filter((it) => it.name === DEFAULT);
  const commented = new Set<Line>();
  const homes = new Set<string>();
  for (const section of tree.sections) {
    const part = partOf.get(section.name);
    const kept = part?.division?.kept;
    if (isIn(name, section) || (isGone && section.name === DEFAULT)) continue;
    if (part && (!kept?.has(section.header.number) || isIn(name, section, kept))) continue;
    const home = filesFor(section, before).find(
      (file) => isGone && [section, ...defaults].every((it) => isIn(file, it)),
    );
    if (home) homes.add(home);
    else if (!part && mayBeDead(section, name, change))
      codeOf(section).forEach((line) => commented.add(line));
    else refuseWrite(`[${section.name}] of ${name} would be lost or changed`);
  }

  const moving = new Set(parts.flatMap(movingLinesOf).map(({ number }) => number));
  const staying = isGone
    ? []
    : linesOf(tree).filter((line) => !moving.has(line.number) && !commented.has(line));
  new CommentsLeft([after.textOf(name) ?? ''], edits).require(staying.map(({ text }) => text));

  const outputs = [...before.tools.chosen, ...parts.map(({ tool }) => tool)].map(({ output }) => output);
  let lines = linesOf(tree).map((line) => (commented.has(line) && line.text ? `# ${line.text}` : line.text));
  // A TOML that had the settings already has its author's layout, so there a comment counts wherever its text is.
  if (moved.length > written.length) {
    const old = outputs.map((output) => edits.withoutNames(before.textOf(output) ?? '')).join('\n');
    lines = lines.filter(
      (it) => isCommentText(it) && !old.includes(edits.withoutNames(it).replace(/^[#;\s]+/, '')),
    );
  }
  const files = new Set([...texts.keys(), ...outputs, ...homes]);
  new CommentsLeft(
    [...files].map((file) => after.textOf(file) ?? ''),
    edits,
  ).require(lines);
}

/** The comments of a part are in the TOML that is written for it, even if the INI stays. */
export function checkNewComments(part: Part, { after, edits }: FolderChange): void {
  for (const lines of [movingLinesOf(part).map(({ text }) => text), part.division?.comments ?? []])
    new CommentsLeft([after.textOf(part.tool.output) ?? ''], edits).require(lines);
}

/** The rewriter has a function like this one. The gate does not share it, so that a fault there shows. */
function movingLinesOf(part: Part): Line[] {
  const read = new Set(readSectionsOf(part));
  const lines = SHARED_FILES.includes(part.fileName)
    ? spansOf(part.tree).spans.flatMap((span) => (read.has(span.section) ? linesOfSpan(span) : []))
    : linesOf(part.tree);
  return lines.filter(({ number }) => !part.division?.kept.has(number));
}

/** The files in which a section's program would find it. */
function filesFor({ name }: IniSection, { tools }: Folder): string[] {
  return (
    tools.all.find((tool) => tool.isMeantFor(name))?.files ?? [programOfSection(name)?.file ?? []].flat()
  );
}

/** For the sections of the known tools, the check of their search then shows that none of them was read. */
function mayBeDead(
  { name }: IniSection,
  fileName: string,
  { before, after, isForced }: FolderChange,
): boolean {
  const { file = '', preferred = [] } = programOfSection(name) ?? {};
  const isHidden = preferred.length > 0 && before.textOf(file) !== undefined;
  const mustGo =
    after.textOf(fileName) === undefined &&
    before.tools.chosen.some((it) => it.countsIfEmpty.includes(fileName));
  return (
    !SHARED_FILES.includes(fileName) ||
    before.tools.all.some((tool) => tool.isMeantFor(name)) ||
    (mustGo && (isForced || isHidden))
  );
}

function sectionsLeftIn(name: string, { after }: FolderChange): IniSection[] {
  return isTomlPath(name) || after.textOf(name) === undefined ? [] : treeOf(after, name).sections;
}

/** Reads a file as `configparser` does, as nearly every program would. Failing that, any tool's reader will do. */
function treeOf(folder: Folder, name: string): IniTree {
  const tools = folder.tools.all.filter((tool) => !isTomlPath(name) || folder.embeddedIni(name, tool));
  for (const tool of tools.toSorted((a, b) => a.reader.library.localeCompare(b.reader.library))) {
    const tree = unlessRefused(() => folder.treeOf(name, tool));
    if (tree) return tree;
  }
  return refuseWrite(`${name} could not be read`);
}

function codeOf(section: IniSection): Line[] {
  return [section.header, ...optionsOf(section).flatMap(({ lines }) => lines)];
}

/** The header and the options of a section, or only the `kept` lines of those, byte for byte. */
function textOf(section: IniSection, kept?: Set<number>): string {
  const lines = codeOf(section).filter(({ number }) => kept?.has(number) ?? true);
  return lines.map(printLine).join('').trimEnd();
}
