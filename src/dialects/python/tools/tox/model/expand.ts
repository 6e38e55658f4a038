// Works out what the substitutions of a text give in one case. A value that only the user's machine knows is a symbol.
import { assertShallow } from './budget';
import type { Env, Referred, Variable } from './env';
import { NotModelled, Rejected } from './failures';
import { defaultOf, type Key, keyOf } from './keys';
import { requirementWords } from './requirements';
import { joinArguments, parsePasted, parseTemplate, type Substitution, type Template } from './substitutions';
import type { Ask } from './world';

const [OPEN, CLOSE] = ['\ud800', '\ud801'];
/** tox sets these in every environment, so they do not come from the user's machine. */
const SET_BY_TOX = /^(PYTHONHASHSEED|PYTHONIOENCODING|PIP_DISABLE_PIP_VERSION_CHECK)$/;

/** A symbol is one word with no syntax in it, between lone surrogates, which no file can hold. */
export function symbol(name: string): string {
  return OPEN + name.replace(/[^\w/@.]/g, (char) => `%${char.charCodeAt(0)}%`) + CLOSE;
}

export function showSymbols(text: string): string {
  return text.replace(
    /\ud800(.*?)\ud801/g,
    (_, name: string) =>
      `{${name.replace(/%(\d+)%/g, (__, code: string) => String.fromCharCode(Number(code)))}}`,
  );
}

export function hasSymbol(text: string): boolean {
  return text.includes(OPEN);
}

/** Whether a text holds the value of a variable that only the user's machine knows. */
export function hasVariableSymbol(text: string): boolean {
  return text.includes(symbol('env:').slice(0, -1));
}

/** The value of a key that no section sets, and whose default we do not know. */
export const UNSET = symbol('default');

/** Two positional arguments stand for any number of them. The second has a space, which only quotes keep together. */
export const POSARGS = [symbol('posarg'), `${symbol('posarg with')} ${symbol('a space')}`];

export function placeholdersForGlob(pattern: string): string[] {
  return ['a', 'another'].map((which) => symbol(`${which} match of ${pattern}`));
}

/** A stretch of an expanded text. */
export interface Piece {
  text: string;
  /** Present for the value of a substitution: that value as it stands between quotes in a command of INI. */
  quoted?: string;
  /** True for a value from outside the config, whose leading `-` is no prefix of a command. */
  isData?: true;
  /** For a reference: the pieces of the text that it refers to. */
  inner?: Piece[];
}

export function textOf(pieces: Piece[]): string {
  return pieces.reduce((all, { text }) => all + text, '');
}

export class Expander {
  readonly env: Env;
  readonly ask: Ask;
  /** The variables whose entries in `set_env` are being expanded. */
  private readonly open: string[] = [];
  private depth = 0;
  /** True while the text is a command of INI, in which a list of requirements is split in a way of its own. */
  private isInCommand: boolean;

  constructor(env: Env, ask: Ask, isInCommand = false) {
    this.isInCommand = isInCommand;
    this.env = env;
    this.ask = ask;
  }

  text(raw: string): string {
    return textOf(this.pieces(parseTemplate(raw)));
  }

  pieces(template: Template): Piece[] {
    const pieces: Piece[] = [];
    for (const part of template)
      if (typeof part === 'string') pieces.push({ text: part });
      else for (const piece of this.substitute(part)) pieces.push(piece);
    for (const { text } of pieces) this.env.world.logic.budget.spendOnText(text);
    return pieces;
  }

  holds(fact: string): boolean {
    return this.ask(this.env.world.logic.fact(fact));
  }

  /** A variable as `set_env` has it, or else as the machine has it. Absent if it is not set. */
  variable(name: string): string | undefined {
    if (name === '') throw new Rejected('{env} names no variable');
    if (this.open.includes(name) && this.open.at(-1) !== name)
      throw new Rejected('variables refer to each other');
    const own = this.open.includes(name) ? undefined : this.ownVariable(name);
    if (own !== undefined) return own;
    if (this.env.scope === 'env' && SET_BY_TOX.test(name)) return symbol(`tox's ${name}`);
    if (this.holds(`$${name} has a value`)) return symbol(`env:${name}`);
    return this.holds(`$${name} is empty`) ? '' : undefined;
  }

  /** The value of an entry of `set_env`. A variable that names itself there means the machine's. */
  entryValue({ name = '', value }: Variable): string {
    assertShallow(this.open.push(name));
    const text = this.outsideCommand(() => this.text(value));
    this.open.pop();
    return text;
  }

  private outsideCommand(expand: () => string): string {
    const { isInCommand } = this;
    this.isInCommand = false;
    const text = expand();
    this.isInCommand = isInCommand;
    return text;
  }

  private ownVariable(name: string): string | undefined {
    for (const entry of this.env.entriesFor(name)) {
      if (!this.ask(entry.guard)) continue;
      if (entry.name !== undefined)
        return entry.marker && !this.holds(entry.marker) ? undefined : this.entryValue(entry);
      if (this.holds(`a file sets $${name}`)) return symbol(`env:${name} from a file`);
    }
    return undefined;
  }

  private substitute({ args }: Substitution): Piece[] {
    const argument = (index: number): string => textOf(this.pieces(args[index] ?? []));
    const from = (index: number): Piece[] => this.pieces(joinArguments(args.slice(index)));
    const value = (text: string, quoted = text): Piece[] => [{ text, quoted, isData: true }];
    switch (argument(0)) {
      case '/':
        return [{ text: symbol('/') }];
      case 'env': {
        const text = this.variable(argument(1));
        return text === undefined ? from(2) : value(text);
      }
      case 'tty':
        return this.pieces(args[this.holds('tox runs on a terminal') ? 1 : 2] ?? []);
      case 'posargs':
        return this.hasPosargs() ? value(`${POSARGS[0]} '${POSARGS[1]}'`, POSARGS.join(' ')) : from(1);
      case 'glob':
        return this.hasMatches(argument(1)) ? value(placeholdersForGlob(argument(1)).join(' ')) : from(2);
      case 'factor':
        throw new NotModelled('{factor:…}');
    }
    const text = textOf(from(0));
    return text === ':' && args.length === 2 ? [{ text: symbol(':') }] : this.reference(text);
  }

  hasPosargs(): boolean {
    return this.holds('there are positional arguments');
  }

  hasMatches(pattern: string): boolean {
    return this.holds(`${showSymbols(pattern)} matches files`);
  }

  private reference(text: string): Piece[] {
    const referred = this.env.config.refer(text, this.env, this.ask);
    if (!referred) return [{ text: `{${text}}` }];
    if (referred.isRequirements && this.isInCommand) {
      const lines = this.outsideCommand(() => this.piecesOf(referred).text);
      return [{ text: requirementsAsArguments(lines), quoted: lines }];
    }
    return [this.piecesOf(referred)];
  }

  private piecesOf(referred: Referred): Piece {
    if ('text' in referred) return { text: referred.text, quoted: referred.text };
    assertShallow(++this.depth);
    const inner = this.pieces(parsePasted(referred.raw));
    this.depth--;
    return { text: textOf(inner), inner };
  }
}

function requirementsAsArguments(lines: string): string {
  const escape = (word: string): string => word.replace(/[\s'"]/g, '\\$&');
  return lines
    .split('\n')
    .map((line) => requirementWords(line).map(escape).join(' '))
    .join('\n');
}

/** What a substitution such as `{env_dir}` gives. Its value is the same in both formats, since each key is proved. */
export function keyAsText(name: string, env: Env, ask: Ask, first: 'core' | 'env'): string | undefined {
  const scopes =
    env.scope === 'env' ? ([first, first === 'core' ? 'env' : 'core'] as const) : (['core'] as const);
  for (const scope of scopes) {
    const key = keyOf(scope, name);
    if (key) return scope === 'core' ? standIn(key, key.name) : standInOfEnv(key, env, ask);
  }
  return undefined;
}

function standInOfEnv(key: Key, env: Env, ask: Ask): string {
  const isAlsoCore = keyOf('core', key.name) !== undefined;
  const name = `${isAlsoCore ? 'env.' : ''}${key.name}${env.name === undefined ? '' : `@${env.name}`}`;
  if (key.name !== 'base_python') return standIn(key, name);
  // The proof of this key takes py312 and python3.12 for the same. A substitution shows which of them is written.
  const specs = env.valueOf(key, ask);
  const fallback = specs[0] === UNSET ? env.valueOf({ ...key, name: 'default_base_python' }, ask) : [];
  const spelled = [...specs, ...fallback].every((it) => it === UNSET)
    ? name
    : `${name} as ${[...specs, ...fallback].join()}`;
  return specs.length === 1 ? symbol(spelled) : standIn(key, spelled);
}

/** A value that may have several words or members gets two, so that a format which splits it differs from one that does not. */
function standIn({ kind }: Key, name: string): string {
  if (/^(constant|path|boolean|integer|float)$/.test(kind)) return symbol(name);
  return [symbol(name), symbol(`more of ${name}`)].join(kind === 'text' ? ' ' : '\n');
}

/** A key of another environment, as that environment resolves it. */
export function foreignText(key: Key, other: Env, ask: Ask): string {
  if (/^(command|commands|variables|mapping)$/.test(key.kind))
    throw new NotModelled(`a reference to the ${key.name} of another environment, inside a text`);
  const value = /^(constant|path)$/.test(key.kind) ? [UNSET] : other.valueOf(key, ask);
  return value[0] === UNSET ? standInOfEnv(key, other, ask) : value.join('\n');
}

/** The members of a key that no section sets. */
export function defaultItems(key: Key, env: Env, ask: Ask): string[] {
  const value = defaultOf(env.scope, key.name);
  if (value === undefined) return [UNSET];
  return Array.isArray(value) ? [] : [new Expander(env, ask).text(String(value))];
}
