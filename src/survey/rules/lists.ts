import { isPackageIgnoreFile } from '../../files/file-lists';
import type { Rule, Spot } from '../rule';

const LIST_KEY =
  /^(paths(-ignore)?|files|key_files|changes|exists|includes?|excludes?|ignore|watch|sources|inputs|assets|artifacts|artifact_paths|cache-dependency-path|sparse-checkout|extraResources)$/;
const EDITING_KEY = /(?<![\w-])(find|search|replace(ments?)?|regexp?|matchStrings)"?:|"from":/;
const FILE_ACTION = /cache|artifact|checkout|setup-|changed-files|paths-filter/;
const LABEL_KEY = /^(name|displayName|description|label)$/;
const BUILD_KEY = /^(sources?|srcs|data|dependencies|deps|fileset)$/;

/** The key or argument whose value holds the mention, through brackets and calls. */
function bracketKeyOf({ page, region }: Spot): string | undefined {
  const before = page.before(region.start).replace(/#.*/g, '');
  const passed = String.raw`(?:[\s,+[(]|\b[rz]?globs?\(|"[^"\n]*"(?!\s*:)|'[^'\n]*')*`;
  const key = new RegExp(String.raw`(\w[\w-]*)"?\s*[=:](${passed})$`).exec(before.slice(-1000));
  // After a plain value and its comma, the key is that of the argument before.
  return key && (/[[(]/.test(key[2] ?? '') || !key[2]?.includes(',')) ? key[1] : undefined;
}

/** The key whose value is the path itself, or a list of paths. */
function yamlKeyOf({ page, offset, end, head, tail }: Spot): string | undefined {
  const scalar = page.scalarAt(offset);
  if (!scalar) return undefined;
  // A block scalar may hold a path on each line.
  const before = page.text.slice(Math.max(scalar.start, offset - head.length), offset);
  const after = page.text.slice(end, Math.min(scalar.end, end + tail.length));
  return /\s/.test(before.trimStart()) || after.trim() !== '' ? undefined : scalar.keys.at(-1);
}

/** A list of the files that a tool is to search or edit, or that a hook is run on. */
function isInputOfTool(spot: Spot): boolean {
  const { page, offset } = spot;
  if (/^\.pre-commit-/.test(page.name)) return yamlKeyOf(spot) === 'files';
  return EDITING_KEY.test(page.around(offset));
}

function isFiltered({ page, tail }: Spot): boolean {
  return page.name === '.gitattributes' && /\sfilter=/.test(tail);
}

function isListed(spot: Spot): boolean {
  const { page, region, head, offset, tail } = spot;
  if (page.kind === 'list') return true;
  if ((page.kind === 'json' || page.kind === 'yaml') && isInputOfTool(spot)) return false;
  if (page.kind === 'json') return /^"/.test(tail) && LIST_KEY.test(bracketKeyOf(spot) ?? '');
  if (page.kind === 'build') {
    return region.kind === 'string' && /^["']/.test(tail) && BUILD_KEY.test(bracketKeyOf(spot) ?? '');
  }
  if (page.kind === 'make') {
    // A recipe can read a prerequisite without naming it.
    const recipe = /^.*(\r?\n\t.*)*/.exec(page.after(offset))?.[0] ?? '';
    return /^[^\t:=][^:=]*:(?!=)[^=;]*$/.test(head) && !/\$[({]?[<^?+]/.test(recipe);
  }
  const key = yamlKeyOf(spot) ?? '';
  const scalar = page.scalarAt(offset);
  // What an action does with its inputs cannot be seen, unless it is one that only stores or filters files.
  if (!scalar?.keys.includes('with')) return LIST_KEY.test(key);
  return FILE_ACTION.test(scalar.action ?? '') && (key === 'path' || LIST_KEY.test(key));
}

export const listed: Rule = {
  rule: 'listed',
  class: 'rename',
  reason: 'the file is listed or watched',
  applies: isListed,
};

export const filtered: Rule = {
  rule: 'git-filter',
  class: 'obstacle',
  reason: 'git filters the INI, perhaps to encrypt it, and would store the TOML as it is',
  remedy: 'Give the TOML the same attributes before you commit it. Remove this line with the INI.',
  applies: isFiltered,
};

export const label: Rule = {
  rule: 'label',
  class: 'rename',
  reason: 'it is the title of a step',
  applies({ page, offset }) {
    const scalar = page.scalarAt(offset);
    const isAfterWord = scalar !== undefined && /^\S+ [^{]*$/.test(page.text.slice(scalar.start, offset));
    return isAfterWord && LABEL_KEY.test(scalar.keys.at(-1) ?? '');
  },
};

/** These go by name, but do no harm once the name is gone. The plan checks how each list treats the TOML. */
export const harmlessList: Rule = {
  rule: 'tool-list',
  class: 'leave',
  reason: 'it only tells a tool how to treat the INI',
  applies: ({ page, isPattern, head, tail, command, region }) =>
    // An entry that lets the INI in is renamed. One that keeps it out stays, and the TOML gets its own.
    (region.kind !== 'prose' && isPackageIgnoreFile(page.name) && !/^\s*!/.test(head)) ||
    (page.name === 'package.json' && /"![^"]*$/.test(head)) ||
    (region.kind !== 'prose' && /^\.(gitignore|editorconfig)$/.test(page.name)) ||
    (page.name === '.gitattributes' && isPattern && !/filter|export-/.test(tail)) ||
    /^(npx )?ini2toml$/.test(command?.name ?? ''),
};
