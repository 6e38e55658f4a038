import { basename } from 'node:path';
import {
  diagnosticOf,
  error,
  explainFailure,
  type FileDiagnostic,
  unlessRefused,
} from '../diagnostics/diagnostic';
import { refuseWrite, requireProof, type Writes } from '../gate/gate';
import { decodeToml } from '../ini/decode';
import type { Diagnostic } from '../types';
import { plural } from '../words';
import type { Converter, Draft, Group, GroupDraft, InputText, MovedInput, Verdict } from './dialect';
import type { Settings } from './settings';

/** Converts one INI of a group. It knows how the neighbouring files affect the reading of that INI. */
export interface PairConverter extends Converter {
  /** Why no TOML may be written for this INI, although one can be printed. */
  refusal?: Diagnostic;
  review?(ini: string | undefined, toml: string): FileDiagnostic[];
  /** Called with the final text of this INI's TOML, so that overlays can be proved on top of that text. */
  onSettled?(toml: string): void;
}

/** A group in which each INI has a TOML of its own. A file that fails does not stop the others. */
export class PairedGroup implements Group {
  readonly root: string;
  readonly folder: string;
  readonly inis: string[];
  private texts = new Map<string, InputText>();

  constructor(
    { root, folder, inis }: Pick<Group, 'root' | 'folder' | 'inis'>,
    private readonly converterOf: (ini: string) => PairConverter,
    private readonly outputOf: (ini: string) => string,
    private readonly settings: Settings,
  ) {
    this.root = root;
    this.folder = folder;
    this.inis = inis;
  }

  migrate(texts: Map<string, InputText>): GroupDraft {
    this.texts = texts;
    const result: GroupDraft = { outputs: new Map(), inputs: new Map() };
    for (const [ini, input] of texts) {
      try {
        const converter = this.converterOf(ini);
        const { toml, ...draft } = converter.migrate(input.text);
        const { text, ...settled } = this.settle(ini, input, { toml, ...draft }, converter);
        const isRefused =
          converter.refusal ?? settled.conflict ?? (this.isWrittenOnlyByForce(draft) || undefined);
        if (!isRefused) converter.onSettled?.(text);
        const output = this.outputOf(ini);
        const removal = { edits: [], deletesFile: true, notes: [], obstacles: [] };
        result.outputs.set(output, { text });
        result.inputs.set(ini, {
          ...draft,
          ...settled,
          outputs: [output],
          refusal: converter.refusal,
          removal,
        });
      } catch (thrown) {
        result.inputs.set(ini, { failure: explainFailure(thrown) });
      }
    }
    return result;
  }

  checkWrites(inis: string[], { texts, edits }: Writes): void {
    const known = new Set(inis.flatMap((ini) => [ini, this.outputOf(ini)]));
    for (const path of texts.keys()) if (!known.has(path)) refuseWrite(`${basename(path)} would change`);
    for (const ini of inis) {
      const { text, original, existing } = this.texts.get(ini) as InputText;
      const [converter, output, old] = [this.converterOf(ini), this.outputOf(ini), existing?.toString()];
      const toml = (texts.has(output) ? texts.get(output) : old) ?? refuseWrite('no TOML would be written');
      if ((texts.get(ini) ?? text) !== text) refuseWrite(`${basename(ini)} would change`);
      // A TOML that is there already has the comments that its author gave it.
      if (old !== undefined && edits.explain(old, toml)) requireProof(converter.verify(text, toml).proof);
      else if (old === undefined || this.settings.force || text !== original)
        converter.checkWritten?.(text, toml, edits);
      else refuseWrite(`${basename(output)} would be replaced`);
    }
  }

  verify(ini: string, text: string, toml: string): Verdict {
    return this.converterOf(ini).verify(text, toml);
  }

  review(ini: string, text: string | undefined, toml: string): FileDiagnostic[] {
    return this.converterOf(ini).review?.(text, toml) ?? [];
  }

  private isWrittenOnlyByForce({ needsForce }: Pick<Draft, 'needsForce'>): boolean {
    return needsForce !== undefined && this.settings.mode === 'migrate' && !this.settings.force;
  }

  /** Decides what becomes of a TOML that is there already, and gives the text that is to stand. */
  private settle(
    ini: string,
    { text: iniText, original, existing }: InputText,
    { toml: text, proof }: Draft,
    converter: Converter,
  ): Pick<MovedInput, 'effect' | 'proof' | 'conflict'> & { text: string } {
    if (!existing) return { text, proof, effect: 'creates' };
    const effect = existing.toString() === text ? 'none' : 'replaces';
    if (this.settings.force || effect === 'none') return { text, proof, effect };
    const found = verdictOn(() => converter.verify(iniText, decodeToml(existing))).proof;
    if (found?.differences.length === 0) return { text: existing.toString(), proof: found, effect };
    if (original !== iniText && isPlainMigration(existing.toString(), original, converter))
      return { text, proof, effect };
    const trouble = found
      ? `differs from ${basename(ini)} in ${plural(found.differences.length, 'option')}`
      : 'cannot be read reliably';
    const diagnostic = error('toml-differs', `this file exists already, and ${trouble}`, '');
    return { text, proof, effect, conflict: { diagnostic: { file: this.outputOf(ini), ...diagnostic } } };
  }
}

/** A fault in the TOML's content fails the comparison, and is returned. A fault in the INI or the disk is thrown. */
export function verdictOn(verify: () => Verdict): Verdict {
  try {
    return verify();
  } catch (thrown) {
    const diagnostic = diagnosticOf(thrown);
    if (diagnostic.format !== 'toml' || diagnostic.code === 'limit-exceeded') throw thrown;
    return { diagnostics: [diagnostic] };
  }
}

/** Whether a TOML holds nothing that its INI lacks, so that the upgraded TOML can take its place without loss. */
function isPlainMigration(toml: string, ini: string, converter: Converter): boolean {
  const bare = (text: string): string => text.replace(/\.(ini|toml)\b/g, '');
  const iniText = bare(ini);
  const comments = [...toml.matchAll(/(?:^|\s)#+(.*)/gm)].map(([, text = '']) => bare(text).trim());
  return (
    comments.every((text) => iniText.includes(text)) &&
    unlessRefused(() => converter.verify(ini, toml))?.proof?.differences.length === 0
  );
}
