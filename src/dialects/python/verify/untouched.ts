// These prove that an edit has changed nothing but what it was meant to.

import { unlessRefused } from '../../../diagnostics/diagnostic';
import { optionsOf } from '../../../ini/tree';
import { pythonRepr } from '../../../toml/python-text';
import { TOOLS } from '../tools';
import type { Tool } from '../tools/tool';
import { Folder } from './folder';

/** Whether two pyproject.toml files hold the same, apart from the tables of some tools. */
export function isSameApartFrom(tools: Tool[], before: Folder, after: Folder): boolean {
  const names = tools.flatMap(({ tomlPaths }) => tomlPaths.map(([, name]) => name));
  const restOf = (folder: Folder): string => {
    const { root } = folder.pyproject().document;
    const tool = root.entries.get('tool');
    const entries = [...root.entries].filter(([name]) => name !== 'tool');
    const ofTools = tool?.kind === 'table' ? [...tool.entries].filter(([name]) => !names.includes(name)) : [];
    return JSON.stringify(
      [entries, ofTools].map((some) => some.map(([name, node]) => [name, pythonRepr(node)])),
    );
  };
  return restOf(before) === restOf(after);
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
  return TOOLS.every((tool) => [undefined, sectionsIn(after, tool)].includes(sectionsIn(before, tool)));
}
