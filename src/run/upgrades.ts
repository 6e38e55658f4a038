import { dirname } from 'node:path';
import { error, isError, note, type FileDiagnostic } from '../diagnostics/diagnostic';
import { upgraderOf } from '../dialects/dialect';
import { atOldLine, type OldLines, type Upgrade } from '../dialects/upgrader';
import { statIfAny } from '../files/read';
import type { Migration } from '../plan/plan';
import { quoteWord } from '../shell-words';
import type { Input } from './inputs';
import type { FileReport } from './report';
import { Run } from './run';

/** The upgrades of one run, which are made in memory before any file is migrated. */
export class Upgrades {
  /** The inputs that the command names, and the other config files of their build roots. */
  readonly inputs: Input[];
  private readonly all: Upgrade[];
  private readonly byIni: Map<string, Upgrade>;
  private readonly run: Run;

  constructor(named: Input[], run: Run) {
    const { task, checkouts } = run;
    this.run = run;
    const upgrader = task.upgrade ? upgraderOf(run.dialect) : undefined;
    const typed = new Set(named.map(({ path }) => path));
    // A pipe can be read only under --stdout. In other modes it gets its error when it is migrated.
    const paths = upgrader
      ? [...typed].filter((path) => task.mode === 'stdout' || statIfAny(path)?.isFile())
      : [];
    this.all = upgrader?.upgradeRoots(paths, task, checkouts, run.readOriginal) ?? [];
    const tomls = run.tomlsWithoutIni.filter(
      (path) => !checkouts.isExcluded(path) && !checkouts.templateOf(path),
    );
    const stuck = upgrader?.errorsWithoutIni(tomls, task, checkouts) ?? [];
    if (stuck.length > 0)
      run.findings.diagnostics = run.findings.diagnostics.filter(({ code }) => code !== 'already-migrated');
    for (const diagnostic of stuck) run.tell(diagnostic);
    this.byIni = new Map(this.all.flatMap((upgrade) => upgrade.inis.map((ini) => [ini, upgrade])));
    const others =
      task.mode === 'stdout' ? [] : this.all.flatMap(({ inis }) => inis).filter((path) => !typed.has(path));
    this.inputs = [
      ...named,
      ...others.map((path) => ({
        ini: run.show(path),
        toml: run.show(run.dialect.layout.outputOf(path)),
        path,
        isNamed: false,
      })),
    ];
  }

  /** The migration, with the files that the upgrade of its build root changes. */
  attachTo(migration: Migration): Migration {
    const upgrade = this.byIni.get(migration.path);
    if (!upgrade) return migration;
    const oldLines = upgrade.oldLines.get(migration.path) ?? [];
    const lines = migration.origin.lines?.map(({ text, from }) => ({
      text,
      from: oldLines[(from ?? 0) - 1],
    }));
    return { ...migration, origin: { ...migration.origin, lines }, rewrites: [...upgrade.rewrites.values()] };
  }

  /** A build root is upgraded as a whole, so one refusal in it refuses all its files. */
  refuseTogether(migrations: Migration[]): Migration[] {
    const byPath = new Map(migrations.map((it) => [it.path, it]));
    for (const upgrade of this.all) {
      const failed = upgrade.inis.find((path) => !byPath.has(path) || byPath.get(path)?.refusal);
      const isBlocked = upgrade.blockers.length > 0 && !this.run.task.force;
      if (!isBlocked && failed === undefined) continue;
      const [cause, hint] = isBlocked
        ? [
            'the upgrade would leave a Pants that does not start',
            'Clear each error, or add --force to upgrade all the rest.',
          ]
        : [
            `${this.run.show(failed as string)} cannot be migrated`,
            'Mend that file, or leave it out with --exclude.',
          ];
      const refusal = error('upgrade-blocked', `nothing is changed for this build, since ${cause}`, hint);
      for (const migration of upgrade.inis.flatMap((path) => byPath.get(path) ?? [])) {
        if (!migration.refusal)
          byPath.set(migration.path, { ...migration, refusal: { file: migration.ini, ...refusal } });
      }
    }
    return [...byPath.values()];
  }

  /** Adds the upgrades' changes to the findings, and maps every line number back to the files as they were. */
  report(reports: Map<string, FileReport>): void {
    const { findings, task } = this.run;
    if (!task.upgrade) return;
    const show = (path: string): string => reports.get(path)?.ini ?? this.run.show(path);
    const shown = <Item extends { file?: string }>(item: Item): Item =>
      item.file === undefined ? item : { ...item, file: show(item.file) };
    const oldLines = new Map<string, OldLines>();
    for (const [path, lines] of this.all.flatMap((it) => [...it.oldLines]))
      oldLines.set(show(path), lines).set(this.run.show(path), lines);
    const relocated = <Item extends { file?: string; line?: number }>(item: Item): Item => {
      const lines = oldLines.get(item.file ?? '');
      return lines ? atOldLine(item, lines) : item;
    };
    for (const report of findings.files) report.diagnostics = report.diagnostics.map(relocated);
    findings.references = findings.references.map(relocated);

    findings.upgrades = [];
    for (const upgrade of this.all) {
      const own = upgrade.inis.flatMap((path) => reports.get(path) ?? []);
      const isDone = own.every(({ status }) => status !== 'error');
      const severity = task.force || task.mode === 'stdout' ? 'warning' : 'error';
      for (const blocker of upgrade.blockers) findings.diagnostics.push({ ...shown(blocker), severity });
      const isShown = ({ file = '' }: { file?: string }): boolean =>
        task.mode !== 'stdout' || reports.has(file);
      const changes = upgrade.changes.filter(isShown).map(shown);
      const isChanged = changes.length > 0;
      for (const it of isChanged ? upgrade.diagnostics.filter(isShown) : [])
        findings.diagnostics.push(shown(it));
      if (!isDone) {
        for (const report of own) report.diagnostics = causesIn(report.diagnostics);
        continue;
      }
      const { from, to } = upgrade;
      findings.upgrades.push({ root: show(upgrade.root), from, to, changes });
      if (isChanged && task.mode !== 'stdout') findings.diagnostics.push(this.nextStep(upgrade));
    }
  }

  private nextStep({ root, from, to, command, inis, furthest }: Upgrade): FileDiagnostic {
    const folder = this.run.show(inis.includes(root) ? dirname(root) : root);
    const message = `no proof covers ${from === to ? 'these changes' : `the way to Pants ${to}, on which more defaults have changed`}, so run your builds and tests`;
    const further = furthest
      ? `To go on to ${furthest}, the last before Pants 2, start from the INI with --pants-version ${furthest}.\n`
      : '';
    const step = {
      text: `${further}Run your builds and tests, starting with:`,
      command: `${folder === '.' ? '' : `cd ${quoteWord(folder)} && `}${command}`,
    };
    this.run.stepAfterUpgrade ??= step;
    return note('next-step', message, `${step.text} ${step.command}`);
  }
}

/** Keeps only the diagnostics that say why a file was refused. The others are about a text that was never written. */
function causesIn(diagnostics: FileDiagnostic[]): FileDiagnostic[] {
  const isBlocked = diagnostics.some(({ code }) => code === 'upgrade-blocked');
  return diagnostics.filter((it) => {
    // An old launcher has an error of its own, and one refusal of the whole build is enough.
    if (it.code === 'old-launcher' || (isBlocked && isError(it) && it.code === 'obstacle')) return false;
    return isError(it) || /^(obstacle|git-ignore|package-ignore|not-pants-config|shared-file)$/.test(it.code);
  });
}
