import { basename, dirname, join, resolve } from 'node:path';
import type { Checkout } from '../files/checkout';
import type { Checkouts } from '../files/checkouts';
import { PathIndex } from '../files/path-index';
import { isWithin } from '../files/paths';
import type { TextFile } from '../files/text-file';
import { groupBy } from '../groups';
import { memoize } from '../memoize';
import { escapeRegExp } from '../words';
import { type FileReference, foldersBefore, nameFinder, sameNameOnLine } from './file-references';
import { filesAround, locate, type Location, reachedBy } from './locate';
import type { Mention } from './mention';
import { type FilePattern, findPatterns, patternMatches } from './patterns';
import type { Classification, MentionContext, MentionRule } from './rule';
import { type DialectRules, FILE_STAYS, rulesWith, UNRECOGNISED } from './rules';
import { copied } from './rules/copies';
import { commandAt } from './shell';
import { SourceFile } from './source-file';

/** What a dialect knows about the files around its configs. */
export interface SurveyRules extends DialectRules {
  /** Patterns for JavaScript and PCRE. Each file worth reading matches one of them. They must match `ini` as a word. */
  searchPatterns: string[];
  /** The TOML that takes an INI's place, as a path or as a name. */
  outputOf(ini: string): string;
  /** Whether that TOML holds other things too, so that naming it says nothing about the INI. */
  sharesOutput?: true;
  /** Whether a pattern without a folder matches only in its own project, and not in the projects beside that. */
  keepsPatternsInProject?: true;
  /** Whether an INI only loses some sections, and is not deleted. */
  stays?(ini: string): boolean;
  /** Whether a mention needs no report, because it moves into the TOML with its line. */
  skips?(context: MentionContext): boolean;
  /**
   * Whether a file of this name is an INI with a TOML of its own, which a rename must not make differ from it. Absent
   * where the TOML is shared.
   */
  isPairedName?(name: string): boolean;
  /** Adjusts the renames in one file to each other. */
  reconcile?(mentions: Mention[], source: SourceFile): Mention[];
  /** The places where a file may use one of `inis` without naming it. */
  unnamedUses?(source: SourceFile, inis: string[]): (Classification & { offset: number; inis: string[] })[];
}

type Name = Pick<FileReference, 'offset' | 'name'>;

const AMBIGUOUS = {
  rule: 'ambiguous',
  reason: 'it may mean another file of this name',
  remedy: 'Rename it by hand if it means the file that is migrated.',
};
const LINK: Classification = {
  rule: 'link',
  class: 'obstacle',
  reason: 'it is a link to the INI',
  remedy: 'Replace it with a link to the TOML, under a name that ends in .toml.',
};
const MOST_HOPS = 3;

/** Finds and classifies the mentions, in one checkout, of the INI files at the absolute paths `inis`. */
export class Survey {
  private readonly inis: Set<string>;
  private readonly searchPatterns: string[];
  private readonly anyPattern: RegExp;
  private readonly rules: MentionRule[];
  private readonly findNames: (text: string) => FileReference[];

  private readonly inisByName: Map<string, PathIndex>;
  private namesakes: Map<string, string[]> | undefined;
  private readonly filesNamed = memoize((name: string) => new PathIndex(this.pathsNamed(name)));
  private readonly tomlsOfFilesNamed = memoize(
    (name: string) => new PathIndex(this.pathsNamed(name).map(this.dialect.outputOf)),
  );
  /** The paths of the files that hold a word and match a pattern. Many mentions ask about the same two. */
  private readonly filesMatching = memoize((word: string) => {
    // The files that have the word are among those found already, if the survey searches for it too.
    const patterns = this.anyPattern.test(word) ? this.searchPatterns : [`\\b${word}\\b`];
    const files = this.checkout.search(patterns).filter(({ text }) => text.includes(word));
    return memoize((source: string) => {
      const pattern = new RegExp(source);
      return files.flatMap(({ path, text }) => (pattern.test(text) ? path : []));
    });
  });

  constructor(
    private readonly checkout: Checkout,
    private readonly checkouts: Checkouts,
    private readonly iniList: string[],
    private readonly dialect: SurveyRules,
  ) {
    this.inis = new Set(iniList);
    this.inisByName = new Map(
      [...groupBy(iniList, (path) => basename(path))].map(([name, paths]) => [name, new PathIndex(paths)]),
    );
    this.rules = rulesWith(dialect);
    const names = iniList.map((path) => basename(path));
    this.findNames = nameFinder(names);
    this.searchPatterns = patternsCovering(names, dialect.searchPatterns);
    this.anyPattern = new RegExp(this.searchPatterns.join('|'));
  }

  mentions(): Mention[] {
    const sources = this.files().map((file) => new SourceFile(file, this.checkout.folder));
    const inFiles = sources.flatMap((source) => this.mentionsIn(source).sort((a, b) => a.offset - b.offset));
    return [...inFiles, ...this.links()];
  }

  private files(): TextFile[] {
    const { checkout, checkouts, searchPatterns } = this;
    const files = checkout.search(searchPatterns).filter(({ path }) => !checkouts.planned.has(path));
    for (const [path, file] of checkouts.planned) {
      const isHere = checkouts.topOf(dirname(path)) === checkout.folder;
      if (isHere && this.anyPattern.test(file.text)) files.push(file);
    }
    return files.sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  private mentionsIn(source: SourceFile): Mention[] {
    const found: Mention[] = [];
    const oldLines = this.checkouts.planned.get(source.file.path)?.oldLines;
    const add = ({ offset, name }: Name, inis: string[], classification: Classification): void => {
      const place = source.placeAt(offset);
      // In a TOML that the run extends, a mention on a new line is reported where it is today, in its INI.
      const line = oldLines ? oldLines[place.line - 1] : place.line;
      if (!line) return;
      const isProse = source.regionAt(offset).kind === 'prose';
      const named = { file: source.file, offset, name, newName: this.dialect.outputOf(name) };
      found.push({ ...classification, ...place, ...named, line, inis, isProse });
    };
    const references = this.findNames(source.text);
    const tomls = this.tomlsNamedIn(source, this.dialect.sharesOutput ? [] : references);
    const locations = references.map((reference) =>
      locate(reference, source, this.filesNamed(reference.name)),
    );
    for (const [index, reference] of references.entries()) {
      const { paths: own, mayBeOutside } = locations[index] as Location;
      const ownInis = own.filter((path) => this.inis.has(path));
      if (ownInis.length === 0) continue;
      const namesToml = ownInis.some((path) => tomls.has(this.dialect.outputOf(path)));
      const context = this.contextOf(source, reference, { namesToml, isPattern: false, inis: ownInis });
      if (this.dialect.skips?.(context)) continue;
      const classification = this.classify(context);
      // The source and the destination of a copy are renamed together, or not at all.
      const isCopied = classification.rule === copied.rule;
      const ends = isCopied ? sameNameOnLine(references, index, source.text) : [index];
      const paths = [...new Set(ends.flatMap((end) => locations[end]?.paths ?? []))];
      const inis = paths.filter((path) => this.inis.has(path));
      // The rule for copies has looked at the destination itself.
      const origin = isCopied ? locations[ends[0] as number] : undefined;
      const isUnsure = inis.length < paths.length || (origin?.mayBeOutside ?? mayBeOutside);
      const ambiguous: Classification = {
        ...AMBIGUOUS,
        class: context.region.kind === 'prose' ? 'review' : 'obstacle',
      };
      add(reference, inis, classification.class === 'rename' && isUnsure ? ambiguous : classification);
    }
    let next = 0;
    for (const pattern of findPatterns(source)) {
      // Both lists are in the order of the file. A pattern that holds a whole name has been dealt with above.
      while ((references[next]?.offset ?? Infinity) < pattern.offset) next++;
      if ((references[next]?.offset ?? Infinity) < pattern.offset + pattern.name.length) continue;
      // In prose, `*.ini` usually means INI files in general.
      if (source.regionAt(pattern.offset).kind === 'prose' && !/^\w/.test(pattern.name)) continue;
      const inis = this.inisMatching(pattern, source);
      const context = this.contextOf(source, pattern, { namesToml: false, isPattern: true, inis });
      if (inis.length > 0 && !this.dialect.skips?.(context)) add(pattern, inis, this.classify(context));
    }
    for (const use of this.dialect.unnamedUses?.(source, this.iniList) ?? []) {
      const unnamed = use.inis.filter(
        (ini) => !found.some(({ inis, isProse }) => !isProse && inis.includes(ini)),
      );
      if (unnamed.length > 0) add({ offset: use.offset, name: basename(unnamed[0] as string) }, unnamed, use);
    }
    return this.dialect.reconcile?.(found, source) ?? found;
  }

  /** The INI files that a pattern matches, while it would not match their TOML. */
  private inisMatching(pattern: FilePattern, source: SourceFile): string[] {
    const folders = foldersBefore(source.text, pattern.offset);
    const staysNear = this.dialect.keepsPatternsInProject && folders === '' && source.kind !== 'build';
    return [...this.inisByName].flatMap(([name, inis]) => {
      const matches =
        patternMatches(pattern, name) &&
        (pattern.isBuilt || !patternMatches(pattern, this.dialect.outputOf(name)));
      if (!matches) return [];
      return staysNear ? filesAround(source, name, inis) : reachedBy(folders, source, name, inis);
    });
  }

  private tomlsNamedIn(source: SourceFile, references: FileReference[]): Set<string> {
    const iniNames = new Map(references.map(({ name }) => [this.dialect.outputOf(name), name]));
    const named = [...iniNames.keys()].filter((name) => source.text.includes(name));
    const tomls = named.length > 0 ? nameFinder(named)(source.text) : [];
    return new Set(
      tomls.flatMap(
        (reference) =>
          locate(reference, source, this.tomlsOfFilesNamed(iniNames.get(reference.name) ?? '')).paths,
      ),
    );
  }

  private classify(context: MentionContext): Classification {
    return this.rules.find((rule) => rule.applies(context)) ?? UNRECOGNISED;
  }

  private contextOf(
    source: SourceFile,
    reference: FileReference,
    facts: Pick<MentionContext, 'namesToml' | 'isPattern' | 'inis'>,
    hops = 0,
  ): MentionContext {
    const { offset } = reference;
    const end = offset + reference.name.length;
    const region = source.regionAt(offset);
    // Finding the command may mean parsing YAML, so it is done only for the rules that ask.
    const commandHere = memoize((at: number) =>
      region.kind === 'prose' ? undefined : commandAt(source, at),
    );
    return {
      ...reference,
      ...facts,
      source,
      end,
      region,
      head: source.head(offset),
      tail: source.tail(end),
      get command() {
        return commandHere(offset);
      },
      classifyAt: (start, stop) => {
        if (hops >= MOST_HOPS) return UNRECOGNISED;
        const text = source.text.slice(0, start) + reference.name + source.text.slice(stop);
        const moved = new SourceFile({ ...source.file, text }, source.top);
        return this.classify(this.contextOf(moved, { ...reference, offset: start }, facts, hops + 1));
      },
      isInOtherFile: (word, pattern) =>
        this.filesMatching(word)(pattern.source).some((path) => path !== source.file.path),
    };
  }

  private pathsNamed(name: string): string[] {
    if (!this.namesakes) {
      const namesakes = new Map([...this.inisByName.keys()].map((it): [string, string[]] => [it, []]));
      for (const path of this.inis)
        if (isWithin(path, this.checkout.folder)) namesakes.get(basename(path))?.push(path);
      for (const file of this.checkout.files) {
        const paths = namesakes.get(file.slice(file.lastIndexOf('/') + 1));
        const path = paths && join(this.checkout.folder, file);
        if (path && !this.inis.has(path) && this.checkout.has(file)) paths.push(path);
      }
      this.namesakes = namesakes;
    }
    return this.namesakes.get(name) ?? [];
  }

  private links(): Mention[] {
    return this.checkout.links.flatMap((link) => {
      const path = join(this.checkout.folder, link);
      const target = this.checkouts.isExcluded(path) ? undefined : this.checkout.targetOf(link);
      if (target === undefined) return [];
      const ini = this.checkouts.absolute(resolve(dirname(path), target));
      const place = { offset: 0, name: basename(ini), newName: '', line: 1, column: 1, sourceLine: target };
      const file: TextFile = { path, text: target, encoding: 'utf8' };
      return this.inis.has(ini)
        ? { ...(this.dialect.stays?.(ini) ? FILE_STAYS : LINK), ...place, file, inis: [ini], isProse: false }
        : [];
    });
  }
}

/**
 * Git reads each file once for each pattern, so all the names that `patterns` would miss are joined into one more
 * pattern.
 */
function patternsCovering(names: string[], patterns: string[]): string[] {
  const covered = new RegExp(patterns.join('|'));
  const missed = names
    .filter((name) => !covered.test(name))
    .map((name) => escapeRegExp(longestAsciiRun(name)));
  return missed.length > 0 ? [...patterns, [...new Set(missed)].join('|')] : patterns;
}

/** Git searches bytes, and this part of a name has the same bytes in every encoding but UTF-16. */
function longestAsciiRun(name: string): string {
  return name.split(/[^ -~]+/).sort((a, b) => b.length - a.length)[0] ?? '';
}
