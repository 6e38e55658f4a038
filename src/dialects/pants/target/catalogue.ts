import type { OptionType } from '../resolve/meaning';

export interface Entry {
  type: OptionType;
  /** Whether the scopes below its own have it too. */
  isHandedDown: boolean;
  /** Whether only its own scope may name it. */
  isPassive: boolean;
}

export const GLOBAL = 'GLOBAL';

const TYPES_BY_CODE: Record<string, OptionType> = {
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

/** The dotted ones among some scopes, and every scope that holds one of those. */
export function nestedScopes(scopes: Iterable<string>): Set<string> {
  const nested = new Set<string>();
  for (const scope of scopes)
    if (scope.includes('.')) for (const outer of ancestryOf(scope)) nested.add(outer);
  return nested;
}

/** A way to the types that a name has, in any scope of any of some catalogues. They share most of their lines. */
export function typeFinder(catalogues: Catalogue[]): (name: string) => OptionType[] {
  const text = [...new Set(catalogues.flatMap(({ lines }) => [...lines.values()]))].join('\n');
  return (name) => {
    const word = ` ${name}:`;
    const types: OptionType[] = [];
    for (let at = /\s/.test(name) ? -1 : text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
      types.push(TYPES_BY_CODE[text.charAt(at + word.length).toLowerCase()] as OptionType);
    }
    return types;
  };
}

/**
 * The scopes and options of one Pants. Each line is a scope and then its words: `name:t` for an option, with a
 * code from `TYPES_BY_CODE`, in capitals if it is handed down, and `!` if it is passive; `>scope` for the scope
 * that has replaced it; `.a.b` for a scope below it that has no line.
 */
export class Catalogue {
  readonly name: string;
  private readonly nests: boolean;
  /** By their scopes. */
  readonly lines = new Map<string, string>();
  private readonly text: string;
  private readonly known = new Map<string, boolean>();

  constructor(name: string, text: string, nests: boolean) {
    this.name = name;
    this.nests = nests;
    this.text = text;
    for (const line of text.split('\n')) {
      const space = line.indexOf(' ');
      if (line) this.lines.set(space < 0 ? line : line.slice(0, space), line);
    }
  }

  hasScope(scope: string): boolean {
    let isKnown = this.known.get(scope);
    if (isKnown === undefined)
      this.known.set(scope, (isKnown = this.lines.has(scope) || this.hasInnerScope(scope)));
    return isKnown;
  }

  /** An option of the first of `scopes`, and the place among them of the one that defines it or hands it down. */
  find(scopes: string[], name: string): { type: OptionType; depth: number } | undefined {
    for (let depth = 0; depth < scopes.length; depth++) {
      const entry = this.own(scopes[depth] as string, name);
      if (entry) return depth === 0 || entry.isHandedDown ? { type: entry.type, depth } : undefined;
    }
    return undefined;
  }

  /** Whether a section may set an option. Pants 1 lets it name those of the scopes around it, even to no effect. */
  allows(scope: string, name: string): boolean {
    if (this.own(scope, name)) return true;
    return this.scopesAround(scope).some((home) => {
      const entry = this.own(home, name);
      return entry && (!entry.isPassive || entry.isHandedDown);
    });
  }

  namesIn(scope: string): string[] {
    return this.scopesAround(scope).flatMap((home) => this.lines.get(home)?.match(/[^ ]+(?=:)/g) ?? []);
  }

  successorOf(scope: string): string | undefined {
    return / >(\S+)/.exec(this.lines.get(scope) ?? '')?.[1];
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

  private own(scope: string, name: string): Entry | undefined {
    const line = this.lines.get(scope);
    const at = line === undefined || name.includes(' ') ? -1 : line.indexOf(` ${name}:`);
    if (line === undefined || at < 0) return undefined;
    const code = line.charAt(at + name.length + 2);
    const type = TYPES_BY_CODE[code.toLowerCase()] as OptionType;
    return { type, isHandedDown: code < 'a', isPassive: line[at + name.length + 3] === '!' };
  }

  /** One without a line: it is named on that of its top-level scope, or it leads to one that is known. */
  private hasInnerScope(scope: string): boolean {
    const dot = scope.indexOf('.');
    const top = this.nests && dot > 0 && !/\s/.test(scope) ? this.lines.get(scope.slice(0, dot)) : undefined;
    const below = scope.slice(dot);
    return (
      top !== undefined &&
      (top.includes(` ${below} `) ||
        top.endsWith(` ${below}`) ||
        top.includes(` ${below}.`) ||
        this.text.includes(`\n${scope}.`))
    );
  }
}
