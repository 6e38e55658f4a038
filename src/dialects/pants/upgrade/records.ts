import { readFileSync } from 'node:fs';
import { DEFAULT, GLOBAL } from '../resolve/config';
import { contribNameOf } from '../target/plugins';

interface Successor {
  old: string;
  new: string;
  /** The release of Pants whose code or notes name the successor. */
  statedIn: string;
}

/**
 * The old and new names are spelled `section option`. The section `*` stands for any section, and for the same one in
 * both names.
 */
export interface OptionSuccessor extends Successor {
  /** The new value for each old value, which is given in lower case. */
  values?: Record<string, string>;
  /**
   * A template for the new value. `{text}` stands for the old value, and `{string}` for the old value as a Python
   * string.
   */
  template?: string;
  /** Whether paths become patterns as in .gitignore. */
  anchorsPaths?: true;
  /** Whether Pants states no way to carry the value over. */
  byHand?: true;
  /** How the new option does more than the old one. */
  caveat?: string;
}

/** A default that has changed what is built or run. */
export interface ChangedDefault {
  /** As `section option`, in the newest spelling. */
  option: string;
  /** A pattern for the BUILD symbols that the default affects. */
  usedBy: string;
  /** The words that complete the sentence "It decides …". */
  effect: string;
  /** The old defaults, oldest first, each under the first release that no longer has it. */
  before: Record<string, string>;
  /** The first release that has the oldest of those defaults. Absent if it was the default from the start. */
  since?: string;
  /** Whether the target cannot simply be given the old value. */
  byHand?: true;
}

/** For each release, the names that it was the last to have, with spaces between them. */
type Retired = Record<string, string>;
type NameKind = 'sections' | 'options' | 'backends';

export function readData(name: string): string {
  // The build puts the folder beside the bundles.
  return readFileSync(`${__dirname}/data/${name}`, 'utf8');
}

/** What the history of Pants says about the names that it no longer has. */
export class Records {
  readonly successors = JSON.parse(readData('successors.json')) as {
    sections: Successor[];
    options: OptionSuccessor[];
  };
  readonly changedDefaults = JSON.parse(readData('defaults.json')) as ChangedDefault[];
  private readonly retired = JSON.parse(readData('retired.json')) as Record<NameKind, Retired>;

  /**
   * The successor of a section. This also renames a subsystem that is scoped to a renamed section, such as
   * `cache.compile.zinc`.
   */
  sectionSuccessorOf(section: string): Successor | undefined {
    const padded = `.${section}.`;
    const found = this.successors.sections.find(({ old }) => padded.includes(`.${old}.`));
    if (!found) return undefined;
    const renamed = padded.replace(`.${found.old}.`, `.${found.new}.`).slice(1, -1);
    return { ...found, old: section, new: renamed };
  }

  optionSuccessorOf(section: string, option: string): OptionSuccessor | undefined {
    const named = this.successors.options.filter(({ old }) => old.endsWith(` ${option}`));
    const scope = section === DEFAULT ? GLOBAL : section;
    const own = named.find(({ old }) => old === `${scope} ${option}` || old === `* ${option}`);
    if (own) return { ...own, new: own.new.replace('*', section) };
    // A value under [DEFAULT] served every section, so it follows an option that only one section had.
    return section === DEFAULT && named.length === 1 ? named[0] : undefined;
  }

  hadSection(section: string): boolean {
    const isRetired = lastReleaseWith(
      this.retired.sections,
      (name) => section === name || (name.includes('.') && section.endsWith(`.${name}`)),
    );
    return (
      isRetired !== undefined ||
      this.sectionSuccessorOf(section) !== undefined ||
      this.successors.options.some(({ old }) => old.startsWith(`${section} `))
    );
  }

  /** In any section. */
  hadOption(option: string): boolean {
    return lastReleaseWith(this.retired.options, (name) => name === option) !== undefined;
  }

  hadBackend(backend: string): boolean {
    return lastReleaseWith(this.retired.backends, (name) => name === backend) !== undefined;
  }

  lastReleaseOfContrib(contrib: string): string | undefined {
    return lastReleaseWith(this.retired.backends, (name) => contribNameOf(name) === contrib);
  }
}

function lastReleaseWith(retired: Retired, matches: (name: string) => boolean): string | undefined {
  return Object.keys(retired).find((release) => retired[release]?.split(' ').some(matches));
}
