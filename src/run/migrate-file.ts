import { lstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { explainFailure, refuse, warning } from '../diagnostics/diagnostic';
import type { Dialect, Draft } from '../dialects/dialect';
import { onDisk } from '../files/disk-errors';
import { FOREIGN_CONFIGS } from '../files/foreign-configs';
import { isTomlPath } from '../files/names';
import { readAtMost, readIniBytes, readTextIfAny, statIfAny } from '../files/read';
import type { Workspace } from '../files/workspace';
import { decodeIni } from '../ini/decode';
import { plural } from '../words';
import { commandFor, verifyAgainst } from './check-pair';
import { inFile, type FileReport } from './report';
import type { Task } from './task';

/** Migrates files one by one. A file that fails is left as it was, and does not stop the next. */
export class Migrator {
  /** The outputs in which ".ini" does not occur, which the search for references need not read back. */
  readonly withoutIniSuffix = new Set<string>();
  private readonly task: Task;
  private readonly dialect: Dialect;
  private readonly workspace: Workspace;
  /** For each output so far, the INI that it is for. */
  private readonly claims = new Map<string, string>();

  constructor(task: Task, dialect: Dialect, workspace: Workspace) {
    this.task = task;
    this.dialect = dialect;
    this.workspace = workspace;
  }

  migrate(ini: string, toml: string): FileReport {
    const prints = this.task.mode === 'stdout';
    const report: FileReport = {
      ini,
      toml: prints ? null : toml,
      status: 'error',
      iniDeleted: false,
      diagnostics: [],
    };
    let subject = ini;
    try {
      if (isTomlPath(ini)) refuse('no-input', 'this is the TOML already', 'Name the INI, or add --check.');
      const stats = prints ? undefined : onDisk('read', () => statSync(ini));
      if (stats && !stats.isFile()) {
        refuse('no-input', 'this is not a regular file, so no TOML can go beside it', 'Add --stdout.');
      }
      const bytes = readIniBytes(ini);
      const text = decodeIni(bytes, this.task.encoding);
      this.warnIfForeign(report, ini);
      const draft = this.dialect.migrate(text, this.task.exact);
      for (const diagnostic of draft.diagnostics) report.diagnostics.push(inFile(report, diagnostic));
      this.advise(report, ini, draft);
      if (!stats) return { ...report, status: 'printed', proof: draft.proof, output: draft.toml };

      subject = toml;
      if (this.claimOutput(ini, toml)) return { ...report, ...this.settleExisting(ini, text, toml, draft) };
      if (!draft.toml.includes('.ini')) this.withoutIniSuffix.add(toml);
      this.workspace.create(toml, Buffer.from(draft.toml), { path: ini, stats, bytes, lines: draft.lines });
      return { ...report, status: 'written', proof: draft.proof };
    } catch (thrown) {
      report.diagnostics.push(inFile(report, explainFailure(thrown), subject));
      return report;
    }
  }

  private warnIfForeign(report: FileReport, ini: string): void {
    const layout = FOREIGN_CONFIGS.get(basename(ini));
    if (!layout) return;
    const message = `this file's tool wants its own TOML layout, and will not read this one: ${layout}`;
    report.diagnostics.push(
      inFile(report, warning('foreign-config', message, 'Keep the INI for that tool.')),
    );
  }

  private advise(report: FileReport, ini: string, draft: Draft): void {
    const siblingPath = (name: string): string => join(dirname(ini), name);
    const readSibling = (name: string): string | undefined => readTextIfAny(siblingPath(name));
    for (const { diagnostic, sibling, needsIni } of this.dialect.advise({
      name: basename(ini),
      draft,
      readSibling,
    })) {
      report.diagnostics.push({ file: sibling ? siblingPath(sibling) : ini, ...diagnostic });
      if (needsIni && this.task.deleteIni && !this.task.force) {
        const message =
          'the build still needs this INI, so --delete-ini is refused and nothing is written for it';
        refuse(diagnostic.code, message, 'Mend that first, leave out --delete-ini, or add --force.');
      }
    }
  }

  /** Whether the TOML exists already. Refuses one that is not this INI's to write. */
  private claimOutput(ini: string, toml: string): boolean {
    const entry = onDisk('write', () => lstatSync(toml, { throwIfNoEntry: false }));
    if (entry && !statIfAny(toml)?.isFile()) {
      const what = entry.isDirectory()
        ? 'a folder'
        : entry.isSymbolicLink()
          ? 'a link to no file'
          : 'a special file';
      refuse('output-conflict', `${what} is where the TOML would go`, 'Move it out of the way.');
    }
    const target = entry?.isSymbolicLink() ? realpathSync(toml) : resolve(toml);
    if (!isTomlPath(target)) {
      refuse(
        'output-conflict',
        `this is a link to ${basename(target)}, which is no TOML file`,
        'Remove the link.',
      );
    }
    const owner = this.claims.get(target);
    // Checkouts may share both files through links.
    if (owner !== undefined && realpathSync(owner) !== realpathSync(ini)) {
      refuse('output-conflict', `both ${owner} and ${ini} would be written here`, 'Rename one of them.');
    }
    this.claims.set(target, ini);
    return entry !== undefined;
  }

  private settleExisting(ini: string, iniText: string, toml: string, draft: Draft): Partial<FileReport> {
    const content = Buffer.from(draft.toml);
    if (onDisk('read', () => readAtMost(toml, content.length))?.equals(content)) {
      return { status: 'unchanged', proof: draft.proof };
    }
    if (this.task.force) {
      this.workspace.replace(toml, content);
      return { status: 'written', proof: draft.proof };
    }
    const { proof } = verifyAgainst(iniText, toml, this.task, this.dialect);
    if (proof?.differences.length === 0) return { status: 'unchanged', proof };
    const trouble = proof
      ? `differs from ${basename(ini)} in ${plural(proof.differences.length, 'option')}`
      : 'cannot be read reliably';
    refuse(
      'toml-differs',
      `this file exists already, and ${trouble}`,
      `See how: ${commandFor(ini, this.task, '--check')}\nOr replace it: ${commandFor(ini, this.task, '--force')}`,
    );
  }
}
