import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { installPackages } from './install';

/** Each release that `requires` can state, and the last ones for Python 3.7 (68.0) and 3.8 (75.3). */
export const OLD_RELEASES = ['61.2.0', '62.0.0', '62.6.0', '67.8.0', '68.0.0', '75.3.0', '77.0.1'];
export const NEWEST_RELEASE = '84.2.1';
export const NEWEST_WITH_SCM = `${NEWEST_RELEASE}+scm`;

export interface PackageFolder {
  folder: string;
  /** The texts of setup.cfg, setup.py and pyproject.toml, for those that the package has. */
  files: Record<string, string>;
}

/** What a release of setuptools makes of each package. read_packages.py gives the form of an answer. */
export function readPackages(release: string, packages: PackageFolder[]): unknown[] {
  if (packages.length === 0) return [];
  const requirements =
    release === NEWEST_WITH_SCM
      ? [`setuptools==${NEWEST_RELEASE}`, 'setuptools-scm~=10.3']
      : [`setuptools==${release}`];
  // The oldest releases do not run on Python 3.12.
  const python = join(installPackages(`setuptools-${release}`, requirements, '3.11'), 'python');
  const output = execFileSync(python, ['-I', '-B', '-X', 'utf8', join(__dirname, 'read_packages.py')], {
    input: JSON.stringify(packages),
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  const answers = output.match(/.+/g) ?? [];
  if (answers.length !== packages.length)
    throw new Error(`setuptools ${release} answered for ${answers.length} of ${packages.length} packages`);
  return answers.map((line): unknown => JSON.parse(line));
}
