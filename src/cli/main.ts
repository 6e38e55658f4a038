import { explainFailure } from '../diagnostics/diagnostic';
import { reportOf, type Report } from '../run/report';
import { run } from '../run/run';
import { readFlags, taskOf } from './arguments';
import { printJson, printReport } from './print-report';
import { Progress } from './progress';
import { showDiagnostic } from './show-diagnostic';
import { Output } from './terminal';
import { tuneFor } from './tuning';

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
    report = await run(task, (activity, done, total) => {
      tuneFor(total ?? 0);
      return progress.checkpoint(activity, done, total);
    });
  } catch (thrown) {
    report = reportOf({ files: [], references: [], diagnostics: [explainFailure(thrown)] }, null, null);
  }
  progress.finish();

  try {
    if (wantsJson) printJson(report, stdout);
    else printReport(report, stdout, stderr);
  } catch (thrown) {
    try {
      stderr.write(showDiagnostic({ file: '<stdout>', ...explainFailure(thrown) }, stderr.paint));
    } catch {
      // Standard error is broken too, and the exit code is all that is left.
    }
    return 2;
  }
  // Dying of the signal tells a calling shell to stop as well.
  if (progress.interruption) process.kill(process.pid, progress.interruption);
  return report.exitCode;
}
