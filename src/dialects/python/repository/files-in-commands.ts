// A config that holds commands may hand a tool one of the files that the run deletes.
import { applyChanges } from '../../../changes';
import { nameFinder } from '../../../survey/file-references';
import { ALL_TOOLS, INI_FILES } from '../tools';
import type { Part } from '../verify/parts';
import { flagBefore } from './flags';
import type { OtherSections } from './other-sections';

const PROJECT_FOLDER = ALL_TOOLS.flatMap(({ projectFolder }) => projectFolder?.source ?? []).join('|');
/** Matches the text before the name of a file that is in the config's own folder. */
const IN_SAME_FOLDER = new RegExp(String.raw`([=\s"']|(${PROJECT_FOLDER}|[=\s"']\.)(/|\{/\}))$`);

/** The file that a program reads from now on in place of an INI, if the run moves the program's settings out of it. */
export type DestinationFinder = (fileName: string, program: string) => string | undefined;

export function destinationFinder(
  parts: Pick<Part, 'tool' | 'fileName'>[],
  otherSections: OtherSections | undefined,
): DestinationFinder {
  return (fileName, program) =>
    parts.find((it) => it.fileName === fileName && it.tool.packageName === program)?.tool.output ??
    (fileName === otherSections?.fileName ? otherSections.destinations.get(program) : undefined);
}

/** Gives the new name for a file name in a command, if a flag hands that file to a program whose settings move. */
export function newNameAt(
  text: string,
  offset: number,
  name: string,
  findDestination: DestinationFinder,
): string | undefined {
  const program = flagBefore(text, offset, name)?.program;
  const isHere = IN_SAME_FOLDER.test(text.slice(Math.max(offset - 20, 0), offset));
  return program !== undefined && isHere ? findDestination(name, program) : undefined;
}

export function withHandedFilesRenamed(text: string, findDestination: DestinationFinder): string {
  const changes = nameFinder(INI_FILES)(text).flatMap(({ offset, name }) => {
    const newName = newNameAt(text, offset, name, findDestination);
    return newName ? { offset, length: name.length, text: newName } : [];
  });
  return applyChanges(text, changes);
}
