import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ini2toml, jscodeshift, runProgram } from '../support/cli';
import { makeFolder, read, ROOT } from '../support/folders';

const HEAD = "const config = require('ini').parse(require('fs').readFileSync('app.ini', 'utf8'));\n";

/** What follows the call, and whether it can tell that a table has no prototype. */
const PROGRAMS: [string, boolean][] = [
  ["const { users } = config; console.log('constructor' in users);", true],
  ["console.log(config.users[['to', 'String'].join('')]);", true],
  ['console.log(config.users.deep.valueOf);', true],
  ['console.log(config);', true],
  ['module.exports = config; console.log(module.exports.users instanceof Object);', true],
  ['console.log(config.users.ann, config.users.deep.x, Object.keys(config.users));', false],
  ['const { users: { ann } } = config; console.log(ann.toString(), JSON.stringify(config));', false],
];

function migrate(manifest: object) {
  const folder = makeFolder({
    'package.json': JSON.stringify(manifest),
    'app.ini': '[users]\nann = admin\n[users.deep]\nx = 1\n',
    ...Object.fromEntries(PROGRAMS.map(([code], index) => [`p${index}.js`, HEAD + code])),
  });
  ini2toml(folder, ['--dialect', 'node', 'app.ini']);
  jscodeshift(folder, 'ini-calls.ts', ['--run-in-band', '.']);
  return folder;
}

test('a program that can see the missing prototype behaves as before, and no other gets the wrapper', () => {
  const folder = migrate({});
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  PROGRAMS.forEach(([code, isWrapped], index) => {
    const converted = read(folder, `p${index}.js`);
    expect([code, converted.includes('app.toml'), converted.includes('withoutPrototypes')]).toEqual([
      code,
      true,
      isWrapped,
    ]);
    const [before, after] = [HEAD + code, converted].map((it) =>
      runProgram(process.execPath, ['-e', it], folder),
    );
    expect(after).toEqual({ ...before, status: 0 });
  });
});

test('a program on ini 1.3 had ordinary objects, and keeps them', () => {
  expect(read(migrate({ dependencies: { ini: '^1.3.8' } }), 'p0.js')).toMatch(
    /^(?![^]*withoutPrototypes).*app\.toml/,
  );
});
