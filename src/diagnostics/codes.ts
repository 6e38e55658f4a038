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
  // The repository around the INI
  | 'foreign-config'
  | 'old-pants-version'
  | 'old-launcher'
  | 'ini-kept'
  | 'search-incomplete';
