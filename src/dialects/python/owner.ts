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
  const parts = unlessRefused(() => partsOf(folderOfTexts(new Map([[name, text]]), tools), name)) ?? [];
  return parts.find((part) => {
    const { tables, tree } = part;
    // Some sections take any option name, such as coverage.py's [paths], so they show nothing about whose file this
    // is.
    const telling = tables.filter(({ path }) => part.typeOf(path, 'no-such-option').isUnknown);
    const types = telling.flatMap(({ path, entries }) =>
      [...entries.keys()].map((option) => part.typeOf(path, option)),
    );
    const hasMostSections = readSectionsOf(part).length * 2 > tree.sections.length / parts.length;
    return hasMostSections && types.filter(({ isUnknown }) => !isUnknown).length * 2 > types.length;
  })?.tool.name;
}
