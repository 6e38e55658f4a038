import { error, isRefusal } from '../diagnostics/diagnostic';
import { reportOf, type FileDiagnostic, type Report } from '../run/report';
import { run } from '../run/run';
import { readFlags, taskOf } from './arguments';
import { printJson, printReport } from './print-report';
import { Progress } from './progress';
import { showDiagnostic } from './show-diagnostic';
import { Output } from './terminal';

/** Runs the command line, and gives the exit code. */
export async function main(args: string[]): Promise<number> {
  const stdout = new Output('stdout');
  const stderr = new Output('stderr');
  const progress = new Progress(stderr);
  let wantsJson = args.includes('--json');
  let report: Report;
  try {
    const flags = await readFlags(args);
    if (flags.answer) {
      stdout.write(`${flags.answer}\n`);
      return 0;
    }
    wantsJson = flags.switches.has('json');
    const task = taskOf(flags);
    if (task.mode === 'migrate') progress.deferSignals();
    report = await run(task, progress.checkpoint);
  } catch (thrown) {
    report = reportOf({ files: [], references: [], diagnostics: [explain(thrown)] }, null, null);
  }
  progress.finish();

  try {
    if (wantsJson) printJson(report, stdout);
    else printReport(report, stdout, stderr);
  } catch (thrown) {
    try {
      stderr.write(showDiagnostic({ file: '<stdout>', ...explain(thrown) }, stderr.paint));
    } catch {
      // Standard error is broken too, and the exit code is all that is left.
    }
    return 2;
  }
  // Dying of the signal tells a calling shell to stop as well.
  if (progress.interruption) process.kill(process.pid, progress.interruption);
  return report.exitCode;
}

function explain(thrown: unknown): FileDiagnostic {
  if (isRefusal(thrown)) return thrown.diagnostic;
  const cause = thrown instanceof Error ? thrown.message : String(thrown);
  return error('internal', `ini2toml failed: ${cause}`, 'This is a bug. Please report it with the input.');
}
