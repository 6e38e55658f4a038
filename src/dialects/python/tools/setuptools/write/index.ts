import { unlessRefused } from '../../../../../diagnostics/diagnostic';
import { controlCharacterWarnings } from '../../../../../ini/control-characters';
import { editToml } from '../../../../../toml/editor';
import type { TomlFile } from '../../../../../toml/nodes';
import { PYPROJECT } from '../../../file-names';
import { withoutOuterBlanks, asComment } from '../../spans';
import type { Writer } from '../../writer';
import { decideKeys } from '../model/key-decisions';
import { readPackage } from '../model/package';
import { editsFor } from './edits';
import { findingsOf } from './findings';
import { refuseDifference, refuseUnfitPackage, refuseLayout } from './refusals';

export const writer: Writer = {
  write(ini, { preamble }, project) {
    const plan = decideKeys(readPackage(ini));
    if (!plan.table) refuseUnfitPackage(plan);
    else if (!plan.isPartial) refuseDifference(plan);
    const edits = editsFor(plan, withoutOuterBlanks(preamble.map(asComment)));
    const parse = (text: string): TomlFile => ini.folder.tomlFile(PYPROJECT, text);
    const { text } = editToml(ini.folder.textOf(PYPROJECT) ?? '', edits, parse);
    const after = unlessRefused(() => readPackage(ini, parse(text))) ?? refuseLayout(plan);
    if (plan.table) refuseDifference(decideKeys(after), plan);
    const findings = findingsOf(plan, project, after);
    const warnings = [...controlCharacterWarnings(ini.tree.source), ...findings.warnings];
    return { ...findings, edits, warnings };
  },

  review: (ini, project) => findingsOf(decideKeys(readPackage(ini)), project),
};
