import { linesOf, optionsOf } from '../../../ini/tree';
import type { Settings } from '../../settings';
import { SHARED_FILES } from '../file-names';
import type { FileMove } from '../rewrite/migrate-folder';
import { movedLinesOf, movedSpansOf } from '../rewrite/spans';
import type { Tool } from '../tools/tool';
import { hasCommands, type Part } from '../verify/parts';
import type { DestinationFinder } from './files-in-commands';
import type { OtherSections } from './other-sections';

/** The facts about one INI's migration that the rules need to classify a mention of that INI. */
export interface MoveFacts {
  isDeleted: boolean;
  /** The tools whose settings move out of the file. */
  tools: Tool[];
  /** The moving tools that would read more sections of this file if a command handed them the file. */
  toolsWithMore: Tool[];
  /**
   * `output` takes the INI's place. `destinations` has the new file of each program that leaves the INI, by package
   * name.
   */
  output: string;
  destinations: Map<string, string>;
  /** The programs whose settings would leave the INI with `--delete-ini`, if this run does not have that flag. */
  waiting: string[];
  /** The moving lines that hold commands. */
  commandLines: Set<number>;
  /** Present if the files that those commands hand to tools are renamed before the conversion. */
  findDestination: DestinationFinder | undefined;
  /** The lines that move, and the names of the sections and options on them. */
  lines: Set<number>;
  sections: string[];
  options: string[];
}

export function factsOfMove(
  { parts, fileName }: FileMove,
  isDeleted: boolean,
  { deleteIni }: Settings,
  otherSections: OtherSections | undefined,
  findDestination: DestinationFinder | undefined,
): MoveFacts {
  const spans = parts.flatMap(movedSpansOf);
  const { tree } = parts[0] as Part;
  const moving = parts.map(({ tool }) => tool);
  const tools = otherSections?.tools ?? moving;
  const destinations = new Map([
    ...tools.map(({ packageName, output }) => [packageName, output] as const),
    ...(otherSections?.destinations ?? []),
  ]);
  const isWaiting = (program: string): boolean =>
    !deleteIni && !moving.some((it) => it.packageName === program);
  const hasOwnSection = ({ ownSections }: Tool): boolean =>
    tree.sections.some(({ name }) => ownSections.includes(name));
  return {
    isDeleted,
    tools,
    output: (tools[0] as Tool).output,
    destinations,
    waiting: [...destinations.keys()].filter(isWaiting),
    commandLines: new Set(
      parts
        .filter(hasCommands)
        .flatMap(movedLinesOf)
        .map(({ number }) => number),
    ),
    findDestination,
    toolsWithMore: SHARED_FILES.includes(fileName)
      ? tools.filter((it) => it.flags.widenReading && hasOwnSection(it))
      : [],
    lines: new Set((isDeleted ? linesOf(tree) : parts.flatMap(movedLinesOf)).map(({ number }) => number)),
    sections: spans.map(({ section }) => section.name),
    options: spans.flatMap(({ section }) => optionsOf(section).map(({ name }) => name)),
  };
}
