import type { TextFile } from '../../../files/text-file';
import { INSERTION, nameFinder } from '../../../survey/file-references';
import { SHARED_FILES } from '../file-names';
import { coverage } from '../tools/coverage';
import { isort } from '../tools/isort';
import { mypy } from '../tools/mypy';
import { pytest } from '../tools/pytest';
import type { Tool } from '../tools/tool';

/** A flag or a variable that hands a config file to a program. */
export interface HandingFlag {
  /** Absent where the program is none of the four tools, or cannot be seen. */
  tool: Tool | undefined;
  isForOtherProgram: boolean;
  /** Whether the flag takes an INI and nothing else. */
  takesOnlyIni: boolean;
}

/** Flags that tell which tool is meant. */
const OWN_FLAGS: [RegExp, Tool][] = [
  [/^(--cov-config|COVERAGE_RCFILE|COVERAGE_PROCESS_START)$/, coverage],
  [/^(--settings-(path|file)|--?sp)$/, isort],
  [/^--mypy-(config|ini)-file$/, mypy],
];

/** Flags that other programs have too, with the tools that have each. */
const COMMON_FLAGS = new Map([
  ['-c', [pytest]],
  ['--inifile', [pytest]],
  ['--config-file', [pytest, mypy]],
  ['--config', [pytest, mypy]],
  ['--rcfile', [coverage]],
  ['config_file', [coverage]],
  ['--settings', [isort]],
]);

const PROGRAMS: [RegExp, Tool | undefined][] = [
  [/^(py\.?test|pytest_addopts)$/, pytest],
  [/^d?mypyc?$/, mypy],
  [/^(coverage3?|coveralls)$/, coverage],
  [/^isort$/, isort],
  [
    /^(flake8|tox|pylint|pycodestyle|pydocstyle|pep8|autopep8|bump2?version|doc8|codespell|bandit|yapf|pip|black|ruff)$/,
    undefined,
  ],
];

/** The flag, what parts it from its value in a shell or in a list of arguments, and the folders of the path. */
const FLAG_BEFORE = new RegExp(
  String.raw`(?<![\w-])(--?[a-z][\w-]*|COVERAGE_[A-Z_]+|config_file)` +
    String.raw`(?:["']?\]?[ \t]*[:?]?[=:][ \t]*|["']?,\s*|["']?\s+-[ \t]+|(?:\s|\\\r?\n)+)(?:f?["'])?` +
    String.raw`(?:(?:${INSERTION}|(?!${INSERTION})[^\s"'=,;])*(?:"?[/\\]|\{/\}))?$`,
);
const LOOK_BACK = 400;

const COMMAND_SEPARATOR = /&&|\|\||[;|]/;
/** Flags, and the folders and variables of tox, whose words would be taken for programs. */
const NO_PROGRAM = /(?<!\S)--?\w[^\s,]*|\.(tox|nox)\b|\{tox\w*\}/g;
const STARTS_WITH_FLAG = /^[\s"'[-]*(args["']?: *[["']*)?(-|$)/;
const ARGUMENT_OR_KEY = /^\s*(["'][^"'\s]*["'],|[\w-]+:(?<!run:|script:).*)\s*$/;
const STARTS_HOOK = /^\s*(- )?(id|repo):/;

/** The flag whose value is the file name at an offset, if there is one. */
export function flagBefore(text: string, offset: number, name: string): HandingFlag | undefined {
  const before = text.slice(Math.max(offset - LOOK_BACK, 0), offset);
  const match = FLAG_BEFORE.exec(before);
  const flag = match?.[1] ?? '';
  const own = OWN_FLAGS.find(([pattern]) => pattern.test(flag))?.[1];
  if (own) return { tool: own, isForOtherProgram: false, takesOnlyIni: flag === '--mypy-ini-file' };
  const candidates = COMMON_FLAGS.get(flag);
  if (!match || !candidates) return undefined;
  const program = programBefore(before.slice(0, match.index));
  // Where the program cannot be seen, a tool's own file and that tool's long flag are proof enough.
  const owner =
    flag.startsWith('--') && flag !== '--config' && !SHARED_FILES.includes(name)
      ? candidates.find((it) => it.searchOrder.includes(name))
      : undefined;
  const tool = program ? candidates.find((it) => it === program[1]) : owner;
  return { tool, isForOtherProgram: program !== undefined && !program[1], takesOnlyIni: false };
}

/** The known program nearest before a flag, in its command. */
function programBefore(text: string): (typeof PROGRAMS)[number] | undefined {
  for (const line of linesOfCommand(text)) {
    const command = (line.split(COMMAND_SEPARATOR).at(-1) ?? '').replace(NO_PROGRAM, '');
    for (const word of (command.toLowerCase().match(/py\.test|\w+/g) ?? []).reverse()) {
      const program = PROGRAMS.find(([pattern]) => pattern.test(word));
      if (program) return program;
    }
  }
  return undefined;
}

/** The last line of a text, and then the lines above that it continues, as in a list of arguments or a hook. */
function linesOfCommand(text: string): string[] {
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
