// Refuses the packages that a [project] table would change or break.
import { type Place, refuse } from '../../../../../diagnostics/diagnostic';
import { linesOf } from '../../../../../ini/tree';
import { emptyProof } from '../../../../../proof';
import { isBefore } from '../../../../../versions';
import { someOf } from '../../../../../words';
import { PYPROJECT } from '../../../file-names';
import { tableAt } from '../../tables';
import { neededFeature } from '../model/build-needs';
import { findPinBelow } from '../model/build-system';
import { unmetFormat } from '../model/formats';
import {
  declarationsThat,
  type KeyDecisions,
  decideKeys,
  oldestPythonOf,
  SEARCH_KEYS,
} from '../model/key-decisions';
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
export function refuseDifference(pack: Package, decisions: KeyDecisions, today?: Package): void {
  const proof = emptyProof();
  provePackage(pack, today ? decideKeys(pack) : decisions, proof, today);
  if (today) provePackage(pack, decideKeys(pack), proof);
  const [first] = proof.differences;
  if (!first) return;
  const keys = someOf([...new Set(proof.differences.map(({ option }) => option))], MAX_KEYS_SHOWN);
  const line = linesOf(pack.tree)[(first.ini?.line ?? 1) - 1];
  refuse(
    'output-conflict',
    `${PYPROJECT} has a [project] table already, which overrules this file, and differs from it in ${keys}`,
    `To keep the values of ${PYPROJECT}, delete those keys here. To keep these, delete [project] and [tool.setuptools] there.`,
    pack.tree.source.placeAt(line?.offset ?? 0),
  );
}

/** Refuses a package that any [project] table would change or break, whatever the table contains. */
export function refuseUnfitPackage(pack: Package, decisions: KeyDecisions): void {
  const { base, sources, tree, folder, toml, buildSystem, declarations } = pack;
  const placeOf = (key: string): Place =>
    tree.source.placeAt(linesOf(tree)[(base.get(key)?.line ?? declarations[0]?.line ?? 1) - 1]?.offset ?? 0);
  const refuseInToml = (offset: number | undefined, message: string, hint: string): never =>
    folder.about(PYPROJECT, () => refuse('unproved', message, hint, toml.source.placeAt(offset ?? 0)));

  const name = base.get('name')?.value ?? '';
  if (isFromScript(name)) {
    const { offset = 0 } = sources.script.keywords.get('name') ?? {};
    const message = "[project] needs the package's name, which cannot be seen without running the script";
    folder.about(SETUP_PY, () => refuseScript(sources.script, offset, message, 'Write the name out.'));
  }
  if (unmetFormat('name', name))
    refuse(
      'unproved',
      `[project] needs ${name === '' ? "the package's name, and no file gives it" : unmetFormat('name', name)}`,
      name === ''
        ? 'Write "name = …" under [metadata].'
        : 'Write the name alone. Quotes, or a comment after it, count as part of it.',
      placeOf('name'),
    );
  refuseUnknownKeywords(pack);
  const broken = declarations.find(
    ({ key, value }) =>
      key && ONE_LINE.test(key.name) && /\n/.test(value as string) && base.get(key.name)?.value === value,
  )?.key?.name;
  if (broken)
    refuse(
      'unproved',
      `${broken} has several lines, which cuts the package's metadata short at this field`,
      'Write it on the line of its key, with commas between people.',
      placeOf(broken),
    );
  const { version, use } = neededFeature(pack, decisions);
  if (version === LICENCE_FIELDS.version && isBefore(oldestPythonOf(pack) ?? '0', PYTHON_FOR_LICENCE_FIELDS))
    refuse(
      'unproved',
      `beside a [project] table, license_expression fails the build on any Python before ${PYTHON_FOR_LICENCE_FIELDS}`,
      `Rename it to license, or set python_requires to >=${PYTHON_FOR_LICENCE_FIELDS}.`,
      placeOf('license_expression'),
    );
  const text = declarationsThat('stays', decisions).find(
    ({ key, section }) => key?.name === 'entry_points' && !section,
  );
  if (text)
    refuse(
      'unproved',
      'these entry points cannot move, and beside a [project] table setuptools fails on them as one text',
      'Write them as the section [options.entry_points].',
      placeOf('entry_points'),
    );

  const classes = base.get('cmdclass');
  const laterKey = SEARCH_KEYS.find((key) => (base.get(key)?.line ?? 0) > (classes?.line ?? Infinity));
  if (laterKey && isFilled(classes?.value))
    refuse(
      'unproved',
      `to import this, setuptools searches for packages before it has read ${laterKey}, and pyproject.toml cannot say that`,
      `Put cmdclass below ${laterKey}, and check that the wheel has the files that you want.`,
      placeOf('cmdclass'),
    );

  const commands = tableAt(toml.document.root, ['tool', 'distutils'], toml.source);
  if (commands)
    refuseInToml(
      commands.offset,
      'setuptools ignores this table today, and would read it beside a [project] table',
      'Take it out.',
    );
  const setupRequires = base.get('setup_requires')?.value;
  const message = `this pins setuptools below ${version}, and ${PYPROJECT} needs ${version} or later for ${use}`;
  if (findPinBelow(buildSystem.requires, version))
    refuseInToml(buildSystem.requiresNode?.offset, message, 'Raise that limit.');
  if (Array.isArray(setupRequires) && findPinBelow(setupRequires as string[], version))
    refuse('unproved', message, 'Raise that limit.', placeOf('setup_requires'));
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
