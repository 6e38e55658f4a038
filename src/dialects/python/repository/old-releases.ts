// The TOML must mean the same to the releases that a project runs as it does to the newest releases.
import { type FileDiagnostic, warning } from '../../../diagnostics/diagnostic';
import { groupBy } from '../../../groups';
import { findMisreadings } from '../../../toml/library-bugs/find';
import { TOML_LIBRARIES } from '../../../toml/library-bugs/misreading';
import type { FolderDraft } from '../rewrite/migrate-folder';
import type { Hold, Target } from '../target/target';
import { ALL_TOOLS } from '../tools';
import type { OldFault, ProjectFacts, Release } from '../tools/release';
import type { Tool } from '../tools/tool';
import type { Part } from '../verify/parts';

/** `harms` come about as soon as pyproject.toml is written, and `obstacles` only once the INI is gone. */
export interface Hindrances {
  obstacles: FileDiagnostic[];
  harms: FileDiagnostic[];
}

/** Whether the project runs a tool that parses pyproject.toml, all of it, with Python's faulty `toml` library. */
export function usesTomlLibrary(target: Target): boolean {
  return ALL_TOOLS.some((tool) => hasTomlLibrary(tool, target));
}

export function hasTomlLibrary({ firstWithSoundToml }: Tool, target: Target): boolean {
  return firstWithSoundToml !== undefined && target.holdsBefore(firstWithSoundToml).length > 0;
}

/**
 * Finds the pins and Pythons that keep the project on a release which would not read one tool's settings from the new
 * pyproject.toml.
 */
export function oldReleaseHindrances(
  part: Part,
  draft: FolderDraft,
  target: Target,
  project: ProjectFacts,
): Hindrances {
  const { tool, fileName, tables } = part;
  // The converter of a whole file knows which release the text that it wrote needs.
  if (tool.loadConverter) return { obstacles: [], harms: [] };
  const noToml = explainHolds(target, tool.firstWithToml, `does not read ${tool.output}`);
  if (noToml.length > 0) return { obstacles: noToml, harms: [] };

  const move = {
    fileName,
    tables,
    tomlTables: draft.after.tomlTables(tool),
    toml: draft.after.textOf(tool.output) ?? '',
    project,
  };
  // The last fault of each package is enough, since the release that fixes it fixes the earlier faults too.
  const faults = (tool.oldFaults ?? []).filter(
    ({ fixedIn, affects }) => target.holdsBefore(fixedIn).length > 0 && affects(move),
  );
  const found = [...groupBy(faults, ({ fixedIn }) => fixedIn.packageName).values()]
    .map((same) => same.at(-1) as OldFault)
    .flatMap(({ fixedIn, fault, remedy }) => explainHolds(target, fixedIn, fault, remedy))
    .concat(libraryFaults(part, draft, target));
  const takesTomlAtOnce = part.standing === 'live' && prefersToml(tool, fileName);
  return takesTomlAtOnce ? { obstacles: [], harms: found } : { obstacles: found, harms: [] };
}

function prefersToml({ files, output }: Tool, fileName: string): boolean {
  return files.indexOf(output) < files.indexOf(fileName);
}

/** The lines of pyproject.toml that the tool's TOML library gets wrong, and that the tool has not met so far. */
function libraryFaults(
  { tool, fileName }: Part,
  { after, outputs }: FolderDraft,
  target: Target,
): FileDiagnostic[] {
  if (!tool.firstWithSoundToml || !hasTomlLibrary(tool, target)) return [];
  const { document, source } = after.tomlFile(tool.output);
  const found = findMisreadings(document, source, TOML_LIBRARIES)
    .map(({ what, offset }) => ({
      what,
      oldLine: outputs.get(tool.output)?.oldLines[source.lineAt(offset) - 1],
    }))
    .find(({ oldLine }) => !oldLine || !prefersToml(tool, fileName));
  if (!found) return [];
  const where = found.oldLine ? `on line ${found.oldLine} of ${tool.output}` : `in the new ${tool.output}`;
  return explainHolds(target, tool.firstWithSoundToml, `misreads ${found.what}, ${where}`);
}

/** `fault` completes the sentence "a release before this one, which …". */
function explainHolds(target: Target, release: Release, fault: string, remedy = ''): FileDiagnostic[] {
  const { name, version, needsPython } = release;
  return target.holdsBefore(release).map((hold: Hold) => {
    const [source, offset, cause, hint] =
      'pin' in hold
        ? [
            hold.pin.source,
            hold.pin.constraintStart,
            `this holds ${name} to`,
            `Move to ${name} ${version} or later.`,
          ]
        : [
            hold.python.source,
            hold.python.offset,
            `Python ${hold.python.version} can install ${name} only in`,
            `Move to Python ${needsPython} or later, or require ${release.packageName}>=${version}.`,
          ];
    const message = `${cause} a release before ${version}, which ${fault}`;
    return {
      file: source.file.path,
      ...warning('old-tool', message, `${hint} ${remedy}`.trimEnd(), source.placeAt(offset)),
    };
  });
}
