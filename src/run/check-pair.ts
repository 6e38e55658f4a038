import { basename, dirname } from 'node:path';
import { error, explainFailure, type FileDiagnostic, isError } from '../diagnostics/diagnostic';
import { verdictOn } from '../dialects/paired-group';
import { namesIn, statIfAny } from '../files/read';
import { decodeIni, decodeToml } from '../ini/decode';
import type { Diagnostic } from '../types';
import { plural } from '../words';
import { commandFor } from './command-line';
import { checkOwner } from './foreign-config';
import { configAbove, type Input, pythonHint } from './inputs';
import { type FileReport, inFile } from './report';
import type { Run } from './run';
import type { Task } from './task';

export function checkPair(input: Input, run: Run): FileReport {
  const { ini, toml, path } = input;
  const { task, checkouts } = run;
  const tomlPath = checkouts.absolute(toml);
  const group = run.groupOf(path);
  const report: FileReport = { ini, toml, status: 'passed', iniDeleted: false, diagnostics: [] };
  const end = (status: FileReport['status'], diagnostic: Diagnostic, file = toml): FileReport => {
    report.diagnostics.push(inFile(report, diagnostic, file));
    return { ...report, status };
  };
  const review = (iniText: string | undefined): FileDiagnostic[] =>
    (group.review?.(path, iniText, checkouts.read(tomlPath) ?? '') ?? []).map((it) => inFile(report, it));
  if (ini === null) {
    if (statIfAny(toml)) return { ...report, diagnostics: review(undefined) };
    return end('error', error('read-failed', 'neither this file nor its INI exists', 'Check the path.'));
  }
  const migration: Task = { ...task, paths: [ini], mode: 'migrate' };
  let reading = ini;
  try {
    const iniText = decodeIni(checkouts.bytesOf(path), task.encoding);
    checkOwner(input, iniText, run);
    if (!statIfAny(toml)) {
      // This throws if the INI is broken, which the user should hear of before the missing TOML.
      group.verify(path, iniText, '', toml);
      const hint = `Run: ${commandFor(migration)}`;
      return end('failed', error('toml-missing', `${basename(ini)} has no TOML`, hint));
    }
    reading = toml;
    const { proof, diagnostics } = verdictOn(() =>
      group.verify(path, iniText, decodeToml(checkouts.bytesOf(tomlPath)), toml),
    );
    report.proof = proof;
    // A shared TOML holds more than this INI, so it is never written anew.
    const rewrite = run.dialect.layout.sharesOutput
      ? undefined
      : `write the TOML anew: ${commandFor({ ...migration, force: true })}`;
    for (const diagnostic of diagnostics) {
      const hint = isError(diagnostic) && rewrite ? `${diagnostic.hint}\nOr ${rewrite}` : diagnostic.hint;
      report.diagnostics.push(inFile(report, run.shown({ ...diagnostic, hint }), toml));
    }
    report.diagnostics.push(...review(iniText));
    if (!proof) return { ...report, status: 'failed' };
    if (proof.differences.length === 0) return report;
    const message = `it differs from ${basename(ini)} in ${plural(proof.differences.length, 'option')}`;
    const hint = `To keep the TOML's values, edit the INI to match, or remove its settings.\nTo keep the INI's values, ${rewrite ?? 'edit the TOML to match.'}`;
    return end('failed', error('toml-differs', message, hint));
  } catch (thrown) {
    return end('error', failureOf(thrown, input, run), reading);
  }
}

/** Where the default config is missing, the user may be in a subfolder. */
export function failureOf(thrown: unknown, { path }: Input, run: Run): Diagnostic {
  const failure = run.shown(explainFailure(thrown));
  const isMissing = basename(path) === run.dialect.defaultPath && !statIfAny(path);
  if (!isMissing) return failure;
  const folder = dirname(path);
  return { ...failure, hint: configAbove(folder, run) ?? pythonHint(namesIn(folder), run) ?? failure.hint };
}
