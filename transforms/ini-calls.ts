import { escapeLine } from '#codemod-support';
import type { API, FileInfo } from 'jscodeshift';
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { renameEdit, typeEdits } from './ini-calls/call-edits';
import { TOML_PACKAGE } from './ini-calls/declarations';
import { applyEdits } from './ini-calls/edits';
import { importEdits } from './ini-calls/import-edits';
import { readProgram, type Program } from './ini-calls/program';
import { dependsOn, projectRootOf } from './ini-calls/project';
import { selectSafe } from './ini-calls/safety';
import { lineOf, startOf } from './ini-calls/syntax';
import { findUses } from './ini-calls/uses';

/** The projects that this worker has told which dependency to add. */
const advisedProjects = new Set<string>();

/** Turns `ini.parse` of a file into @iarna/toml's parse of its TOML, where that TOML exists and verifies. */
export default function transform(file: FileInfo, api: API): string {
  if (!/(['"`])ini\1/.test(file.source)) return file.source;
  const program = parse(file, api);
  const { syntax } = program;
  const uses = findUses(program);
  const { calls, leftovers } = selectSafe(uses.calls, program, api.jscodeshift);

  for (const { node, reason } of [...uses.leftovers, ...leftovers].sort(
    (a, b) => startOf(a.node) - startOf(b.node),
  )) {
    api.report(escapeLine(`line ${lineOf(node, syntax)}: left alone: ${reason}`));
  }
  if (calls.length === 0) return file.source;
  // The runner has decoded the file as UTF-8, and would write it back with its other bytes lost.
  if (file.source.includes('\uFFFD') && !isUtf8(readFileSync(file.path)))
    fail('the file is not UTF-8; save it as that');

  const root = projectRootOf(file.path);
  if (!advisedProjects.has(root) && !dependsOn(root, TOML_PACKAGE)) {
    api.report(`now needs a dependency: npm install ${TOML_PACKAGE}@3`);
  }
  advisedProjects.add(root);
  const callEdits = calls.flatMap((call) => [renameEdit(call, syntax) ?? [], typeEdits(call, syntax)].flat());
  return applyEdits(file.source, [...callEdits, ...importEdits(calls, program)]);
}

function parse(file: FileInfo, api: API): Program {
  try {
    return readProgram(file.path, file.source, api.jscodeshift);
  } catch (thrown) {
    fail(`the file cannot be parsed: ${(thrown as Error).message}`);
  }
}

/** The runner would print a stack trace. */
function fail(message: string): never {
  throw Object.assign(new Error(escapeLine(message)), { stack: '' });
}
