import { version } from '../../package.json';
import { explainFailure } from '../diagnostics/diagnostic';
import { type Report, reportOf } from '../run/report';
import { runTask } from '../run/run-task';
import { readFlags, taskOf } from './arguments';
import { printJson, printReport } from './print-report';
import { ProgressDriver } from './progress';
import { showDiagnostic } from './show-diagnostic';
import { Output } from './terminal';

/** Runs the command line, and gives the exit code. */
export async function main(args: string[]): Promise<number> {
  const stdout = new Output('stdout');
  const stderr = new Output('stderr');
  const driver = new ProgressDriver(stderr);
  let wantsJson = args.includes('--json');
  let verbose = false;
  let report: Report;
  try {
    const flags = readFlags(args);
    if (flags.switches.has('help') || flags.switches.has('version')) {
      stdout.write(`${flags.switches.has('help') ? await (await import('./help')).helpText() : version}\n`);
      return 0;
    }
    wantsJson = flags.switches.has('json');
    verbose = flags.switches.has('verbose');
    report = await driver.drive(runTask(taskOf(flags)));
  } catch (thrown) {
    const findings = { files: [], written: [], references: [], diagnostics: [explainFailure(thrown)] };
    report = reportOf(findings, null, null);
  }
  driver.finish();

  try {
    if (wantsJson) printJson(report, stdout);
    else printReport(report, verbose, stdout, stderr);
  } catch (thrown) {
    try {
      stderr.write(showDiagnostic({ file: '<stdout>', ...explainFailure(thrown) }, stderr.paint));
    } catch {
      // Standard error is broken too, and the exit code is all that is left.
    }
    return 2;
  }
  // The signal is raised again, so that a shell which called us stops too.
  if (driver.interruption) process.kill(process.pid, driver.interruption);
  return report.exitCode;
}
