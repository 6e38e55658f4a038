import { isAbsolute } from 'node:path';
import { warning, type FileDiagnostic } from '../diagnostics/diagnostic';
import type { Dialect, Project } from '../dialects/dialect';
import { loadDialect } from '../dialects/registry';
import { STDIN, statIfAny } from '../files/read';
import { Terrain } from '../files/terrain';
import type { Findings } from './report';
import type { Task } from './task';

/** What the stages of one run share. */
export class Run {
  readonly task: Task;
  readonly dialect: Dialect;
  readonly terrain: Terrain;
  readonly project: Project;
  /** The paths to take, and those among them that are folders. */
  readonly paths: string[];
  readonly folders: Set<string>;
  readonly findings: Findings = { files: [], references: [], diagnostics: [] };
  private readonly showsAbsolute: boolean;

  constructor(task: Task) {
    this.task = task;
    this.dialect = loadDialect(task.dialect);
    this.paths = task.paths.length > 0 ? task.paths : [this.dialect.defaultPath];
    this.folders = new Set(this.paths.filter((path) => path !== STDIN && statIfAny(path)?.isDirectory()));
    this.showsAbsolute = task.paths.some(isAbsolute);
    this.terrain = new Terrain([...this.folders], task.exclude, (file, cause) => {
      this.tell({
        file,
        ...warning('search-incomplete', cause, 'Look there yourself for configs and their mentions.'),
      });
    });
    this.project = this.dialect.project(task, this.terrain);
  }

  /** An absolute path, as the user would write it. */
  show(path: string): string {
    return this.showsAbsolute ? path : this.terrain.relative(path);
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
