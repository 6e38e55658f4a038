export type DialectName = 'pants' | 'node' | 'python';
export type Format = 'ini' | 'toml';

export interface Options {
  /** Whose rules read the files. The default is `pants`. */
  dialect?: DialectName;
  /** Accept only the same text, never the same list, dict or boolean. */
  exact?: boolean;
  /** The Pants that the TOML is for, such as `2.17.1`. The default is the file's own `pants_version`. */
  pantsVersion?: string;
  /** For the `python` dialect: the INI's name, such as `setup.cfg`. The default is the likeliest for its sections. */
  fileName?: string;
  /** The Python tools to move or check, such as `['pytest', 'mypy']` or `['all']`. It implies the `python` dialect. */
  tools?: string[];
  /** For the `python` dialect: the texts of the other files in the INI's folder, by their names. */
  files?: Record<string, string>;
}

export interface MigrateOptions extends Options {
  /** For the `python` dialect: the text of the `pyproject.toml` to add the tables to. It is short for that entry of `files`. */
  pyproject?: string;
  /** First change the INI so that Pants 1.26 to 1.30 starts with it. The proof is then of the changed INI. */
  upgrade?: boolean;
}

/** Programs match on these, so a kind is never renamed. docs/upgrading.md explains each. */
export type UpgradeKind =
  | 'pin'
  | 'renamed'
  | 'superseded'
  | 'retired'
  | 'unknown'
  | 'not-loaded'
  | 'inlined'
  | 'backend'
  | 'plugin'
  | 'config-override'
  | 'launcher'
  | 'replaced'
  | 'default'
  | 'build-file';

/** A change of meaning, which no proof covers. */
export interface UpgradeChange {
  kind: UpgradeKind;
  reason: string;
  /** The line in the file before the upgrade. */
  line: number;
  /** `null` where something is added. */
  old: string | null;
  /** `null` where something is taken out, or made a comment. */
  new: string | null;
  /** The release of Pants whose code or notes name the successor. */
  statedIn?: string;
  /** How a successor does more than the old option did. */
  caveat?: string;
}

export interface UpgradedText {
  /** The release that the upgraded INI pins. */
  pantsVersion: string;
  ini: string;
  changes: UpgradeChange[];
}

/** Programs match on these, so a code is never renamed or reused. docs/diagnostics.md explains each. */
export type DiagnosticCode =
  // The command line and the disk
  | 'usage'
  | 'no-input'
  | 'read-failed'
  | 'write-failed'
  | 'file-changed'
  | 'output-conflict'
  | 'interrupted'
  | 'internal'
  | 'known-options'
  // Reading
  | 'encoding'
  | 'binary-file'
  | 'limit-exceeded'
  | 'ini-syntax'
  | 'missing-section'
  | 'merge-conflict'
  // What TOML cannot express
  | 'scope-conflict'
  | 'unsupported-name'
  | 'unsupported-value'
  | 'literal-placeholder'
  | 'undefined-placeholder'
  | 'unproved'
  // The TOML beside an INI
  | 'toml-missing'
  | 'toml-syntax'
  | 'toml-misread'
  | 'toml-differs'
  | 'toml-ignored'
  | 'toml-lacks-helper'
  // Oddities of the INI that are carried over
  | 'repeated-option'
  | 'repeated-section'
  | 'unreadable-option'
  | 'inline-comment'
  | 'control-character'
  | 'ignored-line'
  | 'not-a-section'
  | 'byte-order-mark'
  | 'surprising-value'
  | 'old-ini-package'
  | 'read-as-toml'
  // The Pants that the TOML is for
  | 'unknown-section'
  | 'unknown-option'
  | 'names-unchecked'
  | 'pin-differs'
  | 'pinned-misread'
  | 'retired-built-in'
  | 'reference-inlined'
  | 'unreadable-in-rust'
  | 'meaning-shift'
  | 'missing-backend'
  | 'backend-off'
  | 'invalid-choice'
  | 'missing-pin'
  // The upgrade
  | 'upgrade-blocked'
  | 'own-plugin'
  | 'build-symbol'
  | 'upgrade-by-hand'
  | 'default-changed'
  | 'next-step'
  // Python's tools
  | 'dead-section'
  | 'foreign-section'
  | 'sections-stay'
  | 'key-stays'
  | 'key-left-out'
  | 'plugin-key'
  | 'nothing-to-move'
  | 'old-tool'
  | 'needs-toml-extra'
  | 'new-pyproject'
  | 'found-by-name'
  // The repository around the INI
  | 'foreign-config'
  | 'old-pants-version'
  | 'old-launcher'
  | 'launcher-misread'
  | 'obstacle'
  | 'git-ignore'
  | 'package-ignore'
  | 'line-ends'
  | 'rc-file'
  | 'not-pants-config'
  | 'nested-checkout'
  | 'shared-file'
  | 'private-file'
  | 'template'
  | 'config-left-behind'
  | 'already-migrated'
  | 'ini-kept'
  | 'search-incomplete';

export interface Diagnostic {
  code: DiagnosticCode;
  severity: 'error' | 'warning' | 'note';
  message: string;
  /** What to do about it. */
  hint?: string;
  /** Which of the two texts the diagnostic is about. */
  format?: Format;
  /** Lines and columns count from 1. */
  line?: number;
  column?: number;
  sourceLine?: string;
  /** The name that an `unknown-section` or an `unknown-option` is about. */
  section?: string;
  option?: string;
  /** The Pants that does not know that name, such as "Pants 1.30". */
  release?: string;
  /** Present where the config loads a plugin, which may define that name. */
  mayBeFromPlugin?: true;
}

/**
 * The sense in which an option is the same in both files. `unreadable`: Pants cannot read it from the INI,
 * and the TOML spells it alike. `value`: the same number, or in the other dialects, deeply equal.
 */
export type Sameness = 'text' | 'list' | 'dict' | 'boolean' | 'unreadable' | 'value';

export interface ProvedOption {
  section: string;
  option: string;
  same: Sameness;
  /** Present if the option's type is not known, and the option is the same only as the type that its value suggests. */
  assumed?: true;
}

/** An option as one of the two files has it. */
export interface Side {
  value: string;
  line: number;
  /** Where both sides are lists or dicts: the items that the other side lacks at this place. */
  items?: string[];
}

export interface Difference {
  section: string;
  /** Empty where the section itself is the difference. */
  option: string;
  reason: string;
  /** `null` where that file does not have the option. */
  ini: Side | null;
  toml: Side | null;
}

export interface Proof {
  /** The options that are the same. An inherited one is listed only where its section changes it. */
  options: ProvedOption[];
  /** How many of `options` are the same in each sense. */
  counts: Record<Sameness, number>;
  /** How many more options the sections inherit unchanged. Each is proved once, under `DEFAULT`. */
  inherited: number;
  /** How many of `options` rest on an assumed type. */
  assumed: number;
  /** Present where some options cannot stay identical. Each says what an option becomes, which counts as the same. */
  equivalences?: string[];
  /** Present where the proof covers less than usual. Each `except` names what is left out, for that line of the INI. */
  limits?: { except: string; line?: number }[];
  differences: Difference[];
}

/** A file that a migration writes, with the whole of its text. */
export interface WrittenFile {
  file: string;
  text: string;
}

export type MigrateResult =
  | {
      ok: true;
      toml: string;
      written: WrittenFile[];
      proof: Proof;
      diagnostics: Diagnostic[];
      upgrade?: UpgradedText;
    }
  | { ok: false; diagnostics: Diagnostic[] };

export interface VerifyResult {
  /** Whether the TOML can stand in for the INI. */
  ok: boolean;
  /** Absent where either text cannot be read reliably; `diagnostics` then says why. */
  proof?: Proof;
  diagnostics: Diagnostic[];
}

export type Value = string | number | boolean | null | Value[] | { [key: string]: Value };

export interface ResolvedOption {
  section: string;
  option: string;
  /** In the `pants` dialect always a string: the text that Pants hands to its option parser. */
  value: Value;
  inherited: boolean;
  /** Why the option cannot be read, if it cannot. */
  problem?: string;
}

export type ResolveResult =
  | { ok: true; options: ResolvedOption[]; diagnostics: Diagnostic[] }
  | { ok: false; diagnostics: Diagnostic[] };
