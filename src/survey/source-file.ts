import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Place } from '../diagnostics/diagnostic';
import { Source } from '../diagnostics/source';
import { foldersUpTo, nameFrom } from '../files/paths';
import type { TextFile } from '../files/text-file';
import { memoize } from '../memoize';
import { kindOf, type FileKind } from './file-kinds';
import { regionAt, regionsOf, type Region } from './regions';
import { scalarFinder, type YamlScalar } from './yaml';

const DOCKERFILE_NAME = /^(Docker|Container)file|\.[Dd]ockerfile$/;

/**
 * How many characters a rule may look to either side of a mention. The limit keeps a minified file from taking
 * long.
 */
export const LOOKAROUND = 2000;
const NEARBY = 200;
const LONGEST_QUOTE = 400;

/** A file that is being surveyed. */
export class SourceFile {
  readonly text: string;
  readonly name: string;
  /** The paths that a relative path may mean here: from this file's folder, and from each folder above it. */
  readonly pathsOf = memoize((path: string) =>
    foldersUpTo(dirname(this.file.path), this.top).map((base) => join(base, path)),
  );
  /** One file often names the same path many times, and each look at the disk takes time. */
  readonly exists = memoize((path: string) => existsSync(path));
  private readonly source: Source;
  private readonly answers = new Map<string, boolean>();
  private knownKind: FileKind | undefined;
  private findScalar: ReturnType<typeof scalarFinder> | undefined;
  private regions: Region[] | undefined;

  constructor(
    readonly file: TextFile,
    /** The top folder of the checkout that the file is in. */
    readonly top: string,
  ) {
    this.text = file.text;
    this.name = basename(file.path);
    this.source = new Source(file.text, 'ini', 'any');
  }

  get kind(): FileKind {
    return (this.knownKind ??= kindOf(nameFrom(this.top, this.file.path), this.text));
  }

  get isDockerfile(): boolean {
    return DOCKERFILE_NAME.test(this.name);
  }

  /** For a YAML file: the scalar that holds an offset. */
  scalarAt(offset: number): YamlScalar | undefined {
    return this.kind === 'yaml' ? (this.findScalar ??= scalarFinder(this.text))(offset) : undefined;
  }

  regionAt(offset: number): Region {
    return regionAt((this.regions ??= regionsOf(this.text, this.kind)), offset);
  }

  /** The answer is cached, because a file may have many mentions that each ask the same about one region. */
  regionMatches(region: Region, pattern: RegExp): boolean {
    const key = `${region.start} ${pattern.source}`;
    if (!this.answers.has(key))
      this.answers.set(key, pattern.test(this.text.slice(region.start, region.end)));
    return this.answers.get(key) === true;
  }

  /** The matches of a global pattern that are outside all prose. */
  inCode(pattern: RegExp): RegExpExecArray[] {
    return [...this.text.matchAll(pattern)].filter(({ index }) => this.regionAt(index).kind !== 'prose');
  }

  before(offset: number): string {
    return this.text.slice(Math.max(offset - LOOKAROUND, 0), offset);
  }

  after(offset: number): string {
    return this.text.slice(offset, offset + LOOKAROUND);
  }

  /** The text near an offset: a few lines to either side. */
  around(offset: number): string {
    return this.text.slice(Math.max(offset - NEARBY, 0), offset + NEARBY);
  }

  /** The part of its line before an offset. */
  head(offset: number): string {
    const before = this.before(offset);
    return before.slice(before.lastIndexOf('\n') + 1);
  }

  /** The part of its line from an offset on. */
  tail(offset: number): string {
    return /^.*/.exec(this.after(offset))?.[0] ?? '';
  }

  placeAt(offset: number): Required<Omit<Place, 'format'>> {
    const { line = 0, column = 0, sourceLine = '' } = this.source.placeAt(offset, LONGEST_QUOTE);
    return { line, column, sourceLine };
  }
}
