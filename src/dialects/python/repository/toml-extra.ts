// On a Python without `tomllib`, a tool may read pyproject.toml only if it is installed with an extra.
import { basename, dirname, join } from 'node:path';
import { applyChanges, type Change } from '../../../changes';
import { type FileDiagnostic, note, warning } from '../../../diagnostics/diagnostic';
import type { Preparation } from '../../../files/edits';
import { memoize } from '../../../memoize';
import type { SourceFile } from '../../../survey/source-file';
import type { TomlEdit } from '../../../toml/edit';
import { changesFor } from '../../../toml/editor';
import { spellString } from '../../../toml/spell';
import type { Diagnostic } from '../../../types';
import { isBefore } from '../../../versions';
import { PYPROJECT } from '../file-names';
import { allowsOnlyBefore } from '../target/constraints';
import { isConstraintsFile, isGenerated, isToml } from '../target/requirement-files';
import type { Requirement } from '../target/requirements';
import type { Target } from '../target/target';
import type { TomlExtra } from '../tools/release';
import type { Tool } from '../tools/tool';
import { hasTomlLibrary } from './old-releases';

const FIRST_WITH_TOMLLIB = '3.11';
const COMPILED_FOR = /^#.*(?:with python|--python-version)[ =](3\.\d+)/im;
/** For each lock file, the file that it is made from. */
const LOCKED_FILES: Record<string, string> = {
  'poetry.lock': PYPROJECT,
  'uv.lock': PYPROJECT,
  'pdm.lock': PYPROJECT,
  'Pipfile.lock': 'Pipfile',
};

export interface ExtraPlan {
  /** Made only under `--update-references`. */
  edits: Preparation[];
  obstacles: FileDiagnostic[];
  /** For a project in which no line installs the tool. */
  notes: Diagnostic[];
}

export function planTomlExtra(tool: Tool, folder: string, target: Target, mayEdit: boolean): ExtraPlan {
  const plan: ExtraPlan = { edits: [], obstacles: [], notes: [] };
  const extra = tool.tomlExtra;
  if (!extra) return plan;
  const isAlwaysNeeded = target.restrictionsBefore(extra.firstWithTomllib).length > 0;
  if (!isAlwaysNeeded && !target.mayRunBefore(FIRST_WITH_TOMLLIB)) return plan;
  const spelled = `${tool.packageName}[${extra.name}]`;
  const oldest = target.oldestPython?.version;
  const python = oldest ? `on Python ${oldest}` : `before Python ${FIRST_WITH_TOMLLIB}`;
  const when = isAlwaysNeeded ? `before its release ${extra.firstWithTomllib.version}` : python;
  const need = `${when}, ${tool.name} needs ${spelled} to read ${PYPROJECT}`;
  const lines = target
    .requirementsOf(tool.packageName)
    .filter(({ source }) => !isConstraintsFile(source.file.path));
  const providers = requirementsWithLibrary(tool, extra, target);
  const providing = new Set(
    [...providers, ...lines.filter(({ extras }) => extras.includes(extra.name))].map(setOf),
  );
  const locked = new Set(
    lines.map(({ source: { file, name } }) => join(dirname(file.path), LOCKED_FILES[name] ?? '')),
  );
  const compiledFor = memoize((source: SourceFile) =>
    isGenerated(source.file.path, source.text) ? (COMPILED_FOR.exec(source.text)?.[1] ?? '0') : undefined,
  );
  const unsure = note('needs-toml-extra', need, `If you run it on such a Python, install it as ${spelled}.`);
  if (lines.length === 0 && providers.length === 0) plan.notes.push(unsure);

  for (const line of lines) {
    const { source, form, start } = line;
    const { file } = source;
    // conda's package includes the library. A lock file is checked in place of the file that it is made from.
    if (providing.has(setOf(line)) || form === 'conda' || locked.has(file.path)) continue;
    const mayBeOld =
      target.mayRunBefore(FIRST_WITH_TOMLLIB, line) &&
      isBefore(compiledFor(source) ?? '0', FIRST_WITH_TOMLLIB);
    if (!isAlwaysNeeded && !mayBeOld) continue;
    const isFixed = form === 'lock' || compiledFor(source) !== undefined;
    // A lock without the library was probably made for a new Python, unless the project says otherwise.
    if (form === 'lock' && !oldest && !isAlwaysNeeded) {
      plan.notes.push(unsure);
      continue;
    }
    const isOthers = basename(file.path) === PYPROJECT && dirname(file.path) !== folder;
    const change =
      isFixed || isOthers || source.name.startsWith('.pre-commit') ? undefined : changeFor(line, extra.name);
    if (change && mayEdit) {
      const added = note(
        'needs-toml-extra',
        `the extra in ${spelled}`,
        `${need.replace(/^./, (it) => it.toUpperCase())}.`,
        source.placeAt(start),
      );
      plan.edits.push(...change.map((it) => ({ ...it, file, note: added })));
      continue;
    }
    const hint = isFixed
      ? `Require ${spelled} in the file that this one is made from, and generate it again.`
      : `Write ${spelled} here${change ? ', or let --update-references do so' : ''}.`;
    plan.obstacles.push({
      file: file.path,
      ...warning('needs-toml-extra', need, hint, source.placeAt(start)),
    });
  }
  return plan;
}

/** The requirements that bring along the library which the extra stands for. */
function requirementsWithLibrary(
  tool: Tool,
  { library, oldLibrary, includedBy }: TomlExtra,
  target: Target,
): Requirement[] {
  const isOld = hasTomlLibrary(tool, target);
  return [
    ...target.requirementsOf(isOld ? oldLibrary : library),
    ...target
      .requirementsOf(includedBy.packageName)
      // A lock file lists all that is installed, so only the library itself counts there.
      .filter(({ constraint, form }) => form !== 'lock' && !allowsOnlyBefore(constraint, includedBy.version)),
  ];
}

function setOf({ source, set }: Requirement): string {
  return `${set} ${source.file.path}`;
}

/** Nothing where the requirement has a shape that we do not edit. */
function changeFor(requirement: Requirement, extra: string): Change[] | undefined {
  const { source, toml } = requirement;
  if (!toml) return isToml(source.name) ? undefined : changesInText(requirement, extra, false);
  const edit = tomlEditFor(toml, extra);
  return edit && changesFor(source.text, toml.file, [edit]);
}

function tomlEditFor(
  { path, node, inValue }: NonNullable<Requirement['toml']>,
  extra: string,
): TomlEdit | undefined {
  if (inValue) {
    const { text } = inValue.source;
    const value = applyChanges(text, changesInText(inValue, extra, !node.spelling.includes('\n')));
    return { kind: 'replace string', path, value, keepsQuotes: true };
  }
  const entry = `extras = [${spellString(extra)}]`;
  if (node.kind === 'string')
    return node.value ? { kind: 'add inline key', after: path, entry, ownKey: 'version' } : undefined;
  if (node.kind !== 'table' || node.origin !== 'inline') return undefined;
  const extras = node.entries.get('extras');
  if (extras?.kind === 'array')
    return { kind: 'extend array', path: [...path, 'extras'], members: [extra], atStart: true };
  return !extras && node.entries.has('version')
    ? { kind: 'add inline key', after: [...path, 'version'], entry }
    : undefined;
}

/** `isQuoted` is for the text of a TOML string on one line, which can take no more quotes. */
function changesInText(
  { name, source, start, constraint }: Requirement,
  extra: string,
  isQuoted: boolean,
): Change[] {
  const insert = (offset: number, text: string): Change => ({ offset, length: 0, text });
  const end = start + name.length;
  const tail = source.tail(end);
  const bracket = /^[ \t]*\[/.exec(tail);
  if (bracket) return [insert(end + bracket[0].length, `${extra},`)];
  // zsh takes bare brackets for a pattern, so the word needs quotes. They are added only if the line has no quotes
  // already.
  const isInCommand =
    !isQuoted && /\binstall\b/.test(source.head(start)) && !/["']/.test(source.head(start) + tail);
  const wordEnd = end + (/^[^\s;&|]*/.exec(tail)?.[0].length ?? 0);
  return isInCommand && !/[<>]/.test(constraint)
    ? [insert(start, '"'), insert(end, `[${extra}]`), insert(wordEnd, '"')]
    : [insert(end, `[${extra}]`)];
}
