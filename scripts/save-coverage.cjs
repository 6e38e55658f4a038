// Loaded into every process of `npm run coverage`, and into every test file, which jest gives globals of its own.
const { randomUUID } = require('node:crypto');
const { writeFileSync } = require('node:fs');
const { join } = require('node:path');

function save() {
  const counts = globalThis.__coverage__;
  try {
    if (counts)
      writeFileSync(join(process.env.COVERAGE_FOLDER, `${randomUUID()}.json`), JSON.stringify(counts));
  } catch {
    // Some tests run the command as a user who may not write, or with a limit on file size.
  }
}

if (globalThis.afterAll) globalThis.afterAll(save);
else process.on('exit', save);
