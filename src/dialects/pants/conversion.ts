import { unlessRefused } from '../../diagnostics/diagnostic';
import type { AllowedEdits } from '../../gate/allowed-edits';
import { CommentsLeft } from '../../gate/comments';
import { requireProof } from '../../gate/gate';
import { lineEndOf } from '../../ini/configparser';
import type { Converter, Draft, Verdict } from '../dialect';
import { adviseOnNames, adviseOnPin } from './advice/advise';
import { meaningShifts } from './advice/meaning-shifts';
import { writtenForPants2Note } from './advice/pin-warnings';
import { type Original, type Placement, readOriginal } from './original';
import type { Reader } from './readers/reader';
import { type Resolution, resolveConfig } from './resolve/resolver';
import { copy } from './rewrite/copy';
import { migrate } from './rewrite/migrate';
import { LAST_CATALOGUED, LAST_PANTS_1 } from './target/releases';
import type { Target } from './target/target';
import type { Targets } from './target/targets';
import { ComparisonRules } from './verify/comparison-rules';
import { verify } from './verify/verify';

const ALONE: Placement = { name: 'pants.ini', neighbours: {} };

/** Chooses the target of one file, and hands it to the rewriter and the verifier. */
export class Conversion implements Converter {
  constructor(
    private readonly targets: Targets,
    private readonly exact: boolean,
    private readonly placement: Placement = ALONE,
    /** By the text of the INI: the TOML that the verifier has proved for this file. The gate need not repeat that. */
    private readonly proved = new Map<string, string | undefined>(),
  ) {}

  verify(text: string, toml: string): Verdict {
    const { original, target } = this.read(text);
    const verdict = this.verifyUnder(target, original, toml);
    if (holds(verdict) || target !== this.targets.of(undefined)) return verdict;
    const underPants2 = unlessRefused(() =>
      this.verifyUnder(this.targets.of(LAST_CATALOGUED), original, toml),
    );
    return holds(underPants2)
      ? { ...verdict, diagnostics: [...verdict.diagnostics, writtenForPants2Note()] }
      : verdict;
  }

  migrate(text: string): Draft & { original: Original } {
    const { targets, placement } = this;
    const { original, target } = this.read(text);
    const rules = this.rulesFor(original, target, target.facts.outputReaders);
    const draft = original.tree ? migrate(original.tree, rules) : copy(text, rules);
    this.proved.set(text, rules.provedText);
    const shifts = original.tree ? meaningShifts(rules, () => targets.of(LAST_PANTS_1).catalogue) : [];
    const onNames = adviseOnNames(original, placement, targets);
    const onPin = adviseOnPin(original, placement, targets, (pinned) =>
      this.verifyUnder(pinned, original, draft.toml),
    );
    const diagnostics = draft.diagnostics.concat(shifts, onNames.diagnostics, onPin.diagnostics);
    return { ...draft, ...onNames, ...onPin, diagnostics, original };
  }

  checkWritten(text: string, toml: string, edits: AllowedEdits): void {
    if (this.proved.get(text) !== toml) requireProof(this.verify(text, toml).proof);
    new CommentsLeft([toml], edits).require(text.split(lineEndOf(text)));
  }

  resolveAlone(text: string): Resolution {
    const { original, target } = this.read(text);
    return this.resolve(original, target);
  }

  private read(text: string): { original: Original; target: Target } {
    const original = readOriginal(text, this.placement, this.targets);
    return { original, target: this.targets.forPin(original.pin?.version) };
  }

  private resolve({ tree, config }: Original, target: Target): Resolution {
    return tree ? target.resolveIni(config, this.placement.neighbours.main?.config) : resolveConfig(config);
  }

  private rulesFor(original: Original, target: Target, readers: Reader[]): ComparisonRules {
    const ini = this.resolve(original, target);
    return new ComparisonRules(
      ini,
      target,
      readers,
      this.exact,
      this.placement.neighbours,
      this.targets.loadToml,
    );
  }

  private verifyUnder(target: Target, original: Original, toml: string): Verdict {
    return verify(toml, this.rulesFor(original, target, target.facts.readers));
  }
}

function holds(verdict: Verdict | undefined): boolean {
  return verdict?.proof?.differences.length === 0;
}
