// The edits that `--update-references` may make in a Python project, besides renames.
import type { AllowedEdit, EditedFile, EditFinder } from '../../../../gate/allowed-edits';
import type { Tool } from '../../tools/tool';

export function editFinderFor(tools: Tool[]): EditFinder {
  return (file, newNames) => [
    ...tools.flatMap(({ packageName, tomlExtra }) =>
      tomlExtra ? extrasIn(file.before, packageName, tomlExtra.name) : [],
    ),
    ...(file.path.endsWith('MANIFEST.in') ? repeatedEntriesIn(file, newNames) : []),
  ];
}

/** Each way to add an extra to a requirement: as pip spells that, in a shell's quotes, and in the tables of Poetry. */
function extrasIn(text: string, packageName: string, extra: string): AllowedEdit[] {
  const spellings = [
    [String.raw`(?![ \t]*\[)`, `$1[${extra}]`],
    [String.raw`([ \t]*\[)`, `$1$2${extra},`],
    [String.raw`([^\s;&|]*)`, `"$1[${extra}]$2"`],
    [String.raw`(.*?\bextras[ \t]*=[ \t]*\[)`, `$1$2"${extra}", `],
    [String.raw`(.*?\bversion["']?[ \t]*=[ \t]*["'].*?["'])`, `$1$2, extras = ["${extra}"]`],
    [String.raw`(["']?[ \t]*=[ \t]*)(["'].*?["'])`, `$1$2{ version = $3, extras = ["${extra}"] }`],
  ] as const;
  return spellings.flatMap(([rest, replacement]) => {
    const pattern = new RegExp(String.raw`(?<![\w.-])(${packageName})(?![\w.-])${rest}`, 'gi');
    return [...text.matchAll(pattern)].map(({ 0: old, index: offset }) => ({
      offset,
      length: old.length,
      text: old.replace(new RegExp(pattern, 'i'), replacement),
    }));
  });
}

/** An INI's entry may go if the final text lists the file that takes its place. So may a line that is left empty. */
function repeatedEntriesIn({ before, after }: EditedFile, newNames: Map<string, string[]>): AllowedEdit[] {
  const lines = (text: string): RegExpExecArray[] => [
    ...text.matchAll(/^([ \t]*include)([ \t][^#\r\n]*)(?:\r?\n)?/gm),
  ];
  const bare = (path: string): string => path.replace(/^\.\//, '');
  const listed = new Set(lines(after).flatMap(([, , list = '']) => list.split(/\s+/).map(bare)));
  return lines(before).flatMap(({ 0: line, 1: keyword = '', 2: list = '', index }) => {
    const entries = [...list.matchAll(/\s((?:\S*\/)?)(\S+)/g)];
    const repeats = entries.filter(([, folder = '', name = '']) =>
      newNames.get(name)?.some((it) => listed.has(bare(folder + it))),
    );
    return [
      ...repeats.map((it) => ({ offset: index + keyword.length + it.index, length: it[0].length, text: '' })),
      ...(repeats.length === entries.length ? [{ offset: index, length: line.length, text: '' }] : []),
    ];
  });
}
