// What the jscodeshift transforms need from the bundle. It is not part of the public API.
import { basename } from 'node:path';
import { escapeLine } from './cli/escape';
import { showDiagnostic } from './cli/show-diagnostic';
import { showOutcome } from './cli/show-summary';
import { plain } from './cli/terminal';
import { isError } from './diagnostics/diagnostic';
import { loadDialect } from './dialects/registry';
import { diskWorkspace } from './files/disk';
import { tomlPathOf } from './files/names';
import type { Workspace } from './files/workspace';
import { checkPair } from './run/check-pair';
import { Migrator } from './run/migrate-file';
import type { Task } from './run/task';

export { gitRootOf, listFiles } from './files/list';
export { escapeLine, tomlPathOf };

const DEFAULTS: Task = {
  mode: 'migrate',
  paths: [],
  dialect: 'pants',
  encoding: undefined,
  json: false,
  exact: false,
  force: false,
  deleteIni: false,
  updateReferences: false,
};

const NO_CHANGES: Workspace = { pending: () => undefined, create() {}, replace() {}, remove() {} };

export interface PantsOptions extends Pick<Task, 'encoding' | 'exact' | 'force'> {
  dry: boolean;
}

export interface Outcome {
  ok: boolean;
  /** As the command line prints them. */
  messages: string[];
}

/** Writes the proved TOML beside a Pants config file. Nothing for any other file. */
export function migratePantsFile(path: string, options: PantsOptions): Outcome | undefined {
  const dialect = loadDialect('pants');
  if (!dialect.isConfigName(basename(path))) return undefined;
  const workspace = options.dry ? NO_CHANGES : diskWorkspace(false);
  const report = new Migrator({ ...DEFAULTS, ...options }, dialect, workspace).migrate(
    path,
    tomlPathOf(path),
  );
  const messages = report.diagnostics.map((diagnostic) => showDiagnostic(diagnostic, plain).trimEnd());
  const ok = !report.diagnostics.some(isError);
  return { ok, messages: ok ? [...messages, showOutcome(report, options.dry)] : messages };
}

/** Why a Node program that reads this INI cannot read its TOML instead, if it cannot. */
export function obstacleToToml(ini: string): string | undefined {
  const toml = tomlPathOf(ini);
  const input = { ini, toml, folder: '.' };
  const { status, diagnostics } = checkPair(
    input,
    { ...DEFAULTS, mode: 'check', dialect: 'node' },
    loadDialect('node'),
  );
  const [first] = diagnostics;
  if (!first && status === 'passed') return undefined;
  if (first?.code === 'toml-missing') {
    return `${basename(toml)} does not exist; make it with ini2toml --dialect node`;
  }
  return `${basename(toml)} does not verify: ${first?.message}`;
}
