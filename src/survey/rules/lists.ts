import { isPackageIgnoreFile } from '../../files/file-lists';
import type { MentionRule, MentionContext } from '../rule';

const AUTOMATIC_VARIABLE = /\$[({]?[<^?+]/;

const MAKE_TARGET_BEFORE = /^[^\t:=][^:=]*:(?!=)[^=;]*$/;

const LIST_KEY =
  /^(paths(-ignore)?|files|key_files|changes|exists|includes?|excludes?|ignore|watch|sources|inputs|assets|artifacts|artifact_paths|cache-dependency-path|sparse-checkout|extraResources)$/;
const EDITING_KEY = /(?<![\w-])(find|search|replace(ments?)?|regexp?|matchStrings)"?:|"from":/;
const FILE_ACTION = /cache|artifact|checkout|setup-|changed-files|paths-filter/;
const LABEL_KEY = /^(name|displayName|description|label)$/;
const BUILD_KEY = /^(sources?|srcs|data|dependencies|deps|fileset)$/;

/** The key or argument whose value holds the mention, through brackets and calls. */
function bracketKeyOf({ source, region }: MentionContext): string | undefined {
  const before = source.before(region.start).replace(/#.*/g, '');
  const passed = String.raw`(?:[\s,+[(]|\b[rz]?globs?\(|"[^"\n]*"(?!\s*:)|'[^'\n]*')*`;
  const key = new RegExp(String.raw`(\w[\w-]*)"?\s*[=:](${passed})$`).exec(before.slice(-1000));
  // If a comma and no bracket stands between the key and the mention, the key belongs to an earlier argument.
  return key && (/[[(]/.test(key[2] ?? '') || !key[2]?.includes(',')) ? key[1] : undefined;
}

/** The key whose value is the path itself, or a list of paths. */
function yamlKeyOf({ source, offset, end, head, tail }: MentionContext): string | undefined {
  const scalar = source.scalarAt(offset);
  if (!scalar) return undefined;
  // A block scalar may hold a path on each line.
  const before = source.text.slice(Math.max(scalar.start, offset - head.length), offset);
  const after = source.text.slice(end, Math.min(scalar.end, end + tail.length));
  return /\s/.test(before.trimStart()) || after.trim() !== '' ? undefined : scalar.keys.at(-1);
}

/** A list of the files that a tool is to search or edit, or that a hook is run on. */
function isInputOfTool(context: MentionContext): boolean {
  const { source, offset } = context;
  if (/^\.pre-commit-/.test(source.name)) return yamlKeyOf(context) === 'files';
  return EDITING_KEY.test(source.around(offset));
}

/** AppVeyor names the files that a cache depends on after an arrow. */
export function dependsAfterArrow({ source, offset, head }: MentionContext): boolean {
  return head.includes(' -> ') && source.scalarAt(offset)?.keys.at(-1) === 'cache';
}

function isListed(context: MentionContext): boolean {
  const { source, region, head, offset, tail } = context;
  if (source.kind === 'list') return true;
  if ((source.kind === 'json' || source.kind === 'yaml') && isInputOfTool(context)) return false;
  if (source.kind === 'json') return /^"/.test(tail) && LIST_KEY.test(bracketKeyOf(context) ?? '');
  if (source.kind === 'build') {
    return region.kind === 'string' && /^["']/.test(tail) && BUILD_KEY.test(bracketKeyOf(context) ?? '');
  }
  if (source.kind === 'make') {
    // A recipe can read a prerequisite without naming it.
    const recipe = /^.*(\r?\n\t.*)*/.exec(source.after(offset))?.[0] ?? '';
    return MAKE_TARGET_BEFORE.test(head) && !AUTOMATIC_VARIABLE.test(recipe);
  }
  const key = yamlKeyOf(context) ?? '';
  const scalar = source.scalarAt(offset);
  if (dependsAfterArrow(context)) return true;
  // We cannot see what an action does with its inputs, unless it is an action that only stores or filters files.
  if (!scalar?.keys.includes('with')) return LIST_KEY.test(key);
  return FILE_ACTION.test(scalar.action ?? '') && (key === 'path' || LIST_KEY.test(key));
}

export const listed: MentionRule = {
  rule: 'listed',
  class: 'rename',
  reason: 'the file is listed or watched',
  applies: isListed,
};

export const filtered: MentionRule = {
  rule: 'git-filter',
  class: 'obstacle',
  reason: 'git filters the INI, perhaps to encrypt it, and would store the TOML as it is',
  remedy: 'Give the TOML the same attributes before you commit it. Remove this line with the INI.',
  applies: ({ source, tail }) => source.name === '.gitattributes' && /\sfilter=/.test(tail),
};

export const label: MentionRule = {
  rule: 'label',
  class: 'rename',
  reason: 'it is the title of a step',
  applies({ source, offset }) {
    const scalar = source.scalarAt(offset);
    const isAfterWord = scalar !== undefined && /^\S+ [^{]*$/.test(source.text.slice(scalar.start, offset));
    return isAfterWord && LABEL_KEY.test(scalar.keys.at(-1) ?? '');
  },
};

/**
 * Lists that name the INI, and keep working once it is gone. The plan checks separately how each treats the
 * TOML.
 */
export const harmlessList: MentionRule = {
  rule: 'tool-list',
  class: 'leave',
  reason: 'it only tells a tool how to treat the INI',
  applies(context) {
    const { source, isPattern, head, tail, region } = context;
    return (
      // An entry that includes the INI is renamed. An entry that excludes the INI stays, and the TOML gets an entry
      // of its own.
      (region.kind !== 'prose' && isPackageIgnoreFile(source.name) && !/^\s*!/.test(head)) ||
      (source.name === 'package.json' && /"![^"]*$/.test(head)) ||
      (region.kind !== 'prose' && /^\.(gitignore|editorconfig)$/.test(source.name)) ||
      (source.name === '.gitattributes' && isPattern && !/filter|export-/.test(tail)) ||
      (source.text.includes('ini2toml') && /^(npx )?ini2toml$/.test(context.command?.name ?? ''))
    );
  },
};
