import { dependencyVersion, escapeLine, isKnownBefore } from '#codemod-support';
import type { API, FileInfo } from 'jscodeshift';
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { renameEdit, typeEdits } from './ini-calls/call-edits';
import { TOML_PACKAGE } from './ini-calls/declarations';
import { applyEdits } from './ini-calls/edits';
import { importEdits } from './ini-calls/import-edits';
import { readProgram, type Program } from './ini-calls/program';
import { prototypeEdits } from './ini-calls/prototypes';
import { selectSafe } from './ini-calls/safety';
import { lineOf, startOf } from './ini-calls/syntax';
import { findUses } from './ini-calls/uses';

/** Turns `ini.parse` of a file into @iarna/toml's parse of its TOML, where that TOML exists and verifies. */
export default function transform(file: FileInfo, api: API): string {
  if (!/['"`/]ini(\.[cm]?js)?['"`/]/.test(file.source)) return file.source;
  const program = parse(file, api);
  const { syntax } = program;
  const uses = findUses(program);
  const { calls, renamed, leftovers } = selectSafe(uses.calls, program, api.jscodeshift);

  for (const { node, reason } of [...uses.leftovers, ...leftovers].sort(
    (a, b) => startOf(a.node) - startOf(b.node),
  )) {
    api.report(escapeLine(`line ${lineOf(node, syntax)}: left alone: ${reason}`));
  }
  if (calls.length === 0) return file.source;
  // The runner has decoded the file as UTF-8, and would write it back with its other bytes lost.
  if (file.source.includes('\uFFFD') && !isUtf8(readFileSync(file.path)))
    fail('the file is not UTF-8; save it as that');

  const version = dependencyVersion(dirname(resolve(file.path)), TOML_PACKAGE);
  const install = `npm install ${TOML_PACKAGE}@3`;
  if (version === undefined) api.report(`now needs a dependency: ${install}`);
  else if (isKnownBefore(version, '3'))
    api.report(`${TOML_PACKAGE} ${version} throws on an array of mixed types: ${install}`);
  const wrappers = prototypeEdits(calls, program);
  const callEdits = [
    ...renamed.flatMap((path) => renameEdit(path, syntax) ?? []),
    // Insertions at one offset keep this order, so the type assertion ends up inside the wrapper.
    ...wrappers.filter(({ text }) => text.endsWith('(')),
    ...calls.flatMap((call) => typeEdits(call, syntax)),
    ...wrappers.filter(({ text }) => !text.endsWith('(')),
  ];
  return applyEdits(file.source, [...callEdits, ...importEdits(calls, program)]);
}

function parse(file: FileInfo, api: API): Program {
  try {
    return readProgram(file.path, file.source, api.jscodeshift);
  } catch (thrown) {
    fail(`the file cannot be parsed: ${(thrown as Error).message}`);
  }
}

/** Reports the failure in one line, where jscodeshift would print a stack trace. */
function fail(message: string): never {
  throw Object.assign(new Error(escapeLine(message)), { stack: '' });
}
