import { isAbsolute } from 'node:path';
import { unlessRefused, warning, type FileDiagnostic } from '../diagnostics/diagnostic';
import { type Dialect, type Group, isConfigOrItsToml, type Repository } from '../dialects/dialect';
import { dialectFor } from '../dialects/registry';
import type { Checkout } from '../files/checkout';
import { Checkouts } from '../files/checkouts';
import { statIfAny, STDIN } from '../files/read';
import { decodeIni } from '../ini/decode';
import { memoize } from '../memoize';
import type { PlanContext } from '../plan/plan';
import { SharedFiles } from '../plan/shared-files';
import type { Findings, NextStep } from './report';
import type { Task } from './task';

/** What the stages of one run share. */
export class Run {
  readonly dialect: Dialect;
  readonly checkouts: Checkouts;
  readonly repository: Repository;
  /** The group of each INI that the run takes. */
  readonly groups = new Map<string, Group>();
  /** The paths to take, and those among them that are folders. */
  readonly paths: string[];
  readonly folders: Set<string>;
  readonly findings: Findings = { files: [], written: [], references: [], diagnostics: [] };
  /** The TOML files among the paths, and in the folders, whose INI is gone. */
  readonly tomlsWithoutIni: string[] = [];
  /** The command to try once an upgrade is done. */
  stepAfterUpgrade: NextStep | undefined;
  readonly planContext: PlanContext;
  readonly sharedFilesOf = memoize((checkout: Checkout) => new SharedFiles(checkout, this.planContext));
  private readonly told = new Set<string>();
  private readonly showsAbsolute: boolean;

  constructor(readonly task: Task) {
    this.dialect = dialectFor(task.dialect, task.tools);
    this.paths = task.paths.length > 0 ? task.paths : [this.dialect.defaultPath];
    this.folders = new Set(this.paths.filter((path) => path !== STDIN && statIfAny(path)?.isDirectory()));
    this.showsAbsolute = task.paths.some(isAbsolute);
    this.checkouts = new Checkouts([...this.folders], task.exclude, (file, cause) => {
      this.tellOnce({
        file,
        ...warning('search-incomplete', cause, 'Look there yourself for configs and their mentions.'),
      });
    });
    this.repository = this.dialect.open(task, this.checkouts);
    this.planContext = {
      ...task,
      groupNoun: this.dialect.groupNoun,
      show: (path) => this.show(path),
      isProved: (ini, toml, output) => this.isProved(ini, toml, output),
      isConfigName: (name) => isConfigOrItsToml(name, this.dialect),
    };
  }

  outputOf(ini: string): string {
    return this.repository.outputOf?.(ini) ?? this.dialect.layout.outputOf(ini);
  }

  /** The text of an INI before any upgrade. */
  readonly readOriginal = (path: string): string =>
    decodeIni(this.checkouts.bytesOf(path), this.task.encoding);

  /** An INI that the run does not take is a group by itself. */
  groupOf(path: string): Group {
    return (
      this.groups.get(path) ??
      (this.repository.findGroups([{ path, isNamed: true, isGone: false }]).groups[0] as Group)
    );
  }

  isProved(ini: string, toml: string, output = this.outputOf(ini)): boolean {
    const read = (): string => this.checkouts.planned.get(ini)?.text ?? this.readOriginal(ini);
    const verdict = unlessRefused(() => this.groupOf(ini).verify(ini, read(), toml, output));
    return verdict?.proof?.differences.length === 0;
  }

  /** An absolute path, as the user would write it. */
  show(path: string): string {
    return this.showsAbsolute || path === STDIN ? path : this.checkouts.relative(path);
  }

  /** Spells a diagnostic's absolute path as the user would write it. */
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
