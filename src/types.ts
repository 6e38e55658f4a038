export type DialectName = 'pants' | 'node';
export type Format = 'ini' | 'toml';

export interface Options {
  /** Whose rules read the files. The default is `pants`. */
  dialect?: DialectName;
  /** Accept only the same text, never the same list, dict or boolean. */
  exact?: boolean;
}

/** Programs match on these, so a code is never renamed or reused. docs/diagnostics.md explains each. */
export type DiagnosticCode =
  // The command line and the disk
  | 'usage'
  | 'no-input'
  | 'read-failed'
  | 'write-failed'
  | 'output-conflict'
  | 'interrupted'
  | 'internal'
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
  | 'unproved'
  // The TOML beside an INI
  | 'toml-missing'
  | 'toml-syntax'
  | 'toml-misread'
  | 'toml-differs'
  | 'toml-ignored'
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
  // The repository around the INI
  | 'foreign-config'
  | 'old-pants-version'
  | 'old-launcher'
  | 'launcher-misread'
  | 'obstacle'
  | 'git-ignore'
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
  /** Which of the two texts it is about. */
  format?: Format;
  /** Lines and columns count from 1. */
  line?: number;
  column?: number;
  sourceLine?: string;
}

/**
 * The sense in which an option is the same in both files. `unreadable`: Pants cannot read it from the INI,
 * and the TOML spells it alike. `value`: deeply equal, the only sense that the `node` dialect has.
 */
export type Sameness = 'text' | 'list' | 'dict' | 'boolean' | 'unreadable' | 'value';

export interface ProvedOption {
  section: string;
  option: string;
  same: Sameness;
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
  differences: Difference[];
}

export type MigrateResult =
  | { ok: true; toml: string; proof: Proof; diagnostics: Diagnostic[] }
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
