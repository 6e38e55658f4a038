import type { OptionType } from '../resolve/meaning';

export interface Entry {
  type: OptionType;
  /** Whether the scopes below its own have it too. */
  isHandedDown: boolean;
  /** Whether only its own scope may name it. */
  isPassive: boolean;
}

export const GLOBAL = 'GLOBAL';

export const TYPES_BY_CODE: Record<string, OptionType> = {
  s: 'text',
  b: 'boolean',
  i: 'integer',
  f: 'float',
  l: 'strings',
  m: 'list',
  d: 'dict',
};

/** A scope, and each that Pants 1 nests it in, up to `GLOBAL`. */
export function ancestryOf(scope: string): string[] {
  const scopes = [scope];
  for (let dot = scope.lastIndexOf('.'); dot > 0; dot = scope.lastIndexOf('.', dot - 1))
    scopes.push(scope.slice(0, dot));
  return scope === GLOBAL ? scopes : [...scopes, GLOBAL];
}

/**
 * The scopes and options of one Pants. Each line is a scope and then its words: `name:t` for an option, with a
 * code from `TYPES_BY_CODE`, in capitals if it is handed down, and `!` if it is passive; `>scope` for the scope
 * that has replaced it; `.a.b` for a scope below it that has no line. A line is read when first asked for.
 */
export class Catalogue {
  readonly name: string;
  private readonly nests: boolean;
  private readonly text: string;
  private readonly options = new Map<string, Map<string, Entry>>();

  constructor(name: string, lines: string[], nests: boolean) {
    this.name = name;
    this.nests = nests;
    this.text = `\n${lines.join(' \n')} \n`;
  }

  hasScope(scope: string): boolean {
    if (this.lineOf(scope) !== undefined) return true;
    const dot = scope.indexOf('.');
    if (!this.nests || dot <= 0 || /\s/.test(scope)) return false;
    const [top, below] = [this.lineOf(scope.slice(0, dot)) ?? '', scope.slice(dot)];
    return top.includes(` ${below} `) || top.includes(` ${below}.`) || this.text.includes(`\n${scope}.`);
  }

  /** The scopes that an option of `scope` takes its value from, nearest first. The last one defines it. */
  find(scope: string, name: string): { entry: Entry; scopes: string[] } | undefined {
    const scopes = this.scopesAround(scope);
    for (const [depth, home] of scopes.entries()) {
      const entry = this.own(home).get(name);
      if (entry)
        return depth === 0 || entry.isHandedDown ? { entry, scopes: scopes.slice(0, depth + 1) } : undefined;
    }
    return undefined;
  }

  /** Whether a section may set an option. Pants 1 lets it name those of the scopes around it, even to no effect. */
  allows(scope: string, name: string): boolean {
    return this.scopesAround(scope).some((home) => {
      const entry = this.own(home).get(name);
      return entry && (home === scope || !entry.isPassive || entry.isHandedDown);
    });
  }

  namesIn(scope: string): string[] {
    return this.scopesAround(scope).flatMap((home) => [...this.own(home).keys()]);
  }

  /** The types that a name has, in any scope. */
  typesNamed(name: string): OptionType[] {
    const word = ` ${name}:`;
    const types: OptionType[] = [];
    for (
      let at = /\s/.test(name) ? -1 : this.text.indexOf(word);
      at >= 0;
      at = this.text.indexOf(word, at + 1)
    ) {
      types.push(TYPES_BY_CODE[this.text.charAt(at + word.length).toLowerCase()] as OptionType);
    }
    return types;
  }

  successorOf(scope: string): string | undefined {
    return / >(\S+)/.exec(this.lineOf(scope) ?? '')?.[1];
  }

  scopes(): string[] {
    return this.text
      .trim()
      .split('\n')
      .flatMap((line) => {
        const [scope = '', ...words] = line.split(' ');
        return [scope, ...words.filter((word) => word[0] === '.').map((below) => scope + below)];
      });
  }

  private scopesAround(scope: string): string[] {
    return this.nests ? ancestryOf(scope) : [scope];
  }

  private own(scope: string): Map<string, Entry> {
    let options = this.options.get(scope);
    if (!options) {
      options = new Map();
      for (const word of this.lineOf(scope)?.split(' ') ?? []) {
        const colon = word.indexOf(':');
        if (colon < 0) continue;
        const code = word.charAt(colon + 1);
        const type = TYPES_BY_CODE[code.toLowerCase()] as OptionType;
        options.set(word.slice(0, colon), { type, isHandedDown: code < 'a', isPassive: word.endsWith('!') });
      }
      this.options.set(scope, options);
    }
    return options;
  }

  private lineOf(scope: string): string | undefined {
    const start = scope.includes(' ') ? -1 : this.text.indexOf(`\n${scope} `);
    return start < 0
      ? undefined
      : this.text.slice(start + scope.length + 1, this.text.indexOf('\n', start + 1));
  }
}
