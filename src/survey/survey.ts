import { basename, dirname, join, resolve } from 'node:path';
import type { Area } from '../files/area';
import { tomlPathOf } from '../files/names';

import { isWithin, type Terrain } from '../files/terrain';
import type { TextFile } from '../files/text-file';
import { escapeRegExp } from '../words';
import { locate, mayReach, type Location } from './locate';
import { foldersBefore, nameFinder, sameNameOnLine, type Naming } from './names';
import { Page } from './page';
import { findPatterns, matches } from './patterns';
import type { Rule, Ruling, Spot } from './rule';
import { rulesWith, UNRECOGNISED, type DialectRules } from './rules';
import { copied } from './rules/copies';
import { commandAt } from './shell';

/** A place that names one of the INI files of a run, and what is to be done about it. */
export interface Mention extends Ruling {
  file: TextFile;
  offset: number;
  name: string;
  line: number;
  column: number;
  sourceLine: string;
  /** Those that it may mean, as absolute paths. */
  inis: string[];
  /** A mention in prose can go stale, but cannot break anything. */
  isProse: boolean;
}

/** What a dialect knows about the files around its configs. */
export interface SurveyRules extends DialectRules {
  /** A pattern, for JavaScript and PCRE, that each file worth reading matches. It covers `ini` as a word. */
  clue: string;
  /** The places where a file may use one of `inis` without naming it. */
  unnamedUses?(page: Page, inis: string[]): (Ruling & { offset: number; inis: string[] })[];
}

const AMBIGUOUS = {
  rule: 'ambiguous',
  reason: 'it may mean another file of this name',
  remedy: 'Rename it by hand if it means the file that is migrated.',
};
const LINK: Ruling = {
  rule: 'link',
  class: 'obstacle',
  reason: 'it is a link to the INI',
  remedy: 'Replace it with a link to the TOML, under a name that ends in .toml.',
};
const MOST_HOPS = 3;

/** Finds and classifies the mentions, in one area, of the INI files at the absolute paths `inis`. */
export class Survey {
  private readonly area: Area;
  private readonly terrain: Terrain;
  private readonly inis: Set<string>;
  private readonly dialect: SurveyRules;
  private readonly rules: Rule[];
  private readonly findNames: (text: string) => Naming[];
  private namesakes: Map<string, string[]> | undefined;

  constructor(area: Area, terrain: Terrain, inis: string[], dialect: SurveyRules) {
    this.area = area;
    this.terrain = terrain;
    this.inis = new Set(inis);
    this.dialect = dialect;
    this.rules = rulesWith(dialect);
    this.findNames = nameFinder(inis.map((path) => basename(path)));
  }

  mentions(): Mention[] {
    const pages = this.files().map((file) => new Page(file, this.area.folder));
    const inPages = pages.flatMap((page) => this.mentionsIn(page).sort((a, b) => a.offset - b.offset));
    return [...inPages, ...this.links()];
  }

  private files(): TextFile[] {
    const { area, terrain } = this;
    const oddNames = [...this.inis].map((path) => basename(path)).filter((name) => !/\bini\b/.test(name));
    // Git matches bytes, which the longest run of ASCII in a name is in any encoding but UTF-16.
    const oddClues = oddNames.map(
      (name) => name.split(/[^ -~]+/).sort((a, b) => b.length - a.length)[0] ?? '',
    );
    const clue = [this.dialect.clue, ...new Set(oddClues.map(escapeRegExp))].join('|');
    const files = area.search(clue).filter(({ path }) => !terrain.planned.has(path));
    const pattern = new RegExp(clue);
    for (const ini of this.inis) {
      const path = tomlPathOf(ini);
      const text = terrain.planned.get(path) ?? '';
      const isHere = terrain.topOf(dirname(path)) === area.folder;
      if (isHere && pattern.test(text)) files.push({ path, text, encoding: 'utf8' });
    }
    return files.sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  private mentionsIn(page: Page): Mention[] {
    const found: Mention[] = [];
    const add = ({ offset, name }: Omit<Naming, 'folders'>, inis: string[], ruling: Ruling): void => {
      const { rule, reason, remedy } = ruling;
      const isProse = page.regionAt(offset).kind === 'prose';
      const place = { file: page.file, offset, name, ...page.placeAt(offset) };
      found.push({ ...place, inis, isProse, rule, class: ruling.class, reason, remedy });
    };
    const namings = this.findNames(page.text);
    const tomls = this.tomlsNamedIn(page, namings);
    const locations = namings.map((naming) => locate(naming, page, this.filesNamed(naming.name)));
    for (const [index, naming] of namings.entries()) {
      const { paths: own, mayBeOutside } = locations[index] as Location;
      if (!own.some((path) => this.inis.has(path))) continue;
      const namesToml = own.some((path) => this.inis.has(path) && tomls.has(tomlPathOf(path)));
      const ruling = this.rule(page, naming, { namesToml, isPattern: false });
      // Both ends of a copy change, or neither.
      const ends = ruling.rule === copied.rule ? sameNameOnLine(namings, index, page.text) : [index];
      const paths = [...new Set(ends.flatMap((end) => locations[end]?.paths ?? []))];
      const inis = paths.filter((path) => this.inis.has(path));
      // The rule for copies has looked at the destination itself.
      const source = ruling.rule === copied.rule ? locations[ends[0] as number] : undefined;
      const isUnsure = inis.length < paths.length || (source?.mayBeOutside ?? mayBeOutside);
      const unsure = page.regionAt(naming.offset).kind === 'prose' ? 'review' : 'obstacle';
      add(naming, inis, ruling.class === 'rename' && isUnsure ? { ...AMBIGUOUS, class: unsure } : ruling);
    }
    for (const pattern of findPatterns(page)) {
      const end = pattern.offset + pattern.name.length;
      if (namings.some(({ offset }) => offset >= pattern.offset && offset < end)) continue;
      // Prose often speaks of INI files as such.
      if (page.regionAt(pattern.offset).kind === 'prose' && !/^\w/.test(pattern.name)) continue;
      const folders = foldersBefore(page.text, pattern.offset);
      const inis = [...this.inis].filter(
        (ini) =>
          matches(pattern, basename(ini)) &&
          (pattern.isBuilt || !matches(pattern, basename(tomlPathOf(ini)))) &&
          mayReach(folders, page, ini),
      );
      if (inis.length > 0)
        add(pattern, inis, this.rule(page, pattern, { namesToml: false, isPattern: true }));
    }
    for (const use of this.dialect.unnamedUses?.(page, [...this.inis]) ?? []) {
      const unnamed = use.inis.filter(
        (ini) => !found.some(({ inis, isProse }) => !isProse && inis.includes(ini)),
      );
      if (unnamed.length > 0) add({ offset: use.offset, name: basename(unnamed[0] as string) }, unnamed, use);
    }
    return found;
  }

  private tomlsNamedIn(page: Page, namings: Naming[]): Set<string> {
    const iniNames = new Map(namings.map(({ name }) => [tomlPathOf(name), name]));
    const tomls = iniNames.size > 0 ? nameFinder(iniNames.keys())(page.text) : [];
    return new Set(
      tomls.flatMap(
        (naming) =>
          locate(naming, page, this.filesNamed(iniNames.get(naming.name) ?? '').map(tomlPathOf)).paths,
      ),
    );
  }

  private rule(page: Page, naming: Naming, facts: Pick<Spot, 'namesToml' | 'isPattern'>, hops = 0): Ruling {
    const { offset } = naming;
    const end = offset + naming.name.length;
    const region = page.regionAt(offset);
    const spot: Spot = {
      ...naming,
      ...facts,
      page,
      end,
      region,
      head: page.head(offset),
      tail: page.tail(end),
      command: region.kind === 'prose' ? undefined : commandAt(page, offset),
      rulingAt: (start, stop) => {
        if (hops >= MOST_HOPS) return UNRECOGNISED;
        const text = page.text.slice(0, start) + naming.name + page.text.slice(stop);
        return this.rule(
          new Page({ ...page.file, text }, page.top),
          { ...naming, offset: start },
          facts,
          hops + 1,
        );
      },
      filesWith: (word) =>
        this.area.search(`\\b${word}\\b`).flatMap(({ path, text }) => (path === page.file.path ? [] : text)),
    };
    return this.rules.find((rule) => rule.applies(spot)) ?? UNRECOGNISED;
  }

  private filesNamed(name: string): string[] {
    if (!this.namesakes) {
      const namesakes = new Map<string, string[]>();
      for (const path of this.inis) namesakes.set(basename(path), []);
      for (const path of this.inis)
        if (isWithin(path, this.area.folder)) namesakes.get(basename(path))?.push(path);
      for (const file of this.area.files) {
        const paths = namesakes.get(file.slice(file.lastIndexOf('/') + 1));
        const path = paths && join(this.area.folder, file);
        if (path && !this.inis.has(path) && this.area.has(file)) paths.push(path);
      }
      this.namesakes = namesakes;
    }
    return this.namesakes.get(name) ?? [];
  }

  private links(): Mention[] {
    return this.area.links.flatMap((link) => {
      const path = join(this.area.folder, link);
      const target = this.terrain.isExcluded(path) ? undefined : this.area.targetOf(link);
      if (target === undefined) return [];
      const ini = this.terrain.absolute(resolve(dirname(path), target));
      const place = { offset: 0, name: basename(ini), line: 1, column: 1, sourceLine: target };
      const file: TextFile = { path, text: target, encoding: 'utf8' };
      return this.inis.has(ini) ? { ...LINK, ...place, file, inis: [ini], isProse: false } : [];
    });
  }
}
