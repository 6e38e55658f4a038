// What the jscodeshift transforms need from the bundle. It is not part of the public API.
import { basename, dirname, relative } from 'node:path';
import { escapeLine } from './cli/escape';
import { showFindings } from './cli/show-findings';
import { plain } from './cli/terminal';
import { tablePathsOf } from './dialects/node/values';
import { loadDialect } from './dialects/registry';
import { tomlPathOf } from './files/paired-paths';
import { readTextIfAny } from './files/read';
import type { TextFile } from './files/text-file';
import { checkPair } from './run/check-pair';
import { Run } from './run/run';
import { runTask } from './run/run-task';
import type { Task } from './run/task';
import { findWriter } from './survey/writers';
import { complete } from './work';

export { dependencyVersion, isKnownBefore } from './files/dependency';
export { gitRootOf } from './files/git';
export { escapeLine, tomlPathOf };

const DEFAULTS: Task = {
  mode: 'migrate',
  paths: [],
  exclude: [],
  dialect: 'pants',
  isDialectGiven: true,
  encoding: undefined,
  json: false,
  exact: false,
  force: false,
  deleteIni: false,
  updateReferences: false,
  upgrade: false,
};

export interface PantsOptions extends Pick<
  Task,
  'encoding' | 'exact' | 'force' | 'upgrade' | 'pantsVersion' | 'knownOptions'
> {
  dry: boolean;
}

export interface TransformResult {
  ok: boolean;
  /** The report, as the command line prints it. */
  message: string;
}

/** Writes the proved TOML beside a Pants config file. Nothing for any other file. */
export function migratePantsFile(
  path: string,
  { dry, ...options }: PantsOptions,
): TransformResult | undefined {
  if (!loadDialect('pants').isConfigName(basename(path))) return undefined;
  // An upgrade takes the overlays with their main file, and jscodeshift would hand each to a worker of its own.
  if (options.upgrade && basename(path) !== loadDialect('pants').defaultPath) return undefined;
  const report = complete(
    runTask({ ...DEFAULTS, ...options, mode: dry ? 'dry-run' : 'migrate', paths: [path] }),
  );
  // jscodeshift hands us the other configs one by one, so they are not reported as left behind.
  const diagnostics = report.diagnostics.filter(({ code, file }) => code !== 'config-left-behind' || !file);
  return {
    ok: report.ok,
    message: showFindings(
      { ...report, diagnostics, next: undefined },
      { paint: plain, verbose: false },
    ).trimEnd(),
  };
}

/** A Node project, as the ini-calls codemod sees it while it works on one source file. */
export class NodeProject {
  private readonly run: Run;
  private readonly root: string;

  constructor(root: string) {
    this.run = new Run({ ...DEFAULTS, mode: 'check', dialect: 'node', paths: [root] });
    this.root = this.run.checkouts.realFolder(root);
  }

  /** The files of the project's checkout that match any of the patterns. */
  search(patterns: string[]): TextFile[] {
    return this.run.checkouts.checkoutOf(this.root).search(patterns);
  }

  /** The sections of an INI, each as the path of its table. */
  tablesOf(ini: string): string[][] {
    return tablePathsOf(readTextIfAny(ini) ?? '');
  }

  /** The reason why a program that reads this INI cannot read the TOML instead, if there is such a reason. */
  obstacleToToml(ini: string): string | undefined {
    const { checkouts } = this.run;
    const path = checkouts.absolute(ini);
    const [name, toml] = [basename(path), basename(tomlPathOf(path))];
    const checkout = checkouts.checkoutOf(dirname(path));
    const inCheckout = checkout.nameOf(path);
    const rules = checkout.ignoreRulesOf([inCheckout]);
    const rule = rules instanceof Map ? rules.get(inCheckout) : undefined;
    if (rule && rule.pattern[0] !== '!')
      return `git ignores ${name}, so other checkouts have their own, and no TOML`;
    const writer = findWriter(checkout, checkouts, path);
    if (writer)
      return `${name} is also written, in ${relative('.', writer.file.path)} on line ${writer.line}`;

    const { status, diagnostics } = checkPair({ ini, toml: tomlPathOf(ini), path, isNamed: true }, this.run);
    const [first] = diagnostics;
    if (first?.code === 'toml-missing') return `${toml} does not exist; make it with ini2toml --dialect node`;
    if (status !== 'passed') return `${toml} does not verify: ${first?.message}`;
    return first && `${name} line ${first.line}: ${first.message}`;
  }
}
