import { lstatSync } from 'node:fs';
import { basename, dirname, isAbsolute, relative, resolve } from 'node:path';
import { diagnosticOf, warning } from '../../diagnostics/diagnostic';
import type { Dialect } from '../../dialects/dialect';
import { errorCodeOf } from '../../files/disk-errors';
import { gitRootOf, listFiles } from '../../files/list';
import { readAtMost, statIfAny } from '../../files/read';
import type { Workspace } from '../../files/workspace';
import type { Findings } from '../report';
import type { Checkpoint, Task } from '../task';
import { planEdit } from './file-editor';
import { mentionFinder, type Repository } from './mentions';
import { isUtf16, textFileOf } from './text-file';

const LARGEST_TEXT_FILE = 16 * 1024 * 1024;
/** Without git, the folder may be a home folder or the whole disk. */
const MOST_FILES_WITHOUT_GIT = 50_000;

export interface Migrated {
  ini: string;
  toml: string;
  folder: string;
  /** Whether the TOML is known not to hold ".ini". */
  lacksIniSuffix: boolean;
}

/** Finds, and on request renames, the mentions of migrated files in the repositories that hold them. */
export class ReferenceSearch {
  /** Names of migrated files with a mention that could not be written. */
  readonly stillNeeded = new Set<string>();
  private readonly task: Task;
  private readonly dialect: Dialect;
  private readonly workspace: Workspace;
  private readonly findings: Findings;
  private readonly searched = new Set<string>();

  constructor(task: Task, dialect: Dialect, workspace: Workspace, findings: Findings) {
    this.task = task;
    this.dialect = dialect;
    this.workspace = workspace;
    this.findings = findings;
  }

  async search(migrated: Migrated[], checkpoint: Checkpoint): Promise<void> {
    for (const { ini } of this.findings.files) if (ini !== null) this.searched.add(resolve(ini));
    const inis = new Set(migrated.map(({ ini }) => resolve(ini)));
    for (const [root, members] of groupByRoot(migrated)) {
      const names = new Set(members.map(({ ini }) => basename(ini)));
      const findMentions = mentionFinder(names);
      const everyNameHas = [...names].every((name) => name.includes('.ini')) ? '.ini' : '';
      for (const { toml, lacksIniSuffix } of members)
        if (everyNameHas && lacksIniSuffix) this.searched.add(resolve(toml));
      const files = new Set([...this.filesOf(root), ...members.map(({ toml }) => resolve(toml))]);
      const others = [...files].filter(
        (path) => names.has(basename(path)) && !inis.has(path) && statIfAny(path),
      );
      const repository = { root, migrated: inis, sharedNames: new Set(others.map((path) => basename(path))) };
      for (const path of files) {
        if (this.searched.has(path)) continue;
        this.searched.add(path);
        await checkpoint('Searching for references', this.searched.size);
        const bytes = this.read(path);
        const file =
          bytes && (bytes.includes(everyNameHas) || isUtf16(bytes)) ? textFileOf(bytes) : undefined;
        const mentions = file ? findMentions(file.text) : [];
        if (file && mentions.length > 0) this.handle({ path, ...file, mentions }, repository);
      }
    }
  }

  private handle(
    file: Parameters<typeof planEdit>[0] & { encoding: BufferEncoding },
    repository: Repository,
  ): void {
    const { references, text } = planEdit(file, repository, this.task, this.dialect);
    const shownPath = this.show(file.path);
    const changeable = references.filter(({ status }) => status === 'found');
    if (this.task.updateReferences && changeable.length > 0) {
      try {
        this.workspace.replace(file.path, Buffer.from(text, file.encoding));
        for (const reference of changeable) reference.status = 'updated';
      } catch (thrown) {
        this.findings.diagnostics.push({ file: shownPath, ...diagnosticOf(thrown) });
        for (const { name } of changeable) this.stillNeeded.add(name);
      }
    }
    for (const reference of references) this.findings.references.push({ file: shownPath, ...reference });
  }

  private filesOf(root: string): string[] {
    const most = gitRootOf(root) ? Infinity : MOST_FILES_WITHOUT_GIT;
    const files: string[] = [];
    for (const path of listFiles(root, {
      nested: false,
      onTrouble: (folder, cause) => this.warn(folder, cause),
    })) {
      if (files.push(path) <= most) continue;
      this.warn(root, `this is no git checkout, and only its first ${most} files were searched`);
      break;
    }
    return files.sort();
  }

  /** A link is passed over: what it points to is searched in its own right. */
  private read(path: string): Buffer | undefined {
    try {
      const pending = this.workspace.pending(path);
      if (pending) return pending;
      const entry = lstatSync(path, { throwIfNoEntry: false });
      return entry?.isFile() && entry.size <= LARGEST_TEXT_FILE
        ? readAtMost(path, LARGEST_TEXT_FILE)
        : undefined;
    } catch (thrown) {
      const code = errorCodeOf(thrown);
      if (code === undefined) throw thrown;
      if (code !== 'ENOENT') this.warn(path, `the file cannot be read (${code}), so it was not searched`);
      return undefined;
    }
  }

  private warn(path: string, cause: string): void {
    const diagnostic = warning('search-incomplete', cause, 'Look there yourself for mentions of the INI.');
    this.findings.diagnostics.push({ file: this.show(path), ...diagnostic });
  }

  private show(path: string): string {
    return this.task.paths.some(isAbsolute) ? path : relative('.', path) || '.';
  }
}

/** A file belongs to its git checkout, or else to the folder that it was found in. */
function groupByRoot(migrated: Migrated[]): Map<string, Migrated[]> {
  const gitRoots = new Map<string, string | undefined>();
  const groups = new Map<string, Migrated[]>();
  for (const member of migrated) {
    const folder = dirname(member.ini);
    if (!gitRoots.has(folder)) gitRoots.set(folder, gitRootOf(folder));
    const root = gitRoots.get(folder) ?? resolve(member.folder);
    const group = groups.get(root) ?? [];
    groups.set(root, group);
    group.push(member);
  }
  return groups;
}
