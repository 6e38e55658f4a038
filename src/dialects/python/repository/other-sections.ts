// Decides where the other programs' sections go when a shared file must be deleted, as tox.ini must for tox.toml to
// count.
import { join } from 'node:path';
import { type FileDiagnostic, unlessRefused, warning } from '../../../diagnostics/diagnostic';
import { groupBy } from '../../../groups';
import type { EditedText } from '../../../toml/editor';
import { SHARED_FILES } from '../file-names';
import { programOfSection } from '../other-programs';
import { FolderOptions, migrateFolder } from '../rewrite/migrate-folder';
import { withSpansAdded } from '../rewrite/relocate';
import { hidesToml } from '../rewrite/spans';
import { pluginSectionError } from '../rewrite/unread-sections';
import { iniFilesOf } from '../tools';
import { DEFAULT, headerNamesIn } from '../tools/ini-readers';
import { spansOf, type Span } from '../tools/spans';
import type { Tool } from '../tools/tool';
import type { Folder } from '../verify/folder';
import { canMove, type Part, partsOf, readSectionsOf } from '../verify/parts';
import { unmetNeeds } from './old-releases';
import { type Site, newFileHarm } from './side-effects';
import { planTomlExtra } from './toml-extra';

/** The destinations of the other programs' sections. The "owner" is the tool for whose sake the file is deleted. */
export interface OtherSections {
  fileName: string;
  /** The owner, and the tools whose sections become tables. */
  tools: Tool[];
  /** The new text of each INI file that takes sections as they are. */
  files: Map<string, EditedText>;
  /** For each of those sections' programs, by its package name: the file that it reads from now on. */
  destinations: Map<string, string>;
  /** The names of those programs, for messages. */
  names: string[];
  /** The sections that become comments in the owner's TOML. */
  leftovers: { span: Span; why: string }[];
  obstacles: FileDiagnostic[];
}

/** A span's program and the file for it. Without a file, `dead` says why the program never read the span. */
type Destination = { program: string; file: string } | { dead: string } | undefined;

/** Absent unless one of the run's `inputs` is a shared file that hides a moving tool's TOML. */
export function planOtherSections(
  folder: Folder,
  inputs: string[],
  options: FolderOptions,
  site: Site,
): OtherSections | undefined {
  const owner = inputs.flatMap((name) => partsOf(folder, name)).find((it) => canMove(it) && hidesToml(it));
  if (!owner) return undefined;
  const { fileName, tree } = owner;
  const others = folder.tools.all.filter((tool) => tool !== owner.tool);
  const parts = others.flatMap((tool) => partsOf(folder.withToolsIn(fileName, [tool]), fileName));
  const converted = parts.filter(
    (part) => part.status === 'copied' || (canMove(part) && mayConvert(part, folder, options, site)),
  );
  // Each tool parses the file for itself, so a section is known by its name.
  const taken = new Set([owner, ...converted].flatMap(readSectionsOf).map(({ name }) => name));
  const { spans } = spansOf(tree);
  const otherSections: OtherSections = {
    fileName,
    tools: [owner, ...converted].map(({ tool }) => tool),
    files: new Map(),
    destinations: new Map(),
    names: [],
    leftovers: [],
    obstacles: [],
  };
  const refuseSection = (span: Span, cause: string, hint: string): void => {
    const message = `${fileName} must go, since it hides ${owner.tool.output}, but ${cause}`;
    const why = `This section was in ${fileName}, and no program reads it here.`;
    const place = tree.source.placeAt(span.section.header.offset);
    otherSections.leftovers.push({ span, why });
    otherSections.obstacles.push(folder.inFile(fileName, warning('foreign-section', message, hint, place)));
  };

  const moving: { span: Span; program: string; file: string }[] = [];
  for (const span of spans.filter(({ section }) => !taken.has(section.name))) {
    const destination = destinationOf(span, parts, folder, fileName);
    const hint = 'Move the section to a file that its program reads, or delete it.';
    if (!destination) refuseSection(span, `ini2toml knows no other file for [${span.section.name}]`, hint);
    else if ('dead' in destination) otherSections.leftovers.push({ span, why: destination.dead });
    else moving.push({ span, ...destination });
  }
  const defaults = spans.filter(({ section }) => section.name === DEFAULT);
  for (const [file, group] of groupBy(moving, (it) => it.file)) {
    const existing = folder.textOf(file);
    // Settings that the program has in that file already would come alive, or be merged in another order.
    const isForSame = (name: string): boolean =>
      group.some(({ program }) => program === programOfSection(name)?.program);
    const isShared = SHARED_FILES.includes(file) && !headerNamesIn(existing ?? '').some(isForSame);
    const isFree = (existing === undefined || isShared) && mayExtend(file, folder, site);
    const isInput = inputs.includes(file);
    const text =
      isFree && !isInput
        ? withSpansAdded(existing ?? '', tree, [...defaults, ...group.map(({ span }) => span)])
        : undefined;
    if (text) otherSections.files.set(file, text);
    const [cause, hint] =
      isFree && isInput
        ? [
            'in the run that takes sections out of that file',
            `Move the other tools first, and then ${owner.tool.name}.`,
          ]
        : ['without changing what that file does', `Move the section into ${file} by hand, or delete it.`];
    for (const { span, program } of group) {
      if (text) otherSections.destinations.set(program, file);
      else refuseSection(span, `[${span.section.name}] cannot go into ${file} ${cause}`, hint);
    }
  }
  otherSections.names = [...otherSections.destinations.keys()].map(
    (name) => others.find(({ packageName }) => packageName === name)?.name ?? name,
  );
  return otherSections;
}

/** Whether a part can become a proved TOML table without meeting any obstacle. */
function mayConvert(part: Part, folder: Folder, options: FolderOptions, site: Site): boolean {
  const { tool, fileName } = part;
  const { home, target, settings } = site;
  const alone = folder.withToolsIn(fileName, [tool]);
  const move = unlessRefused(() => migrateFolder(alone, [fileName], options).moves[0]);
  if (!move || move.conflict || pluginSectionError(part)) return false;
  const { obstacles, harms } = unmetNeeds(move.needs, target);
  const extra = planTomlExtra(tool, home, target, settings.updateReferences === true || !settings.deleteIni);
  return [...obstacles, ...harms, ...extra.obstacles].length === 0 && !newFileHarm(tool.output, site);
}

/** Whether the run may add sections to a file. */
function mayExtend(name: string, folder: Folder, site: Site): boolean {
  if (site.checkouts.isExcluded(join(site.home, name))) return false;
  // The file is written as UTF-8, which would change the other bytes of a file in another encoding.
  return folder.textOf(name) === undefined ? !newFileHarm(name, site) : site.settings.encoding === undefined;
}

function destinationOf({ section }: Span, parts: Part[], folder: Folder, fileName: string): Destination {
  const part = parts.find(({ tool }) => tool.isMeantFor(section.name));
  if (part && canMove(part) && readSectionsOf(part).some(({ name }) => name === section.name))
    return { program: part.tool.packageName, file: iniFilesOf([part.tool]).at(-1) as string };
  const tool = folder.tools.all.find((it) => it.isMeantFor(section.name));
  if (tool) return { dead: `${tool.name} never read this section in ${fileName}.` };
  const known = programOfSection(section.name);
  if (!known?.file) return undefined;
  const preferred = known.preferred?.find((name) =>
    headerNamesIn(unlessRefused(() => folder.textOf(name)) ?? '').some((it) => known.sections?.test(it)),
  );
  // The program also prefers that file to its own one, so a section that moves there stays unread, as it is today.
  return preferred && folder.textOf(known.file) !== undefined
    ? { dead: `${known.program} read ${preferred}, and never this section.` }
    : { program: known.program, file: known.file };
}
