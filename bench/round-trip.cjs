// The baseline: the usual conversion, which drops comments and proves nothing.
const { readFileSync, writeFileSync } = require('node:fs');
const TOML = require('@iarna/toml');
const ini = require('ini');

for (const path of process.argv.slice(2)) {
  writeFileSync(path.replace(/\.ini$/, '.toml'), TOML.stringify(ini.parse(readFileSync(path, 'utf8'))));
}
