// Expands the substitutions in a text, for one case. A value that only the user's machine knows becomes a placeholder.
import { assertShallow } from './budget';
import type { Env, Referred, Variable } from './env';
import type { CaseTest } from './env-group';
import { NotModelled, ToxError } from './failures';
import { defaultOf, type Key, keyOf } from './keys';
import { requirementWords } from './requirements';
import {
  joinArguments,
  parseReferenced,
  parseTemplate,
  type Substitution,
  type Template,
} from './substitutions';

const [START, END] = ['\ud800', '\ud801'];
/** tox sets these in every environment, so they do not come from the user's machine. */
const SET_BY_TOX = /^(PYTHONHASHSEED|PYTHONIOENCODING|PIP_DISABLE_PIP_VERSION_CHECK)$/;

/** Makes a one-word placeholder for an unknown value. Lone surrogates delimit it, since no file can hold them. */
export function placeholder(name: string): string {
  return START + name.replace(/[^\w/@.]/g, (char) => `%${char.charCodeAt(0)}%`) + END;
}

export function showPlaceholders(text: string): string {
  return text.replace(
    /\ud800(.*?)\ud801/g,
    (_, name: string) =>
      `{${name.replace(/%(\d+)%/g, (__, code: string) => String.fromCharCode(Number(code)))}}`,
  );
}

export function hasPlaceholder(text: string): boolean {
  return text.includes(START);
}

/** Whether a text holds the value of a variable that only the user's machine knows. */
export function hasVariablePlaceholder(text: string): boolean {
  return text.includes(placeholder('env:').slice(0, -1));
}

/** The placeholder for a key that no section sets, and whose default the model does not know. */
export const UNSET = placeholder('default');

/** Sample positional arguments. The second contains a space, so that a difference in quoting shows up. */
export const POSARGS = [placeholder('posarg'), `${placeholder('posarg with')} ${placeholder('a space')}`];

export function placeholdersForGlob(pattern: string): string[] {
  return ['a', 'another'].map((which) => placeholder(`${which} match of ${pattern}`));
}

/** A part of an expanded text: either literal text, or the value of one substitution. */
export interface Piece {
  text: string;
  /** Set only for a substitution: the text that tox inserts if it stands between quotes in an INI command. */
  quoted?: string;
  /** True for a value from outside the config. Its leading `-` does not tell tox to ignore a failure. */
  isData?: true;
  /** For a reference: the pieces of the text that it refers to. */
  inner?: Piece[];
}

export function textOf(pieces: Piece[]): string {
  return pieces.reduce((all, { text }) => all + text, '');
}

export class Expander {
  /** The variables whose entries in `set_env` are being expanded. */
  private readonly inProgress: string[] = [];
  private depth = 0;

  constructor(
    readonly env: Env,
    readonly holds: CaseTest,
    /** True while an INI command is expanded, since tox quotes a reference to `deps` differently there. */
    private isInCommand = false,
  ) {}

  text(raw: string): string {
    return textOf(this.pieces(parseTemplate(raw)));
  }

  pieces(template: Template): Piece[] {
    const pieces: Piece[] = [];
    for (const part of template)
      if (typeof part === 'string') pieces.push({ text: part });
      else for (const piece of this.substitute(part)) pieces.push(piece);
    for (const { text } of pieces) this.env.group.logic.budget.spendOnText(text);
    return pieces;
  }

  isFactTrue(fact: string): boolean {
    return this.holds(this.env.group.logic.fact(fact));
  }

  /** Looks a variable up in `set_env`, and then on the machine. Returns undefined if it is not set. */
  variable(name: string): string | undefined {
    if (name === '') throw new ToxError('{env} names no variable');
    if (this.inProgress.includes(name) && this.inProgress.at(-1) !== name)
      throw new ToxError('variables refer to each other');
    const own = this.inProgress.includes(name) ? undefined : this.ownVariable(name);
    if (own !== undefined) return own;
    if (this.env.scope === 'env' && SET_BY_TOX.test(name)) return placeholder(`tox's ${name}`);
    if (this.isFactTrue(`$${name} has a value`)) return placeholder(`env:${name}`);
    return this.isFactTrue(`$${name} is empty`) ? '' : undefined;
  }

  /** Expands a `set_env` entry. In `PATH = {env:PATH}:bin`, the inner `PATH` is the machine's variable. */
  entryValue({ name = '', value }: Variable): string {
    assertShallow(this.inProgress.push(name));
    const text = this.outsideCommand(() => this.text(value));
    this.inProgress.pop();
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
      if (!this.holds(entry.when)) continue;
      if (entry.name !== undefined)
        return entry.marker && !this.isFactTrue(entry.marker) ? undefined : this.entryValue(entry);
      if (this.isFactTrue(`a file sets $${name}`)) return placeholder(`env:${name} from a file`);
    }
    return undefined;
  }

  private substitute({ args }: Substitution): Piece[] {
    const argument = (index: number): string => textOf(this.pieces(args[index] ?? []));
    const from = (index: number): Piece[] => this.pieces(joinArguments(args.slice(index)));
    const value = (text: string, quoted = text): Piece[] => [{ text, quoted, isData: true }];
    switch (argument(0)) {
      case '/':
        return [{ text: placeholder('/') }];
      case 'env': {
        const text = this.variable(argument(1));
        return text === undefined ? from(2) : value(text);
      }
      case 'tty':
        return this.pieces(args[this.isFactTrue('tox runs on a terminal') ? 1 : 2] ?? []);
      case 'posargs':
        return this.hasPosargs() ? value(`${POSARGS[0]} '${POSARGS[1]}'`, POSARGS.join(' ')) : from(1);
      case 'glob':
        return this.hasMatches(argument(1)) ? value(placeholdersForGlob(argument(1)).join(' ')) : from(2);
      case 'factor':
        throw new NotModelled('{factor:…}');
    }
    const text = textOf(from(0));
    return text === ':' && args.length === 2 ? [{ text: placeholder(':') }] : this.reference(text);
  }

  hasPosargs(): boolean {
    return this.isFactTrue('there are positional arguments');
  }

  hasMatches(pattern: string): boolean {
    return this.isFactTrue(`${showPlaceholders(pattern)} matches files`);
  }

  private reference(text: string): Piece[] {
    const referred = this.env.config.resolve(text, this.env, this.holds);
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
    const inner = this.pieces(parseReferenced(referred.raw));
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

/** Resolves a key such as `{env_dir}` to a placeholder. That is enough, as the key itself is compared separately. */
export function keyAsText(
  name: string,
  env: Env,
  holds: CaseTest,
  first: 'core' | 'env',
): string | undefined {
  const scopes =
    env.scope === 'env' ? ([first, first === 'core' ? 'env' : 'core'] as const) : (['core'] as const);
  for (const scope of scopes) {
    const key = keyOf(scope, name);
    if (key)
      return scope === 'core' ? placeholdersForKey(key, key.name) : placeholdersForEnvKey(key, env, holds);
  }
  return undefined;
}

function placeholdersForEnvKey(key: Key, env: Env, holds: CaseTest): string {
  const isAlsoCore = keyOf('core', key.name) !== undefined;
  const name = `${isAlsoCore ? 'env.' : ''}${key.name}${env.name === undefined ? '' : `@${env.name}`}`;
  if (key.name !== 'base_python') return placeholdersForKey(key, name);
  // Comparing base_python treats py312 and python3.12 as equal, but `{base_python}` exposes the exact spelling.
  const specs = env.valueOf(key, holds);
  const fallback = specs[0] === UNSET ? env.valueOf({ ...key, name: 'default_base_python' }, holds) : [];
  const spelled = [...specs, ...fallback].every((it) => it === UNSET)
    ? name
    : `${name} as ${[...specs, ...fallback].join()}`;
  return specs.length === 1 ? placeholder(spelled) : placeholdersForKey(key, spelled);
}

/** A key that may hold several words gets two placeholders, so that a difference in splitting shows up. */
function placeholdersForKey({ kind }: Key, name: string): string {
  if (/^(constant|path|boolean|integer|float)$/.test(kind)) return placeholder(name);
  return [placeholder(name), placeholder(`more of ${name}`)].join(kind === 'text' ? ' ' : '\n');
}

/** Returns the text of a key as another environment resolves it. */
export function textInOtherEnv(key: Key, other: Env, holds: CaseTest): string {
  if (/^(command|commands|variables|mapping)$/.test(key.kind))
    throw new NotModelled(`a reference to the ${key.name} of another environment, inside a text`);
  const value = /^(constant|path)$/.test(key.kind) ? [UNSET] : other.valueOf(key, holds);
  return value[0] === UNSET ? placeholdersForEnvKey(key, other, holds) : value.join('\n');
}

/** Returns the default items of a key, for use where no section sets the key. */
export function defaultItems(key: Key, env: Env, holds: CaseTest): string[] {
  const value = defaultOf(env.scope, key.name);
  if (value === undefined) return [UNSET];
  return Array.isArray(value) ? [] : [new Expander(env, holds).text(String(value))];
}
