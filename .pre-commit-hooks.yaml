- id: ini2toml-check
  name: pants.toml resolves as pants.ini does
  description: Fails where a Pants INI file and the TOML beside it give any option a different value.
  entry: ini2toml --check
  language: node
  files: '(^|/)(pants([.-][^/]+)?\.(ini|toml)|pants\.ini\.[^/]+)$'
  exclude: '(\.(bak|backup|old|orig|rej|tmp|sw[a-p])|~)$'
  # One process, so that a pair is checked once.
  require_serial: true
