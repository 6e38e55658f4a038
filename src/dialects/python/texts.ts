// Converts an INI that is in no folder, or that has a name which no tool looks for.

import { Refusal, refuse, unlessRefused } from '../../diagnostics/diagnostic';
import { AllowedEdits } from '../../gate/allowed-edits';
import { atGate } from '../../gate/gate';
import type { Diagnostic } from '../../types';
import { oneOf } from '../../words';
import type { Converter } from '../dialect';
import type { Settings } from '../settings';
import { SHARED_FILES } from './file-names';
import { type FileMove, migrateFolder } from './rewrite/migrate-folder';
import { deadSectionWarnings, foreignSectionObstacles, pluginSectionError } from './rewrite/unread-sections';
import { INI_FILES, iniFilesOf, toolsetOf } from './tools';
import { headerNamesIn } from './tools/ini-readers';
import type { Tool, Toolset } from './tools/tool';
import { Folder } from './verify/folder';
import { checkFolder } from './verify/gate';
import { type Part, partsOf, readSectionsOf, verifyFile } from './verify/parts';

/** The names of some tools, such as "pytest or mypy". */
export function namesOf(tools: Tool[]): string {
  return oneOf(tools.map(({ name }) => name));
}

/** The file name under which the tools would read the most sections of a text. */
export function likeliestName(text: string, tools: Toolset): string {
  const names = iniFilesOf(tools.chosen);
  const counts = names.map(
    (name) =>
      unlessRefused(
        () => partsOf(folderOfTexts(new Map([[name, text]]), tools), name).flatMap(readSectionsOf).length,
      ) ?? 0,
  );
  const [most, headers] = [Math.max(...counts), headerNamesIn(text)];
  // The shared files come first in the list, and they are the likelier where some sections are left over.
  if (most > 0)
    return names[most < headers.length ? counts.indexOf(most) : counts.lastIndexOf(most)] as string;
  // The text is broken, or has nothing for the tools. The name that is chosen here decides which tool reports the
  // fault.
  const owner = tools.chosen.find(({ ownSections }) => headers.some((it) => ownSections.includes(it)));
  return (owner && iniFilesOf([owner]).at(-1)) ?? (SHARED_FILES[0] as string);
}

export function folderOfTexts(texts: Map<string, string>, tools: Toolset): Folder {
  return new Folder(undefined, (name) => texts.get(name), tools);
}

export function nameOfText(text: string, { fileName }: Settings, tools: Toolset): string {
  if (fileName === undefined) return likeliestName(text, tools);
  if (!INI_FILES.includes(fileName))
    refuse('usage', `fileName must be one of: ${INI_FILES.join(', ')}`, 'Or leave it out.');
  return fileName;
}

export function textConverter(settings: Settings): Converter {
  const tools = toolsetOf(settings.tools);
  /** Makes a folder of a text and its neighbours, and finds the text's first part. A text with no part is refused. */
  const open = (text: string): { folder: Folder; name: string; first: Part } => {
    const name = nameOfText(text, settings, tools);
    const folder = folderOfTexts(new Map(settings.files).set(name, text), tools);
    const first = partsOf(folder, name).find(({ tables, status }) => tables.length > 0 && status !== 'kept');
    if (first) return { folder, name, first };
    // If no tool has read the text, a syntax error in it has not been found yet. So the most lenient reader reads it
    // now.
    folder.treeOf(name, tools.all.find(({ reader }) => reader.allowsRepeats) as Tool);
    const message = `this has no section that ${namesOf(tools.chosen)} reads`;
    refuse('nothing-to-move', message, 'Check that it is the right file.', { format: 'ini' });
  };
  return {
    migrate(text) {
      const { folder, name, first } = open(text);
      const { outputs, moves } = migrateFolder(folder, [name], {
        savesComments: false,
        project: {
          hasFile: (file) => folder.textOf(file) !== undefined,
          requires: () => false,
          ciFiles: () => [],
          ciPythons: () => [],
          meets: () => true,
          usesTomlLibrary: false,
          keepsIni: false,
        },
      });
      const { proof, conflict, parts, warnings, obstacles } = moves[0] as FileMove;
      if (conflict) throw new Refusal(conflict.diagnostic);
      const written = [...outputs].map(([file, edited]) => ({ file, text: edited.text }));
      const own = written[0] ?? refuseUnread(first.tool, folder);
      const texts = new Map(written.map((it) => [it.file, it.text]));
      atGate(() => checkFolder(folder, { inis: [name], texts, edits: new AllowedEdits(), isForced: false }));
      const diagnostics = [
        ...warningsFor(folder, name, warnings),
        ...obstacles,
        ...parts.flatMap(foreignSectionObstacles),
      ];
      const needsForce = parts.map(pluginSectionError).find(Boolean);
      return { toml: own.text, written, proof, diagnostics, needsForce };
    },
    verify(text, toml) {
      const { folder, name, first } = open(text);
      return verifyFile(folder.with(new Map([[first.tool.output, toml]])), name);
    },
  };
}

/** Refuses a text whose tool takes its settings from another file of the folder. */
function refuseUnread(tool: Tool, folder: Folder): never {
  const [read] = folder.filesReadBy(tool);
  if (read === tool.output) {
    const message = `the tools read ${read} already, and it says something else`;
    refuse('toml-differs', message, 'Make the two agree.', { format: 'toml' });
  }
  const message = `${tool.name} does not read this file, because it finds ${read} first`;
  refuse('nothing-to-move', message, `Migrate ${read}.`, { format: 'ini' });
}

/** The warnings on an INI's dead sections, and those that its writers have `found`, in the order of its lines. */
export function warningsFor(folder: Folder, name: string, found: Diagnostic[]): Diagnostic[] {
  const all = [...partsOf(folder, name).flatMap(deadSectionWarnings), ...found];
  return all.sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}
