import type { TextFile } from '../../../files/text-file';
import { INSERTION, nameFinder } from '../../../survey/file-references';
import { escapeRegExp } from '../../../words';
import { SHARED_FILES } from '../file-names';
import { OTHER_PROGRAMS } from '../other-programs';
import { ALL_TOOLS, INI_FILES } from '../tools';
import type { Tool } from '../tools/tool';

/** Every file that may name a config matches one of these. */
export const SEARCH_PATTERNS = [
  String.raw`\bini\b`,
  ...INI_FILES.filter((name) => !name.endsWith('.ini')).map(escapeRegExp),
];

/** A flag or a variable that hands a config file to a program. */
export interface HandingFlag {
  /** Absent where the program is none of our tools, or cannot be seen. */
  tool: Tool | undefined;
  isForOtherProgram: boolean;
  /** The name of the program's package, where the program can be seen. */
  program?: string;
  /** Whether the flag takes an INI and nothing else. */
  takesOnlyIni: boolean;
}

/** Matches a flag, the separator before its value in a shell or in a list of arguments, and the folders of the path. */
const FLAG_BEFORE = new RegExp(
  String.raw`(?<![\w-])(--?[a-z][\w-]*|[A-Z]+_[A-Z_]+|config_file)` +
    String.raw`(?:["']?\]?[ \t]*[:?]?[=:][ \t]*|["']?,\s*|["']?\s+-[ \t]+|(?:\s|\\\r?\n)+)(?:f?["'])?` +
    String.raw`(?:(?:${INSERTION}|(?!${INSERTION})[^\s"'=,;])*(?:"?[/\\]|\{/\}))?$`,
);
const LOOK_BACK = 400;

const COMMAND_SEPARATOR = /&&|\|\||[;|]/;
/** Flags, and the folders that the tools make, whose words would be taken for programs. */
const NO_PROGRAM = new RegExp(
  [/(?<!\S)--?\w[^\s,]*/, ...ALL_TOOLS.flatMap(({ workFolders }) => workFolders ?? [])]
    .map(({ source }) => source)
    .join('|'),
  'g',
);
const STARTS_WITH_FLAG = /^[\s"'[-]*(args["']?: *[["']*)?(-|$)/;
const ARGUMENT_OR_KEY = /^\s*(["'][^"'\s]*["'],|[\w-]+:(?<!run:|script:).*)\s*$/;
const STARTS_HOOK = /^\s*(- )?(id|repo):/;

/** The flag whose value is the file name at an offset, if there is one. */
export function flagBefore(text: string, offset: number, name: string): HandingFlag | undefined {
  const before = text.slice(Math.max(offset - LOOK_BACK, 0), offset);
  const match = FLAG_BEFORE.exec(before);
  const flag = match?.[1] ?? '';
  const own = ALL_TOOLS.find(({ flags }) => flags.own?.test(flag));
  if (own)
    return {
      tool: own,
      program: own.packageName,
      isForOtherProgram: false,
      takesOnlyIni: flag === own.flags.iniOnly?.flag,
    };
  const candidates = ALL_TOOLS.filter(({ flags }) => flags.common?.includes(flag));
  if (!match || candidates.length === 0) return undefined;
  const program = programBefore(before.slice(0, match.index));
  // If no program is visible, a tool's own file after that tool's long flag is evidence enough.
  const isTelling = isLongFlag(flag) && !SHARED_FILES.includes(name);
  const tool = candidates.find((it) => (program ? it === program : isTelling && it.files.includes(name)));
  return {
    tool,
    program: typeof program === 'string' ? program : tool?.packageName,
    isForOtherProgram: typeof program === 'string',
    takesOnlyIni: false,
  };
}

/** Too many programs have `-c` and `--config` for those flags to show which program is meant. */
function isLongFlag(flag: string): boolean {
  return flag.startsWith('--') && flag !== '--config';
}

/** Whether a text has any flag that hands one of the tools a file. */
export function hasToolFlag(text: string): boolean {
  return [...text.matchAll(/(?<![\w-])--?[a-z][\w-]*/g)].some(({ 0: flag, index }) =>
    ALL_TOOLS.some(
      (tool) =>
        tool.flags.own?.test(flag) ||
        (tool.flags.common?.includes(flag) &&
          (isLongFlag(flag) || programBefore(text.slice(Math.max(index - LOOK_BACK, 0), index)) === tool)),
    ),
  );
}

/** Finds the program that a flag belongs to: the last known program in the same command. `text` ends at the flag. */
function programBefore(text: string): Tool | string | undefined {
  for (const line of commandLinesBackwards(text)) {
    const command = (line.split(COMMAND_SEPARATOR).at(-1) ?? '').replace(NO_PROGRAM, '');
    for (const word of (command.toLowerCase().match(/py\.test|\w+/g) ?? []).reverse()) {
      const program =
        ALL_TOOLS.find(({ programs }) => programs.test(word)) ??
        OTHER_PROGRAMS.find((it) => it.program === word)?.program;
      if (program) return program;
    }
  }
  return undefined;
}

/** The lines of the command that a text ends in, last line first. A command may span a list of arguments or a hook. */
function commandLinesBackwards(text: string): string[] {
  const lines = text
    .replace(/\\\r?\n/g, ' ')
    .split('\n')
    .reverse();
  const continuesAbove = (line: string, index: number): boolean =>
    !STARTS_HOOK.test(line) &&
    (STARTS_WITH_FLAG.test(line.replace(/^\s*- /, '')) || (index > 0 && ARGUMENT_OR_KEY.test(line)));
  const first = lines.findIndex((line, index) => !continuesAbove(line, index));
  return first < 0 ? lines : lines.slice(0, first + 1);
}

/** Whether a tool is handed a file of this name anywhere in some files. */
export function isHandedIn(files: TextFile[], name: string, tool: Tool): boolean {
  const find = nameFinder([name]);
  return files.some(({ text }) =>
    find(text).some(({ offset }) => flagBefore(text, offset, name)?.tool === tool),
  );
}
