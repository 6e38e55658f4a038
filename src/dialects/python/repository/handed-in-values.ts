// A config that holds commands may hand a tool one of the files that the run deletes.
import { applyChanges } from '../../../changes';
import { nameFinder } from '../../../survey/file-references';
import { ALL_TOOLS } from '../tools';
import type { Part } from '../verify/parts';
import { flagBefore } from './flags';
import type { Guests } from './guests';

const PROJECT_FOLDER = ALL_TOOLS.flatMap(({ projectFolder }) => projectFolder?.source ?? []).join('|');
/** Matches the text before the name of a file that is in the config's own folder. */
const IN_SAME_FOLDER = new RegExp(String.raw`([=\s"']|(${PROJECT_FOLDER}|[=\s"']\.)(/|\{/\}))$`);

/** The file that a program reads from now on in place of an INI, if the run moves the program's settings out of it. */
export type NewHome = (fileName: string, program: string) => string | undefined;

export function newHomeFinder(parts: Pick<Part, 'tool' | 'fileName'>[], guests: Guests | undefined): NewHome {
  return (fileName, program) =>
    parts.find((it) => it.fileName === fileName && it.tool.packageName === program)?.tool.output ??
    (fileName === guests?.fileName ? guests.homes.get(program) : undefined);
}

/** The new name for the file name at an offset, if a flag there hands a file of the same folder to its program. */
export function newNameAt(text: string, offset: number, name: string, newHome: NewHome): string | undefined {
  const program = flagBefore(text, offset, name)?.program;
  const isHere = IN_SAME_FOLDER.test(text.slice(Math.max(offset - 20, 0), offset));
  return program !== undefined && isHere ? newHome(name, program) : undefined;
}

export function withHandedFilesRenamed(text: string, names: string[], newHome: NewHome): string {
  const changes = nameFinder(names)(text).flatMap(({ offset, name }) => {
    const newName = newNameAt(text, offset, name, newHome);
    return newName ? { offset, length: name.length, text: newName } : [];
  });
  return applyChanges(text, changes);
}
