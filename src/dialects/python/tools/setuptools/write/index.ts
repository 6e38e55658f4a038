import { unlessRefused } from '../../../../../diagnostics/diagnostic';
import { controlCharacterWarnings } from '../../../../../ini/control-characters';
import { editToml } from '../../../../../toml/editor';
import type { TomlFile } from '../../../../../toml/nodes';
import { PYPROJECT } from '../../../file-names';
import { withoutOuterBlanks, asComment } from '../../spans';
import type { Writer } from '../../writer';
import { fatesOf } from '../model/fates';
import { readPackage } from '../model/package';
import { editsFor } from './edits';
import { findingsOf } from './findings';
import { refuseDifference, refuseUnfitPackage, refuseLayout } from './refusals';

export const writer: Writer = {
  write(ini, { preamble }, project) {
    const pack = readPackage(ini);
    const fates = fatesOf(pack);
    if (pack.table && !fates.isPartial) refuseDifference(pack, fates);
    if (!pack.table) refuseUnfitPackage(pack, fates);
    const edits = editsFor(pack, fates, withoutOuterBlanks(preamble.map(asComment)));
    const parse = (text: string): TomlFile =>
      ini.folder.with(new Map([[PYPROJECT, text]])).tomlFile(PYPROJECT);
    const { text } = editToml(ini.folder.textOf(PYPROJECT) ?? '', edits, parse);
    const after = unlessRefused(() => readPackage(ini, parse(text))) ?? refuseLayout(pack);
    if (pack.table) refuseDifference(after, fates, pack);
    const findings = findingsOf(pack, fates, after, project);
    return {
      ...findings,
      edits,
      warnings: [...controlCharacterWarnings(ini.tree.source), ...findings.warnings],
    };
  },

  review(ini, project) {
    const pack = readPackage(ini);
    return findingsOf(pack, fatesOf(pack), pack, project);
  },
};
