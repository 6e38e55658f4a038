// The functions here prove that an edit has changed nothing but the tables or sections that it was meant to change.

import { unlessRefused } from '../../../diagnostics/diagnostic';
import { optionsOf } from '../../../ini/tree';
import type { TomlNode } from '../../../toml/nodes';
import { pythonRepr } from '../../../toml/python-text';
import type { Tool } from '../tools/tool';
import { Folder } from './folder';

/** Whether a TOML file holds the same before and after, apart from the tables at some paths. */
export function isSameApartFrom(name: string, paths: string[][], before: Folder, after: Folder): boolean {
  return (
    restOf(before.tomlFile(name).document.root, paths) === restOf(after.tomlFile(name).document.root, paths)
  );
}

/** A node as text, without the values at some paths below it. A table that holds nothing else gives no text. */
function restOf(node: TomlNode, paths: string[][]): string {
  if (paths.some((path) => path.length === 0)) return '';
  if (paths.length === 0 || node.kind !== 'table') return pythonRepr(node);
  const entries = [...node.entries].flatMap(([key, child]) => {
    const rest = restOf(
      child,
      paths.flatMap(([first, ...below]) => (first === key ? [below] : [])),
    );
    return rest === '' ? [] : JSON.stringify([key, rest]);
  });
  return entries.sort().join();
}

/** Whether a shared file, once some sections are out of it, has all its other sections as they were. */
export function keepsOtherSections(
  fileName: string,
  gone: Set<string>,
  before: Folder,
  after: Folder,
): boolean {
  const sectionsIn = (folder: Folder, tool: Tool): string | undefined => {
    const sections = unlessRefused(() => folder.treeOf(fileName, tool))?.sections.filter(
      ({ name }) => !gone.has(name),
    );
    return JSON.stringify(
      sections?.map((section) => [section.name, optionsOf(section).map(({ name, value }) => [name, value])]),
    );
  };
  return before.tools.all.every((tool) =>
    [undefined, sectionsIn(after, tool)].includes(sectionsIn(before, tool)),
  );
}
