import {
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

export const ROOT = join(__dirname, '..', '..');
export const FIXTURES = join(ROOT, '__fixtures__');

const made = new Set<string>();
afterAll(() => made.forEach(removeFolder));

export type Files = Record<string, string | Buffer>;

/** A scratch folder, which goes when the test file ends. */
export function makeFolder(files: Files = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ini2toml-')));
  made.add(folder);
  writeFiles(folder, files);
  return folder;
}

export function removeFolder(folder: string) {
  rmSync(folder, { recursive: true, force: true });
}

export function writeFiles(folder: string, files: Files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

export function read(...path: string[]): string {
  return readFileSync(join(...path), 'utf8');
}

export function namesIn(folder: string): string[] {
  const names = readdirSync(folder, { recursive: true }) as string[];
  return names
    .filter((name) => !/(^|\/)\.git(\/|$)/.test(name) && !lstatSync(join(folder, name)).isDirectory())
    .sort();
}

/** All that git records of a tree: names, bytes, links and the executable bit. */
export function snapshot(folder: string): Record<string, string> {
  const describeFile = (path: string) => {
    const entry = lstatSync(path);
    if (entry.isSymbolicLink()) return `link to ${readlinkSync(path)}`;
    return (entry.mode & 0o100 ? 'executable: ' : '') + readFileSync(path, 'latin1');
  };
  return Object.fromEntries(namesIn(folder).map((name) => [name, describeFile(join(folder, name))]));
}
