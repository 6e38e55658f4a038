import { INSERTION } from './file-references';
import { LOOKAROUND, type SourceFile } from './source-file';

export interface Word {
  /** The word without its quotes. */
  text: string;
  start: number;
  end: number;
  /** The `<` or `>` that stands before the word. */
  redirect: string;
}

/** One command of a line of shell. */
export interface Command {
  /** The program, without its folder, and with the subcommand of `git` or `docker`. Empty for assignments. */
  name: string;
  args: Word[];
  /** The word that was asked about. */
  word: Word;
  /** The programs that the command's output is piped through. */
  pipeline: string[];
  /** Whether the command stands in `$(…)` or backticks. */
  isCaptured: boolean;
}

interface SimpleCommand {
  words: Word[];
  isPiped: boolean;
  isCaptured: boolean;
}

const PIECE = String.raw`${INSERTION}|"(?:[^"\\]|\\[^])*"|'[^']*'|\\.|[^\s"'\\;&|()<>\x60]`;
const PREFIX =
  /^(if|then|elif|else|do|while|until|!|\{|sudo|time|exec|env|command|export|local|readonly|declare|RUN|ONBUILD)$/;
const SUBSTITUTION = /"?\$\((?:[^()]|\([^()]*\))*\)"?/g;
const ASSIGNMENT = /^\w+\+?=/;

/** The command around an offset, in a file that holds lines of shell. */
export function commandAt(source: SourceFile, offset: number): Command | undefined {
  const span = scriptAround(source, offset);
  const commands = span ? split(source.text, span, offset) : [];
  const holds = ({ start, end }: Word): boolean => start <= offset && offset < end;
  const index = commands.findIndex(({ words }) => words.some(holds));
  const command = commands[index];
  if (!command) return undefined;
  const pipeline: string[] = [];
  for (let at = index; commands[at]?.isPiped; at++)
    pipeline.push(programOf(commands[at + 1]?.words ?? []).name);
  const word = command.words.find(holds) as Word;
  return { ...programOf(command.words), word, pipeline, isCaptured: command.isCaptured };
}

/** The line with its continuations, without the YAML or JSON syntax around it. */
function scriptAround(source: SourceFile, offset: number): [number, number] | undefined {
  if (source.kind === 'json') {
    const { kind, start, end } = source.regionAt(offset);
    return kind === 'string' && end - start < LOOKAROUND ? [start + 1, end - 1] : undefined;
  }
  if (!/^(shell|make|yaml|unknown)$/.test(source.kind)) return undefined;
  const before = source.before(offset).replace(/\\\r?\n/g, (all) => ' '.repeat(all.length));
  const start = offset - (before.length - before.lastIndexOf('\n') - 1);
  const end = offset + (/^(?:\\\r?\n|.)*/.exec(source.after(offset))?.[0].length ?? 0);
  if (source.kind !== 'yaml')
    return [start + (/^\s*[@+-]*/.exec(source.text.slice(start, end))?.[0].length ?? 0), end];
  const scalar = source.scalarAt(offset);
  return scalar && [Math.max(start, scalar.start), Math.min(end, scalar.end)];
}

function split(text: string, [start, end]: [number, number], offset: number): SimpleCommand[] {
  const script = text
    .slice(start, end)
    .replace(SUBSTITUTION, (all, at: number) => mask(all, offset - start - at));
  const commands: SimpleCommand[] = [{ words: [], isPiped: false, isCaptured: false }];
  let redirect = '';
  const tokens = new RegExp(
    String.raw`\\\r?\n|(\d?>&\d|\d?>>?|&>|<+)|(&&|\|\||[;&|()\x60])|(?:${PIECE})+`,
    'g',
  );
  for (const { 0: token, 1: arrow, 2: separator, index } of script.matchAll(tokens)) {
    const current = commands.at(-1) as SimpleCommand;
    if (token[0] === '#') break;
    if (separator) {
      current.isPiped = separator === '|';
      commands.push({ words: [], isPiped: false, isCaptured: current.isCaptured !== (separator === '`') });
    } else if (arrow) {
      redirect = /&\d$/.test(arrow) ? '' : arrow;
    } else if (!/^\\\r?\n/.test(token)) {
      const at = start + index;
      current.words.push({ text: token.replace(/["']/g, ''), start: at, end: at + token.length, redirect });
      redirect = '';
    }
  }
  return commands;
}

/**
 * Replaces a `$(…)` by one word of the same length. If the offset is inside the substitution, that becomes a command
 * in backticks instead.
 */
function mask(substitution: string, offset: number): string {
  if (offset < 0 || offset >= substitution.length) return substitution.replace(/[^"\w$/]/g, '_');
  return substitution.replace(/^"?\$\(|\)"?$/g, (bracket) => '`'.padEnd(bracket.length));
}

function programOf(words: Word[]): Pick<Command, 'name' | 'args'> {
  const first = words.findIndex(
    ({ text }) => !PREFIX.test(text) && !ASSIGNMENT.test(text) && text[0] !== '-',
  );
  if (first < 0) return { name: '', args: [] };
  const [program, ...args] = words.slice(first).filter(({ redirect }) => !redirect);
  const name = program?.text.slice(program.text.lastIndexOf('/') + 1) ?? '';
  if (!/^(git|docker|kubectl|npx)$/.test(name)) return { name, args };
  const subcommand = args.findIndex(({ text }, at) => text[0] !== '-' && args[at - 1]?.text !== '-C');
  return { name: `${name} ${args[subcommand]?.text}`, args: args.slice(subcommand + 1) };
}
