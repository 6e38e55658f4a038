// npm run option-types: installs Python's tools from PyPI, and writes down the types of their options.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runWithTools, toolFolders } from './python-tools/install';

for (const folder of toolFolders())
  writeFileSync(join(folder, 'option-types.json'), runWithTools('option_types.py', folder));
console.log('Wrote the option types of the Python tools.');
