import { readFileSync } from 'node:fs';
import type { OptionType } from '../resolve/meaning';
import { contribNameOf } from '../target/plugins';

interface Successor {
  old: string;
  new: string;
  /** The release whose code or notes name it. */
  statedIn: string;
}

/** Its names are spelled `section option`. */
export interface OptionSuccessor extends Successor {
  /** What the new option takes. */
  type: OptionType;
  /** Whether the old option took one item of what is now a list. */
  wasOneItem?: true;
}

/** Names with spaces between them, by the last release that had them. */
type Retired = Record<string, string>;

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
  private readonly retired = JSON.parse(readData('retired.json')) as Record<
    'sections' | 'options' | 'backends',
    Retired
  >;

  /** Also for a subsystem that is scoped to a renamed section, such as `cache.compile.zinc`. */
  sectionSuccessorOf(section: string): Successor | undefined {
    const padded = `.${section}.`;
    const found = this.successors.sections.find(({ old }) => padded.includes(`.${old}.`));
    return (
      found && {
        ...found,
        old: section,
        new: padded.replace(`.${found.old}.`, `.${found.new}.`).slice(1, -1),
      }
    );
  }

  optionSuccessorOf(section: string, option: string): OptionSuccessor | undefined {
    return this.successors.options.find(({ old }) => old === `${section} ${option}`);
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
