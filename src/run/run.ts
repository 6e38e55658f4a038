import { isAbsolute } from 'node:path';
import { unlessRefused, warning, type FileDiagnostic } from '../diagnostics/diagnostic';
import { type Dialect, isConfigOrItsToml, type Project } from '../dialects/dialect';
import { loadDialect } from '../dialects/registry';
import type { Checkout } from '../files/checkout';
import { Checkouts } from '../files/checkouts';
import { statIfAny, STDIN } from '../files/read';
import { decodeIni } from '../ini/decode';
import { memoize } from '../memoize';
import type { PlanContext } from '../plan/plan';
import { SharedFiles } from '../plan/shared-files';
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
  /** The TOML files among the paths, and in the folders, whose INI is gone. */
  readonly tomlsWithoutIni: string[] = [];
  readonly planContext: PlanContext;
  readonly sharedFilesOf = memoize((checkout: Checkout) => new SharedFiles(checkout, this.planContext));
  private readonly told = new Set<string>();
  private readonly showsAbsolute: boolean;

  constructor(task: Task) {
    this.task = task;
    this.dialect = loadDialect(task.dialect);
    this.paths = task.paths.length > 0 ? task.paths : [this.dialect.defaultPath];
    this.folders = new Set(this.paths.filter((path) => path !== STDIN && statIfAny(path)?.isDirectory()));
    this.showsAbsolute = task.paths.some(isAbsolute);
    this.checkouts = new Checkouts([...this.folders], task.exclude, (file, cause) => {
      this.tellOnce({
        file,
        ...warning('search-incomplete', cause, 'Look there yourself for configs and their mentions.'),
      });
    });
    this.project = this.dialect.project(task, this.checkouts);
    this.planContext = {
      ...task,
      show: (path) => this.show(path),
      isProved: (ini, toml) => this.isProved(ini, toml),
      isConfigName: (name) => isConfigOrItsToml(name, this.dialect),
    };
  }

  /** The text of an INI as the run migrates it. */
  readIni(path: string): string {
    return (
      this.checkouts.planned.get(path)?.text ?? decodeIni(this.checkouts.bytesOf(path), this.task.encoding)
    );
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
    const key = `${diagnostic.file} ${diagnostic.message}`;
    if (!this.told.has(key)) this.tell(diagnostic);
    this.told.add(key);
  }

  tell(diagnostic: FileDiagnostic): void {
    this.findings.diagnostics.push(this.shown(diagnostic));
  }
}
