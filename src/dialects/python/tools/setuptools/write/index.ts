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
    const pack = readPackage(ini);
    const decisions = decideKeys(pack);
    if (pack.table && !decisions.isPartial) refuseDifference(pack, decisions);
    if (!pack.table) refuseUnfitPackage(pack, decisions);
    const edits = editsFor(pack, decisions, withoutOuterBlanks(preamble.map(asComment)));
    const parse = (text: string): TomlFile =>
      ini.folder.with(new Map([[PYPROJECT, text]])).tomlFile(PYPROJECT);
    const { text } = editToml(ini.folder.textOf(PYPROJECT) ?? '', edits, parse);
    const after = unlessRefused(() => readPackage(ini, parse(text))) ?? refuseLayout(pack);
    if (pack.table) refuseDifference(after, decisions, pack);
    const findings = findingsOf(pack, decisions, after, project);
    return {
      ...findings,
      edits,
      warnings: [...controlCharacterWarnings(ini.tree.source), ...findings.warnings],
    };
  },

  review(ini, project) {
    const pack = readPackage(ini);
    return findingsOf(pack, decideKeys(pack), pack, project);
  },
};
