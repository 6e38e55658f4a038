import { error, warning } from '../../../diagnostics/diagnostic';
import { isTomlPath } from '../../../files/paired-paths';
import type { IniSection } from '../../../ini/tree';
import type { Diagnostic } from '../../../types';
import type { RemainingConfig } from '../../dialect';
import { SHARED_FILES } from '../file-names';
import { programOfSection, NOT_MOVED } from '../other-programs';
import { DEFAULT } from '../tools/ini-readers';
import type { Toolset } from '../tools/tool';
import { canMove, type Part, readSectionsOf } from '../verify/parts';

/**
 * Gives the report's reason why a section is still INI. `owner` is the tool that the section, or its whole file,
 * belongs to.
 */
export function whySectionStays(
  name: string,
  { chosen, all }: Toolset,
  isInput = true,
  owner = all.find((tool) => tool.isMeantFor(name)),
): Pick<RemainingConfig, 'reason' | 'tool'> {
  if (!owner) return { reason: programOfSection(name)?.whyItStays ?? NOT_MOVED };
  return chosen.includes(owner)
    ? { reason: isInput ? owner.leftoverReason : 'the command does not name this file, or its folder' }
    : { reason: `--tools ${owner.packageName} moves these`, tool: owner.packageName };
}

function unreadSectionsOf(part: Part): IniSection[] {
  const read = new Set(readSectionsOf(part));
  return part.tree.sections.filter((section) => !read.has(section) && section.name !== DEFAULT);
}

function isForeign({ name }: IniSection, { tool, allTools }: Part): boolean {
  if (tool.isMeantFor(name)) return false;
  return (
    !tool.allowsAnySection ||
    allTools.some((it) => it.isMeantFor(name)) ||
    programOfSection(name)?.whyItStays !== undefined
  );
}

/** Says which of a tool's sections are not in force today, and so are not moved. */
export function deadSectionWarnings(part: Part): Diagnostic[] {
  const { tool, tree, fileName, status, chosen } = part;
  const isOwnFile = !SHARED_FILES.includes(fileName);
  const warn = ({ header, name }: IniSection, cause: string, hint: string): Diagnostic =>
    warning('dead-section', `[${name}] is dead: ${cause}`, hint, tree.source.placeAt(header.offset));
  const hint = `It ${isOwnFile && canMove(part) ? 'becomes a comment' : 'is not moved'}, so that it does not come alive. If it was meant to count, check its name and its options.`;
  const unread = unreadSectionsOf(part)
    .filter((section) => (isOwnFile ? !isForeign(section, part) : tool.isMeantFor(section.name)))
    .map((section) => warn(section, `${tool.name} takes nothing from it in ${fileName}`, hint));
  const [first] = readSectionsOf(part);
  if (canMove(part) || status === 'kept' || !first) return unread;
  const cause = `${tool.name} reads ${chosen} instead${status === 'outdated' ? ', which says something else' : ''}`;
  return [
    warn(first, cause, `It is not moved. Copy to ${tool.output} what you want of it, and delete it.`),
    ...unread,
  ];
}

/**
 * Obstacles for other programs' sections in a tool's own file. Such a file cannot be deleted, and while it stays the
 * tool reads no other file.
 */
export function foreignSectionObstacles(part: Part): Diagnostic[] {
  const { tool, tree, fileName } = part;
  return (SHARED_FILES.includes(fileName) || isTomlPath(fileName) ? [] : unreadSectionsOf(part))
    .filter((section) => isForeign(section, part))
    .map(({ name, header }) =>
      warning(
        'foreign-section',
        `[${name}] is not ${tool.name}'s, so another program may need this file, and while it stays ${tool.name} reads no other`,
        `Move the section to a file that its program reads. ${tool.output} gets it only as a comment.`,
        tree.source.placeAt(header.offset),
      ),
    );
}

/**
 * Finds the section of a plugin that would lose its settings at once, because it follows its tool from a shared file to
 * the TOML.
 */
export function pluginSectionError(part: Part): Diagnostic | undefined {
  const { tool, tree, status, fileName } = part;
  if (status !== 'live' || !SHARED_FILES.includes(fileName)) return undefined;
  const section = unreadSectionsOf(part).find(({ name }) => tool.pluginSections?.test(name));
  if (!section) return undefined;
  const message = `[${section.name}] seems to be for a plugin of ${tool.name}, which would look for it in ${tool.output} from now on`;
  const hint = "See the plugin's manual for its table, and move the section by hand.";
  return error('foreign-section', message, hint, tree.source.placeAt(section.header.offset));
}
