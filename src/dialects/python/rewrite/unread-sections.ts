import { error, warning } from '../../../diagnostics/diagnostic';
import type { IniSection } from '../../../ini/tree';
import type { Diagnostic } from '../../../types';
import { PYPROJECT, SHARED_FILES } from '../file-names';
import { TOOLS } from '../tools';
import { coverage } from '../tools/coverage';
import { DEFAULT } from '../tools/ini-readers';
import { mypy } from '../tools/mypy';
import { canMove, type Part, readSectionsOf } from '../verify/parts';

/** Why a section of another program stays where it is. */
const OTHER_PROGRAMS: [section: RegExp, reason: string][] = [
  [/^flake8(:|$)/, 'Flake8 reads no TOML'],
  [/^(tox|testenv|gh-actions|gh|travis|pkgenv)(:|$)/, "ini2toml does not move tox's settings yet"],
  [/^pylint(\.|$)/, "ini2toml does not move Pylint's settings yet"],
  [
    /^(metadata|options(\..+)?|bdist_\w+|sdist|wheel|egg_info|aliases|build(_\w+)?|install)$/,
    'ini2toml does not move package metadata yet',
  ],
];

/** A plugin of mypy looks for its section in whichever file mypy has taken. */
const OF_MYPY_PLUGIN = /^mypy[._]|[-._]mypy$/;

export function whySectionStays(name: string): string {
  if (TOOLS.some((tool) => tool.isMeantFor(name)))
    return 'the tool does not read them there, unless it is handed the file';
  return (
    OTHER_PROGRAMS.find(([pattern]) => pattern.test(name))?.[1] ??
    'not read by pytest, mypy, coverage.py or isort'
  );
}

function unreadSectionsOf(part: Part): IniSection[] {
  const read = new Set(readSectionsOf(part));
  return part.tree.sections.filter((section) => !read.has(section) && section.name !== DEFAULT);
}

/** coverage.py's own file may have a section of any name, for a plugin. */
function isForeign({ name }: IniSection, { tool }: Part): boolean {
  if (tool.isMeantFor(name)) return false;
  return (
    tool !== coverage ||
    TOOLS.some((it) => it.isMeantFor(name)) ||
    OTHER_PROGRAMS.some(([pattern]) => pattern.test(name))
  );
}

/** Says which of a tool's sections are not in force today, and so are not moved. */
export function deadSectionWarnings(part: Part): Diagnostic[] {
  const { tool, tree, fileName, standing, chosen } = part;
  const isOwnFile = !SHARED_FILES.includes(fileName);
  const tell = ({ header, name }: IniSection, cause: string, hint: string): Diagnostic =>
    warning('dead-section', `[${name}] is dead: ${cause}`, hint, tree.source.placeAt(header.offset));
  const unread = unreadSectionsOf(part)
    .filter((section) => (isOwnFile ? !isForeign(section, part) : tool.isMeantFor(section.name)))
    .map((section) =>
      tell(
        section,
        `${tool.name} takes nothing from it in ${fileName}`,
        `It ${isOwnFile && canMove(part) ? 'becomes a comment' : 'is not moved'}, so that it does not come alive. If it was meant to count, check its name and its options.`,
      ),
    );
  const [first] = readSectionsOf(part);
  if (canMove(part) || !first) return unread;
  const cause = `${tool.name} reads ${chosen} instead${standing === 'outdated' ? ', which says something else' : ''}`;
  return [
    tell(first, cause, `It is not moved. Copy to ${PYPROJECT} what you want of it, and delete it.`),
    ...unread,
  ];
}

/** Another program's section in a tool's own file. The file cannot go, and while it stays the tool reads no other. */
export function foreignSectionObstacles(part: Part): Diagnostic[] {
  const { tool, tree, fileName } = part;
  return (SHARED_FILES.includes(fileName) ? [] : unreadSectionsOf(part))
    .filter((section) => isForeign(section, part))
    .map(({ name, header }) =>
      warning(
        'foreign-section',
        `[${name}] is not ${tool.name}'s, so another program may need this file, and while it stays ${tool.name} reads no other`,
        `Move the section to a file that its program reads. ${PYPROJECT} gets it only as a comment.`,
        tree.source.placeAt(header.offset),
      ),
    );
}

/** mypy prefers pyproject.toml to setup.cfg, so such a plugin loses its settings even while the INI is kept. */
export function strandedPluginError(part: Part): Diagnostic | undefined {
  const isAtRisk = part.tool === mypy && part.standing === 'live' && SHARED_FILES.includes(part.fileName);
  const section = isAtRisk ? unreadSectionsOf(part).find(({ name }) => OF_MYPY_PLUGIN.test(name)) : undefined;
  return (
    section &&
    error(
      'foreign-section',
      `[${section.name}] seems to be for a plugin of mypy, which would look for it in ${PYPROJECT} from now on`,
      "See the plugin's manual for its table, and move the section by hand.",
      part.tree.source.placeAt(section.header.offset),
    )
  );
}
