import type { Rule, Spot } from '../rule';

const LIST_KEY =
  /^(paths(-ignore)?|files|key_files|changes|exists|includes?|excludes?|ignore|watch|sources|inputs|assets|artifacts|artifact_paths|cache-dependency-path|sparse-checkout|extraResources)$/;
const EDITING_KEY = /(?<![\w-])(find|search|replace(ments?)?|regexp?|matchStrings)"?:|"from":/;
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
function yamlKeyOf({ page, offset, head, tail }: Spot): string | undefined {
  if (!/^["']?\s*([,\]].*|#.*)?$/.test(tail)) return undefined;
  const onItsLine = /^\s*(?:- +)?([\w-]+): +(?:\[[^\]]*|["']?[^\s"']*)$/.exec(head);
  if (onItsLine || !/^\s*(- +)?["']?[^\s"']*$/.test(head)) return onItsLine?.[1];
  const above = page.before(offset).split('\n').slice(0, -1);
  const parent = above.findLast((line) => !/^\s*(#.*|(- +)?[^\s:]*\s*(#.*)?)$/.test(line));
  return /^\s*(?:- +)?([\w-]+):\s*(\|-?\s*)?(#.*)?$/.exec(parent ?? '')?.[1];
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
  const key = page.kind === 'yaml' ? yamlKeyOf(spot) : undefined;
  const step =
    page
      .before(offset)
      .match(/\buses: .*/g)
      ?.at(-1) ?? '';
  return key === 'path' ? /cache|artifact/.test(step) : LIST_KEY.test(key ?? '');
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
  applies: ({ page, head }) =>
    page.kind === 'yaml' && /^\s*(- +)?(name|displayName|description|label): +\S+ [^{]*$/.test(head),
};

/** These go by name, but do no harm once the name is gone. Git's own verdict on the TOML is asked apart. */
export const harmlessList: Rule = {
  rule: 'tool-list',
  class: 'leave',
  reason: 'it only tells a tool how to treat the INI',
  applies: ({ page, isPattern, tail, command, region }) =>
    (region.kind !== 'prose' && /^\.(gitignore|editorconfig)$/.test(page.name)) ||
    (page.name === '.gitattributes' && isPattern && !/filter|export-/.test(tail)) ||
    /^(npx )?ini2toml$/.test(command?.name ?? ''),
};
