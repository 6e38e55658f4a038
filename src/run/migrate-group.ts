import { statSync, type Stats } from 'node:fs';
import { explainFailure, type FileDiagnostic, Refusal, refuse } from '../diagnostics/diagnostic';
import type { Group, GroupDraft, InputText, MovedInput, OutputText } from '../dialects/dialect';
import { onDisk } from '../files/disk-errors';
import { isTomlPath } from '../files/paired-paths';
import { statIfAny } from '../files/read';
import { AllowedEdits } from '../gate/allowed-edits';
import { atGate } from '../gate/gate';
import { decodeIni } from '../ini/decode';
import type { Migration, Output } from '../plan/plan';
import { refusedUnlessForced } from '../plan/refusals';
import { failureOf } from './check-pair';
import { commandFor } from './command-line';
import { checkOwner } from './foreign-config';
import type { Input } from './inputs';
import { OutputClaims } from './output-claims';
import { type FileReport, inFile } from './report';
import type { Run } from './run';

/** An INI that has been read. */
interface ReadInput extends InputText {
  input: Input & { ini: string };
  report: FileReport;
  bytes: Buffer;
  /** Absent under `--stdout`, where the INI may be a pipe. */
  stats: Stats | undefined;
}

/** An INI that the dialect has migrated in memory, with the rest of its group. */
interface DraftedInput extends ReadInput {
  moved: MovedInput;
  draft: GroupDraft;
  group: Group;
}

/** Reads each group's files, has the dialect migrate them in memory, and says what is to be written. */
export class Migrator {
  /** By the INI's absolute path. A report's status is `error` until the plan has been carried out. */
  readonly reports = new Map<string, FileReport>();
  private readonly run: Run;
  private readonly inputs: Map<string, Input>;
  private readonly claims = new OutputClaims();

  constructor(run: Run, inputs: Input[]) {
    this.run = run;
    this.inputs = new Map(inputs.map((input) => [input.path, input]));
  }

  /** Returns a migration for each INI that has a TOML to write. The failure of any other INI is put in its report. */
  migrate(group: Group): Migration[] {
    const read = new Map<string, ReadInput>();
    for (const path of group.inis) {
      const input = this.inputs.get(path) as ReadInput['input'];
      const { ini } = input;
      const toml = this.run.task.mode === 'stdout' ? null : input.toml;
      const report: FileReport = { ini, toml, status: 'error', iniDeleted: false, diagnostics: [] };
      this.reports.set(path, report);
      this.reporting(input, ini, () => read.set(path, this.read(input, report)));
    }
    if (read.size === 0) return [];
    const draft = draftOf(group, read);
    const migrations: Migration[] = [];
    for (const [path, file] of read) {
      const { input, stats } = file;
      const moved = this.reporting(input, input.ini, () => this.accept(file, draft.inputs.get(path)));
      if (!moved) continue;
      const drafted = { ...file, moved, draft, group };
      if (stats) this.reporting(input, input.toml, () => migrations.push(this.migrationOf(drafted, stats)));
      else this.reporting(input, input.ini, () => this.print(drafted));
    }
    return migrations;
  }

  /** Runs work on one input, and puts its failure into that input's report. `subject` is the file that the work is on. */
  private reporting<Result>(input: Input, subject: string, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (thrown) {
      const report = this.reports.get(input.path) as FileReport;
      report.diagnostics.push(inFile(report, failureOf(thrown, input, this.run), subject));
      return undefined;
    }
  }

  private read(input: ReadInput['input'], report: FileReport): ReadInput {
    const { task, checkouts, dialect } = this.run;
    const { ini, path } = input;
    if (isTomlPath(ini) && this.run.repository.tomlWithIniBeside?.(path) !== path)
      refuse('no-input', 'this is the TOML already', 'Name the INI, or add --check.');
    const stats = task.mode === 'stdout' ? undefined : onDisk('read', () => statSync(ini));
    if (stats && !stats.isFile())
      refuse('no-input', 'this is not a regular file, so no TOML can go beside it', 'Add --stdout.');
    const bytes = checkouts.bytesOf(path);
    const original = decodeIni(bytes, task.encoding);
    report.diagnostics = checkOwner(input, original, this.run).map((it) => this.located(report, it));
    const existing =
      stats && !dialect.layout.sharesOutput ? this.existing(dialect.layout.outputOf(path)) : undefined;
    const text = checkouts.planned.get(path)?.text ?? original;
    return { input, report, bytes, stats, original, existing, text };
  }

  /**
   * Reads the TOML that is there. A TOML that is not shared may be of any size, since `--force` replaces it without
   * parsing it.
   */
  private existing(path: string): Buffer | undefined {
    if (!statIfAny(path)?.isFile()) return undefined;
    if (this.run.dialect.layout.sharesOutput) return this.run.checkouts.bytesOf(path);
    try {
      return onDisk('read', () => this.run.checkouts.readAtMost(path, Infinity));
    } catch (thrown) {
      throw new Refusal({ file: path, ...explainFailure(thrown) });
    }
  }

  /** Adds the dialect's diagnostics on an INI to its report. Throws if the INI could not be migrated. */
  private accept(
    { report, stats }: ReadInput,
    moved: ReturnType<GroupDraft['inputs']['get']>,
  ): MovedInput | undefined {
    const { task } = this.run;
    if (!moved) return undefined;
    if ('failure' in moved) throw new Refusal(moved.failure);
    for (const diagnostic of [...moved.diagnostics, ...(task.deleteIni ? moved.removal.notes : [])])
      report.diagnostics.push(this.located(report, diagnostic));
    for (const note of moved.notes ?? []) this.run.tellOnce(note);
    const misread = moved.needsForce ?? (stats ? undefined : moved.conflict?.diagnostic);
    if (misread && (task.mode !== 'migrate' || task.force)) {
      const hint = `${misread.hint} Only --force writes it as it is.`;
      report.diagnostics.push({ ...this.located(report, misread), severity: 'warning', hint });
    }
    if (stats && moved.refusal) throw new Refusal(moved.refusal);
    return moved;
  }

  private print({ report, input, moved, draft: { outputs, inputs }, group }: DraftedInput): void {
    const texts = new Map([...outputs].map(([path, { text }]) => [path, text]));
    atGate(() => group.checkWrites([...inputs.keys()], { texts, edits: new AllowedEdits() }));
    const isLast = input.path === group.inis.at(-1);
    const harms: FileDiagnostic[] = moved.harm ? [{ ...moved.harm, severity: 'warning' }] : [];
    for (const diagnostic of [...(moved.obstacles ?? []), ...harms])
      report.diagnostics.push(this.located(report, diagnostic));
    // A TOML that several INI files share is printed once.
    const output = !moved.sections || isLast ? outputs.get(moved.outputs[0] ?? '')?.text : '';
    Object.assign(report, { status: 'printed', proof: moved.proof, output });
  }

  private migrationOf(file: DraftedInput, stats: Stats): Migration {
    const { task, planContext } = this.run;
    const { input, report, bytes, moved, draft, group } = file;
    const { ini, path } = input;
    const { sections, removal, conflict, harm } = moved;
    const outputs = moved.outputs.map((output): Output => {
      const name = output === this.run.outputOf(path) ? input.toml : this.run.show(output);
      this.claims.claim(output, sections ? name : ini);
      return {
        ...(draft.outputs.get(output) as OutputText),
        path: output,
        name,
        existing: file.existing ?? this.existing(output),
      };
    }) as Migration['outputs'];
    const [{ name: toml, existing }] = outputs;
    report.toml = toml;
    if (outputs.length > 1) report.alsoInto = outputs.slice(1).map(({ name }) => name);
    if (conflict?.proof && !task.force) report.proof = conflict.proof;

    const migration: Migration = {
      ini,
      path,
      outputs,
      root: group.root,
      folder: group.folder,
      origin: { path: ini, stats, bytes, lines: task.mode === 'dry-run' ? moved.lines : undefined },
      proof: moved.proof,
      effect: existing ? moved.effect : 'creates',
      removal,
      sections,
      tools: moved.tools,
      warnings: [],
      obstacles: [...(moved.obstacles ?? []), ...(task.deleteIni ? removal.obstacles : [])].map((it) =>
        this.located(report, it),
      ),
      preparations: moved.preparations ?? [],
      linksToReplace: [],
      rewrites: [],
      refusal: task.force ? undefined : this.refusalOf(file, outputs[0]),
    };
    return harm ? refusedUnlessForced(migration, this.located(report, harm), planContext) : migration;
  }

  /** Why the TOML is not written without `--force`. */
  private refusalOf({ input, report, moved }: DraftedInput, toml: Output): FileDiagnostic | undefined {
    const { task } = this.run;
    const { needsForce, conflict, sections } = moved;
    if (needsForce && task.mode === 'migrate') {
      const refusal = this.located(report, needsForce);
      // Under --delete-ini the plan says what --force would do, which is more than this.
      if (task.deleteIni) return refusal;
      const loss = toml.existing && !sections ? ', and lose what the TOML holds' : '';
      return { ...refusal, hint: `${refusal.hint}\nOr add --force to write it all the same${loss}.` };
    }
    if (!conflict) return undefined;
    if (sections) return this.run.shown(conflict.diagnostic);
    const check = commandFor({ ...task, paths: [input.ini], mode: 'check' });
    const hint = `See how: ${check}\nTo keep the TOML's values, edit ${input.ini} to match, or delete it.`;
    return { ...conflict.diagnostic, file: toml.name, hint };
  }

  private located(report: FileReport, diagnostic: FileDiagnostic): FileDiagnostic {
    return inFile(report, this.run.shown(diagnostic));
  }
}

/** A failure of the whole group is a failure of each of its files. */
function draftOf(group: Group, texts: Map<string, InputText>): GroupDraft {
  try {
    return group.migrate(texts);
  } catch (thrown) {
    const failure = explainFailure(thrown);
    return { outputs: new Map(), inputs: new Map(group.inis.map((ini) => [ini, { failure }])) };
  }
}
