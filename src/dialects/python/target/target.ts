import { compareVersions, isBefore } from '../../../versions';
import type { Release } from '../tools/release';
import { allowsOnlyBefore, floorOf } from './constraints';
import type { PythonVersion } from './pythons';
import type { Requirement } from './requirements';

/** A `python_requires` below this is often a leftover, so the Pythons that CI runs count instead. */
const OLDEST_TRUSTED_FLOOR = '3.6';
const PYTHON_MARKER = /^\s*python_(?:full_)?version\s*(<=?|>=?|==)\s*\\?["']([\d.]+)/;

/** The cause that keeps a project on an old release: a line that pins it, or a Python that can install no newer one. */
export type Restriction = { pin: Requirement } | { python: PythonVersion };

/** The oldest Python, tools and plugins that a project runs with, by its pins and its CI. */
export class Target {
  /** Absent where no file tells. */
  readonly oldestPython: PythonVersion | undefined;
  private readonly requirements: Requirement[];

  constructor(requirements: Requirement[], declared: PythonVersion | undefined, tested: PythonVersion[]) {
    const [oldestTested] = tested
      .filter(({ version }) => !isBefore(version, declared?.version ?? '0'))
      .sort((a, b) => compareVersions(a.version, b.version));
    const isTrusted = declared && !isBefore(declared.version, OLDEST_TRUSTED_FLOOR);
    this.oldestPython = isTrusted ? declared : (oldestTested ?? declared);
    this.requirements = requirements.filter((it) => !this.isForDroppedPython(it));
  }

  requirementsOf(packageName: string): Requirement[] {
    return this.requirements.filter(({ name }) => name === packageName);
  }

  /** The causes that keep the project before a release. Empty if the project runs that release or a later one. */
  restrictionsBefore({ packageName, version, needsPython }: Release): Restriction[] {
    const requirements = this.requirementsOf(packageName);
    const pins = requirements.filter(({ constraint }) => allowsOnlyBefore(constraint, version));
    if (pins.length > 0) return pins.map((pin) => ({ pin }));
    const python = this.oldestPython;
    const demandsIt = ({ constraint, marker, form }: Requirement): boolean =>
      form !== 'hook' && marker === '' && !isBefore(floorOf(constraint) ?? '0', version);
    const isTooOld = python && needsPython && isBefore(python.version, needsPython);
    return isTooOld && !requirements.some(demandsIt) ? [{ python }] : [];
  }

  isPinnedBefore(release: Release): boolean {
    return this.restrictionsBefore(release).some((restriction) => 'pin' in restriction);
  }

  /** Whether a requirement may be installed on a Python before some version. */
  mayRunBefore(python: string, requirement?: Requirement): boolean {
    const [, operator = '', version = '0'] = PYTHON_MARKER.exec(requirement?.marker ?? '') ?? [];
    const isForNewer = /^[>=]/.test(operator) && !isBefore(version, python);
    return !isForNewer && isBefore(this.oldestPython?.version ?? '0', python);
  }

  private isForDroppedPython({ marker }: Requirement): boolean {
    const [, operator, version = ''] = PYTHON_MARKER.exec(marker) ?? [];
    if (!this.oldestPython || !operator || operator[0] === '>' || /\bor\b/.test(marker)) return false;
    return compareVersions(version, this.oldestPython.version) < (operator === '<' ? 1 : 0);
  }
}
