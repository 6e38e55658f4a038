import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unlessThrown } from '../unless-thrown';
import { foldersUpTo } from './paths';
import { isBefore } from '../versions';
import { parseJson } from './read';

type Json = Record<string, Record<string, unknown> | undefined>;

const FIELDS = ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies'];

/**
 * The release of an npm package that a program in `folder` uses: the installed or locked release, or else the lowest
 * that package.json allows. Empty if package.json gives no number, and absent if it does not list the package.
 */
export function dependencyVersion(folder: string, name: string): string | undefined {
  for (const home of foldersUpTo(folder)) {
    const manifest = readJson(join(home, 'package.json'));
    const range = FIELDS.map((field) => manifest[field]?.[name]).find((it) => typeof it === 'string');
    if (range === undefined) continue;
    const lock = readJson(join(home, 'package-lock.json'));
    const copies = [
      readJson(join(home, 'node_modules', name, 'package.json')),
      lock.packages?.[`node_modules/${name}`],
      lock.dependencies?.[name],
    ];
    const exact = copies
      .map((copy) => (copy as Json | undefined)?.version as unknown)
      .find((it) => typeof it === 'string');
    return /^[\^~=v ]*(\d+(\.\d+){0,2})/.exec(exact ?? range)?.[1] ?? '';
  }
  return undefined;
}

/** False where the version is not known. */
export function isKnownBefore(version: string, other: string): boolean {
  return version !== '' && isBefore(version, other);
}

function readJson(path: string): Json {
  return unlessThrown(() => parseJson(readFileSync(path, 'utf8')) as Json | null) ?? {};
}
