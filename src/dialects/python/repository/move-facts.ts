import { linesOf, optionsOf } from '../../../ini/tree';
import { SHARED_FILES } from '../file-names';
import type { FileMove } from '../rewrite/migrate-folder';
import { linesOfSpan, movedSpansOf } from '../rewrite/spans';
import type { Tool } from '../tools/tool';
import type { Part } from '../verify/parts';

/** The facts about one INI's migration that the class of a mention depends on. */
export interface MoveFacts {
  isDeleted: boolean;
  /** The tools whose settings move out of the file. */
  tools: Tool[];
  /** The moving tools that would read more sections of this file if a command handed them the file. */
  toolsWithMore: Tool[];
  /** The lines that move, and the names of the sections and options on them. */
  lines: Set<number>;
  sections: string[];
  options: string[];
}

export function factsOfMove({ parts, fileName }: FileMove, isDeleted: boolean): MoveFacts {
  const spans = parts.flatMap(movedSpansOf);
  const { tree } = parts[0] as Part;
  const tools = parts.map(({ tool }) => tool);
  const hasOwnSection = ({ ownSections }: Tool): boolean =>
    tree.sections.some(({ name }) => ownSections.includes(name));
  return {
    isDeleted,
    tools,
    toolsWithMore: SHARED_FILES.includes(fileName)
      ? tools.filter((it) => it.readsMoreWhenHanded && hasOwnSection(it))
      : [],
    lines: new Set((isDeleted ? linesOf(tree) : spans.flatMap(linesOfSpan)).map(({ number }) => number)),
    sections: spans.map(({ section }) => section.name),
    options: spans.flatMap(({ section }) => optionsOf(section).map(({ name }) => name)),
  };
}
