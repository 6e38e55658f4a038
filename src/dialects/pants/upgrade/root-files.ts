import { dirname, join, posix, sep } from 'node:path';
import { Checkout } from '../../../files/checkout';
import { Checkouts } from '../../../files/checkouts';
import type { TextFile } from '../../../files/text-file';
import { LAUNCHER, MAIN_INI, MAIN_TOML } from '../file-names';
import { SEARCH_PATTERNS } from '../repository/handed';

const BUILD_FILE = /(^|\/)BUILD(\.[\w-]+)?$/;

/** The files of a build root, without those of the build roots inside it. */
export class RootFiles {
  private readonly checkout: Checkout;
  private readonly prefix: string;
  private readonly inner: Set<string>;
  /** The files' names, as the checkout lists them. */
  private readonly names: string[];

  constructor(
    readonly folder: string,
    checkouts: Checkouts,
  ) {
    this.checkout = checkouts.checkoutOf(folder);
    this.prefix = folder === this.checkout.folder ? '' : `${this.checkout.nameOf(folder)}/`;
    const below = this.checkout.filesIn(folder);
    const launchers = new Set(
      below
        .filter((name) => name.endsWith(`/${LAUNCHER}`) || name.endsWith('/BUILD_ROOT'))
        .map((name) => posix.dirname(name)),
    );
    const mains = below.filter((name) => name.endsWith(`/${MAIN_INI}`) || name.endsWith(`/${MAIN_TOML}`));
    const hasBuildFile = (inner: string): boolean =>
      this.checkout.filesIn(join(this.checkout.folder, inner)).some((name) => BUILD_FILE.test(name));
    const inner = mains
      .map((name) => `${posix.dirname(name)}/`)
      .filter((it) => it !== this.prefix && (launchers.has(it.slice(0, -1)) || hasBuildFile(it)));
    this.inner = new Set(inner);
    this.names = inner.length > 0 ? below.filter((name) => this.holdsName(name)) : below;
  }

  isListed(path: string): boolean {
    return this.checkout.filesIn(dirname(path)).includes(this.checkout.nameOf(path));
  }

  buildFiles(): TextFile[] {
    return this.read(this.names.filter((name) => name.includes('BUILD') && BUILD_FILE.test(name)));
  }

  /** The files that use `--config-override` or its variable: those of the root, and those right in `otherFolders`. */
  overridingScripts(otherFolders: string[]): TextFile[] {
    const below = (folder: string): TextFile[] => this.checkout.searchIn(folder, SEARCH_PATTERNS);
    const files = new Set([
      ...below(this.folder).filter(({ path }) => this.holdsName(this.checkout.nameOf(path))),
      ...[...new Set(otherFolders)].flatMap((folder) =>
        below(folder).filter(({ path }) => dirname(path) === folder),
      ),
    ]);
    return [...files]
      .filter(({ text }) => /config.override/i.test(text))
      .sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  /** The `register.py` of a backend package. */
  registerOf(backend: string): string | undefined {
    const name = this.registerNameOf(backend);
    return name && join(this.checkout.folder, name);
  }

  /** All the Python of a backend package, as one text. */
  sourceOf(backend: string): string | undefined {
    const register = this.registerNameOf(backend);
    if (register === undefined) return undefined;
    const folder = register.slice(0, -'register.py'.length);
    return this.read(this.names.filter((name) => name.startsWith(folder) && name.endsWith('.py')))
      .map(({ text }) => text)
      .join('\n');
  }

  private registerNameOf(backend: string): string | undefined {
    const path = `${backend.replaceAll('.', '/')}/register.py`;
    return this.names.find((name) => name === path || name.endsWith(`/${path}`));
  }

  private holdsName(name: string): boolean {
    const folders = [...name.matchAll(/\//g)].map(({ index }) => name.slice(0, index + 1));
    return name.startsWith(this.prefix) && !folders.some((folder) => this.inner.has(folder));
  }

  private read(names: string[]): TextFile[] {
    return names.flatMap((name) => this.checkout.read(`${this.checkout.folder}${sep}${name}`) ?? []);
  }
}
