import { unlessRefused } from '../../diagnostics/diagnostic';
import { folderOfTexts, likeliestName } from './texts';
import { ALL_TOOLS, toolsetOf } from './tools';
import { headerNamesIn } from './tools/ini-readers';
import { partsOf, readSectionsOf } from './verify/parts';

/** The tool whose config a text is, to judge by its sections and options. */
export function ownerOfText(text: string): string | undefined {
  const isTelling = (header: string): boolean =>
    ALL_TOOLS.some((it) => it.isMeantFor(header) || it.ownSections.includes(header));
  if (!headerNamesIn(text).some(isTelling)) return undefined;
  const tools = toolsetOf(undefined);
  const name = likeliestName(text, tools);
  const folder = folderOfTexts(new Map([[name, text]]), tools);
  const parts = unlessRefused(() => partsOf(folder, name)) ?? [];
  return parts.find((part) => {
    const hasMostSections = readSectionsOf(part).length * 2 > part.tree.sections.length / parts.length;
    return hasMostSections && part.tool.loadModel().knowsMostOptions?.({ ...part, folder });
  })?.tool.name;
}
