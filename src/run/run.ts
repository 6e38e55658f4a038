import { isAbsolute } from 'node:path';
import { unlessRefused, warning, type FileDiagnostic } from '../diagnostics/diagnostic';
import type { Dialect, Project } from '../dialects/dialect';
import { loadDialect } from '../dialects/registry';
import { Checkouts } from '../files/checkouts';
import { readIniBytes, statIfAny, STDIN } from '../files/read';
import { decodeIni } from '../ini/decode';
import { memoize } from '../memoize';
import type { PlanContext } from '../plan/plan';
import type { Findings } from './report';
import type { Task } from './task';

/** What the stages of one run share. */
export class Run {
  readonly task: Task;
  readonly dialect: Dialect;
  readonly checkouts: Checkouts;
  readonly project: Project;
  /** The paths to take, and those among them that are folders. */
  readonly paths: string[];
  readonly folders: Set<string>;
  readonly findings: Findings = { files: [], references: [], diagnostics: [] };
  readonly planContext: PlanContext;
  /** Each INI is read once, since a pipe gives its bytes only once. */
  readonly bytesOf = memoize(readIniBytes);
  private readonly showsAbsolute: boolean;

  constructor(task: Task) {
    this.task = task;
    this.dialect = loadDialect(task.dialect);
    this.paths = task.paths.length > 0 ? task.paths : [this.dialect.defaultPath];
    this.folders = new Set(this.paths.filter((path) => path !== STDIN && statIfAny(path)?.isDirectory()));
    this.showsAbsolute = task.paths.some(isAbsolute);
    this.checkouts = new Checkouts([...this.folders], task.exclude, (file, cause) => {
      this.tell({
        file,
        ...warning('search-incomplete', cause, 'Look there yourself for configs and their mentions.'),
      });
    });
    this.project = this.dialect.project(task, this.checkouts);
    this.planContext = {
      ...task,
      show: (path) => this.show(path),
      isProved: (ini, toml) => this.isProved(ini, toml),
    };
  }

  /** The text of an INI as the run migrates it. */
  readIni(path: string): string {
    return this.checkouts.planned.get(path) ?? decodeIni(readIniBytes(path), this.task.encoding);
  }

  isProved(ini: string, toml: string): boolean {
    return (
      unlessRefused(() => this.project.configAt(ini).verify(this.readIni(ini), toml))?.proof?.differences
        .length === 0
    );
  }

  /** An absolute path, as the user would write it. */
  show(path: string): string {
    return this.showsAbsolute || path === STDIN ? path : this.checkouts.relative(path);
  }

  /** Takes a diagnostic whose file, if it has one, is absolute. */
  shown(diagnostic: FileDiagnostic): FileDiagnostic {
    return diagnostic.file === undefined ? diagnostic : { ...diagnostic, file: this.show(diagnostic.file) };
  }

  tellOnce(diagnostic: FileDiagnostic): void {
    if (!this.findings.diagnostics.some(({ message }) => message === diagnostic.message))
      this.tell(diagnostic);
  }

  tell(diagnostic: FileDiagnostic): void {
    this.findings.diagnostics.push(this.shown(diagnostic));
  }
}
