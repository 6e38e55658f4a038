import { lstatSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { error, type FileDiagnostic, Refusal, refuse } from '../diagnostics/diagnostic';
import type { ConfigFile, Draft, Share } from '../dialects/dialect';
import { onDisk } from '../files/disk-errors';
import { isTomlPath } from '../files/paired-paths';
import { statIfAny } from '../files/read';
import { groupBy } from '../groups';
import { decodeIni } from '../ini/decode';
import { refusedUnlessForced } from '../plan/refusals';
import type { Migration } from '../plan/plan';
import { plural } from '../words';
import { failureOf, verifyAgainst } from './check-pair';
import { commandFor } from './command-line';
import { checkOwner } from './foreign-config';
import type { Input } from './inputs';
import { type FileReport, inFile } from './report';
import type { Run } from './run';
import type { Task } from './task';
import { isPlainMigration } from './upgrades';

/** Migrates files one by one, in memory. A file that fails does not stop the next. */
export class Migrator {
  private readonly run: Run;
  /** For each output so far, the INI that it is for. */
  private readonly claims = new Map<string, string>();

  private readonly inputsByOutput: Map<string, Input[]>;

  constructor(run: Run, inputs: Input[]) {
    this.run = run;
    this.inputsByOutput = groupBy(inputs, ({ path }) => run.dialect.layout.outputOf(path));
  }

  /**
   * The report's status is `error` until the plan has been carried out. A migration is returned only if there is
   * a TOML to write.
   */
  migrate(input: Input, ini: string): { report: FileReport; migration?: Migration } {
    const { task, project } = this.run;
    const { toml, path } = input;
    const prints = task.mode === 'stdout';
    const report: FileReport = {
      ini,
      toml: prints ? null : toml,
      status: 'error',
      iniDeleted: false,
      diagnostics: [],
    };
    const located = (diagnostic: FileDiagnostic): FileDiagnostic =>
      inFile(report, this.run.shown(diagnostic));
    let subject = ini;
    try {
      if (isTomlPath(ini)) refuse('no-input', 'this is the TOML already', 'Name the INI, or add --check.');
      const stats = prints ? undefined : onDisk('read', () => statSync(ini));
      if (stats && !stats.isFile()) {
        refuse('no-input', 'this is not a regular file, so no TOML can go beside it', 'Add --stdout.');
      }
      const bytes = this.run.checkouts.bytesOf(path);
      const original = decodeIni(bytes, task.encoding);
      const text = this.run.checkouts.planned.get(path)?.text ?? original;
      report.diagnostics = checkOwner(input, original, this.run).map(located);
      const output = this.run.dialect.layout.outputOf(path);
      const together = this.inputsByOutput.get(output)?.map((it) => it.path) ?? [path];
      const config = project.configAt(path, together);
      const draft = config.migrate(text);
      for (const diagnostic of draft.diagnostics) report.diagnostics.push(located(diagnostic));
      const obstacles = draft.obstacles?.map(located) ?? [];
      for (const note of draft.notes ?? []) this.run.tellOnce(note);
      const { share } = draft;
      const needsForce = draft.needsForce ?? (prints ? share?.conflict?.diagnostic : undefined);
      const misread = needsForce && located(needsForce);
      const isRefused = misread && task.mode === 'migrate' && !task.force;
      if (misread && !isRefused)
        report.diagnostics.push({
          ...misread,
          severity: 'warning',
          hint: `${misread.hint} Only --force writes it as it is.`,
        });
      if (!stats) {
        report.diagnostics.push(...obstacles);
        if (draft.harm) report.diagnostics.push({ ...located(draft.harm), severity: 'warning' });
        // A shared TOML is printed once.
        const printed = !share || path === together.at(-1) ? draft.toml : '';
        return { report: { ...report, status: 'printed', proof: draft.proof, output: printed } };
      }

      if (config.refusal) throw new Refusal(config.refusal);
      subject = toml;
      const exists = this.claimOutput(share ? toml : ini, output);
      if (share?.conflict && !task.force) report.proof = share.conflict.proof;
      const migration: Migration = {
        ini,
        toml,
        path,
        output,
        root: config.root,
        folder: config.folder,
        origin: { path: ini, stats, bytes, lines: task.mode === 'dry-run' ? draft.lines : undefined },
        text: draft.toml,
        proof: draft.proof,
        effect: 'creates',
        removal: draft.removal ?? { edits: [], deletesFile: true },
        sections: share?.sections,
        warnings: [],
        obstacles,
        preparations: draft.preparations ?? [],
        linksToReplace: [],
        rewrites: [],
        ...(exists &&
          (share
            ? this.settleShared(ini, output, share)
            : this.settleExisting(ini, toml, { original, text }, config, draft))),
        ...(isRefused && { refusal: withForceHint(misread, ini, exists && !share, task) }),
      };
      const harm = draft.harm && located(draft.harm);
      return {
        report,
        migration: harm ? refusedUnlessForced(migration, harm, this.run.planContext) : migration,
      };
    } catch (thrown) {
      report.diagnostics.push(inFile(report, failureOf(thrown, input, this.run), subject));
      return { report };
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
    const target = entry?.isSymbolicLink() ? realpathSync(toml) : toml;
    if (!isTomlPath(target)) {
      refuse(
        'output-conflict',
        `this is a link to ${basename(target)}, which is no TOML file`,
        'Remove the link.',
      );
    }
    const owner = this.claims.get(target);
    // Two inputs may share an output if they are links to the same INI.
    if (owner !== undefined && owner !== ini && realpathSync(owner) !== realpathSync(ini)) {
      refuse('output-conflict', `both ${owner} and ${ini} would be written here`, 'Rename one of them.');
    }
    this.claims.set(target, ini);
    return entry !== undefined;
  }

  /** A shared TOML keeps all that it has, but for a table that differs, which only --force replaces. */
  private settleShared(ini: string, output: string, { effect, conflict }: Share): Partial<Migration> {
    const { task } = this.run;
    const existing = this.run.checkouts.bytesOf(output);
    if (!conflict || task.force) return { existing, effect };
    const refusal = this.run.shown(conflict.diagnostic);
    // Under --delete-ini the plan says what --force would do, which is more than this.
    const force = task.deleteIni ? '' : `\nOr replace that table alone: ${commandFor(ini, task, '--force')}`;
    return { existing, effect, refusal: { ...refusal, hint: refusal.hint + force } };
  }

  /** What becomes of a TOML that is there already. */
  private settleExisting(
    ini: string,
    toml: string,
    { original, text: iniText }: { original: string; text: string },
    config: ConfigFile,
    draft: Draft,
  ): Partial<Migration> {
    const { task } = this.run;
    const existing = onDisk('read', () => readFileSync(toml));
    const existingText = existing.toString();
    const effect = existingText === draft.toml ? 'none' : 'replaces';
    if (task.force || effect === 'none') return { existing, effect };
    const { proof } = verifyAgainst(iniText, toml, config);
    if (proof?.differences.length === 0) return { existing, effect, text: existingText, proof };
    if (original !== iniText && isPlainMigration(existingText, original, config)) return { existing, effect };
    const trouble = proof
      ? `differs from ${basename(ini)} in ${plural(proof.differences.length, 'option')}`
      : 'cannot be read reliably';
    const see = `See how: ${commandFor(ini, task, '--check')}`;
    // Under --delete-ini the plan says what --force would do, which is more than this.
    const hint = task.deleteIni
      ? see
      : `${see}\nOr replace it, and lose what it holds: ${commandFor(ini, task, '--force')}`;
    return {
      existing,
      effect,
      refusal: { file: toml, ...error('toml-differs', `this file exists already, and ${trouble}`, hint) },
    };
  }
}

function withForceHint(refusal: FileDiagnostic, ini: string, exists: boolean, task: Task): FileDiagnostic {
  // Under --delete-ini the plan says what --force would do, which is more than this.
  const force = `Or write it all the same${exists ? ', and lose what the TOML holds' : ''}: ${commandFor(ini, task, '--force')}`;
  return task.deleteIni ? refusal : { ...refusal, hint: `${refusal.hint}\n${force}` };
}
