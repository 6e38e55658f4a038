// npm run option-types: installs pytest, mypy, coverage.py and isort from PyPI, and writes down the types of their options.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runWithTools } from './python-tools/install';

writeFileSync(
  join(__dirname, '../src/dialects/python/tools/option-types.json'),
  runWithTools('option_types.py'),
);
console.log('Wrote the option types of the Python tools.');
