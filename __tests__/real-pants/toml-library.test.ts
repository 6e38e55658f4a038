import { execFileSync } from 'node:child_process';
import { installPants } from '../../scripts/pants/install';
import { checkAcceptedToml, checkWrittenToml } from '../support/toml-properties';

describe.each([
  ['1.26.0', '0.10.0'],
  ['1.30.4', '0.10.1'],
] as const)('the library of Pants %s, toml %s', (version, library) => {
  let sitePackages: string;
  beforeAll(async () => {
    const script = 'import os, toml; print(toml.__version__); print(os.path.dirname(toml.__path__[0]))';
    const [found, folder] = execFileSync(await installPants(version), ['-c', script], {
      encoding: 'utf8',
    }).split('\n');
    expect(found).toBe(library);
    sitePackages = folder;
  });

  test('reads what we write as tomllib does', () => checkWrittenToml(undefined, sitePackages));
  test('reads what the check accepts as tomllib does', () => checkAcceptedToml(library, sitePackages));
});
