- id: ini2toml-check
  name: pants.toml resolves as pants.ini does
  description: Fails where a Pants INI file and the TOML beside it give any option a different value.
  entry: ini2toml --check
  language: node
  files: '(^|/)(pants([.-][^/]+)?\.(ini|toml)|pants\.ini\.[^/]+)$'
  exclude: '(\.(bak|backup|old|orig|rej|tmp|sw[a-p])|~)$'
  # One process, so that a pair is checked once.
  require_serial: true

- id: ini2toml-check-python
  name: pyproject.toml says what the INI files of Python's tools say
  description: Fails where pytest, mypy, coverage.py or isort would read an INI file and pyproject.toml differently.
  entry: ini2toml --check --dialect python
  language: node
  files: '(^|/)(\.?(pytest|mypy)\.ini|\.coveragerc|\.isort\.cfg|setup\.cfg|tox\.ini|pyproject\.toml)$'
  require_serial: true

- id: ini2toml-check-all
  name: The TOML of every Python tool says what its INI says
  description: Fails where any Python tool that ini2toml knows would read its INI and its TOML differently.
  entry: ini2toml --check --tools all
  language: node
  # This matches more than the tools' files, so that a new tool needs no new pattern. The check skips the rest.
  files: '(\.(ini|cfg|toml)|(^|/)\.[^/]+rc)$'
  require_serial: true
