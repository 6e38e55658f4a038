// Refuses the packages that a [project] table would change or break.
import { refuse } from '../../../../../diagnostics/diagnostic';
import { linesOf } from '../../../../../ini/tree';
import { isBefore } from '../../../../../versions';
import { someOf } from '../../../../../words';
import { PYPROJECT } from '../../../file-names';
import { tableAt } from '../../tables';
import { neededFeature } from '../model/build-needs';
import { findPinBelow } from '../model/build-system';
import { unmetFormat } from '../model/formats';
import { oldestPythonOf, SEARCH_KEYS, type Plan } from '../model/key-decisions';
import { setupRequiresOf } from '../model/merge';
import type { Package } from '../model/package';
import { provePackage } from '../model/proof';
import { refuseScript, SETUP_PY } from '../model/setup-py';
import { refuseUnknownKeywords } from '../model/unknown-keywords';
import { isFilled, isFromScript } from '../model/values';
import { LICENCE_FIELDS, PYTHON_FOR_LICENCE_FIELDS } from '../releases';

const MAX_KEYS_SHOWN = 5;
/** setuptools copies these keys into the metadata unchanged, where a second line would cut off all later fields. */
const ONE_LINE = /^((author|maintainer)(_email)?|(download_)?url|long_description_content_type)$/;

/** Refuses if an existing [project] differs from setup.cfg. Its values are in effect, so they are never replaced. */
export function refuseDifference(plan: Plan, today?: Package): void {
  const proofs = today ? [provePackage(plan, today), provePackage(plan)] : [provePackage(plan)];
  const differences = proofs.flatMap((proof) => proof.differences);
  const [first] = differences;
  if (!first) return;
  const keys = someOf([...new Set(differences.map(({ option }) => option))], MAX_KEYS_SHOWN);
  const line = linesOf(plan.tree)[(first.ini?.line ?? 1) - 1];
  refuse(
    'output-conflict',
    `${PYPROJECT} has a [project] table already, which overrules this file, and differs from it in ${keys}`,
    `To keep the values of ${PYPROJECT}, delete those keys here. To keep these, delete [project] and [tool.setuptools] there.`,
    plan.tree.source.placeAt(line?.offset ?? 0),
  );
}

/** Refuses a package that any [project] table would change or break, whatever the table contains. */
export function refuseUnfitPackage(plan: Plan): void {
  const { base, sources, tree, folder, toml, buildSystem, declarations, staying } = plan;
  const refuseKey = (key: string, message: string, hint: string): never => {
    const line = linesOf(tree)[(base.get(key)?.line ?? declarations[0]?.line ?? 1) - 1];
    return refuse('unproved', message, hint, tree.source.placeAt(line?.offset ?? 0));
  };
  const refuseInToml = (offset: number | undefined, message: string, hint: string): never =>
    folder.about(PYPROJECT, () => refuse('unproved', message, hint, toml.source.placeAt(offset ?? 0)));

  const name = base.get('name')?.value ?? '';
  if (isFromScript(name)) {
    const { offset = 0 } = sources.script.keywords.get('name') ?? {};
    const message = "[project] needs the package's name, which cannot be seen without running the script";
    folder.about(SETUP_PY, () => refuseScript(sources.script.source, offset, message, 'Write the name out.'));
  }
  const [needed, hint] =
    name === ''
      ? ["the package's name, and no file gives it", 'Write "name = …" under [metadata].']
      : [
          unmetFormat('name', name),
          'Write the name alone. Quotes, or a comment after it, count as part of it.',
        ];
  if (needed) refuseKey('name', `[project] needs ${needed}`, hint);
  refuseUnknownKeywords(plan);
  const broken = declarations.find(
    ({ key, value }) =>
      key && ONE_LINE.test(key.name) && /\n/.test(value as string) && base.get(key.name)?.value === value,
  )?.key?.name;
  if (broken)
    refuseKey(
      broken,
      `${broken} has several lines, which cuts the package's metadata short at this field`,
      'Write it on the line of its key, with commas between people.',
    );
  const { version, use } = neededFeature(plan);
  if (version === LICENCE_FIELDS.version && isBefore(oldestPythonOf(plan) ?? '0', PYTHON_FOR_LICENCE_FIELDS))
    refuseKey(
      'license_expression',
      `beside a [project] table, license_expression fails the build on any Python before ${PYTHON_FOR_LICENCE_FIELDS}`,
      `Rename it to license, or set python_requires to >=${PYTHON_FOR_LICENCE_FIELDS}.`,
    );
  if (staying.some(({ key, section }) => key?.name === 'entry_points' && !section))
    refuseKey(
      'entry_points',
      'these entry points cannot move, and beside a [project] table setuptools fails on them as one text',
      'Write them as the section [options.entry_points].',
    );

  const classes = base.get('cmdclass');
  const laterKey = SEARCH_KEYS.find((key) => (base.get(key)?.line ?? 0) > (classes?.line ?? Infinity));
  if (laterKey && isFilled(classes?.value))
    refuseKey(
      'cmdclass',
      `to import this, setuptools searches for packages before it has read ${laterKey}, and pyproject.toml cannot say that`,
      `Put cmdclass below ${laterKey}, and check that the wheel has the files that you want.`,
    );

  const commands = tableAt(toml.document.root, ['tool', 'distutils'], toml.source);
  if (commands)
    refuseInToml(
      commands.offset,
      'setuptools ignores this table today, and would read it beside a [project] table',
      'Take it out.',
    );
  const message = `this pins setuptools below ${version}, and ${PYPROJECT} needs ${version} or later for ${use}`;
  if (findPinBelow(buildSystem.requires, version))
    refuseInToml(buildSystem.requiresNode?.offset, message, 'Raise that limit.');
  if (findPinBelow(setupRequiresOf(base), version)) refuseKey('setup_requires', message, 'Raise that limit.');
  if (
    typeof base.get('version')?.value !== 'string' &&
    !sources.versionPlugin &&
    buildSystem.requires.some((it) => /^setuptools.scm\s*\[[^\]]*simple/i.test(it))
  )
    refuseInToml(
      buildSystem.requiresNode?.offset,
      'the extra "simple" would make setuptools_scm set the version, once the version is dynamic',
      'Take the extra out, or the version.',
    );
}

export function refuseLayout({ folder, toml, table, buildSystem }: Package): never {
  const offset =
    toml.document.root.entries.get('tool')?.offset ?? table?.offset ?? buildSystem.table?.offset ?? 0;
  return folder.about(PYPROJECT, () =>
    refuse(
      'output-conflict',
      'the tables for setuptools cannot be added, since this file has one of them inline or as dotted keys',
      'Write each table under a header of its own.',
      toml.source.placeAt(offset),
    ),
  );
}
