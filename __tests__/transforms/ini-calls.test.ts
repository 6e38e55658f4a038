import { cpSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ini2toml, jscodeshift, makeCheckout, runProgram } from '../support/cli';
import { FIXTURES, makeFolder, read, ROOT, snapshot } from '../support/folders';

const runCodemod = (folder: string) =>
  jscodeshift(folder, 'ini-calls.ts', [
    '--extensions=js,cjs,mjs,ts,tsx',
    '--ignore-pattern=node_modules',
    '.',
  ]).stdout;

test('sample programs print the same after the migration, with the INI deleted', () => {
  const folder = makeFolder({ 'package.json': '{}' });
  cpSync(join(FIXTURES, 'programs'), folder, { recursive: true });
  const outputs = () => {
    symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
    const tsc = [
      'node_modules/typescript/bin/tsc',
      '--strict',
      '--skipLibCheck',
      '--types',
      'node',
      '--module',
      'node16',
      'main.ts',
    ];
    expect(runProgram(process.execPath, tsc, folder)).toMatchObject({ status: 0, stdout: '' });
    const results = ['main.cjs', 'main.mjs', 'main.js'].map((name) =>
      runProgram(process.execPath, [name], folder),
    );
    for (const name of ['node_modules', 'main.js']) rmSync(join(folder, name));
    return results;
  };
  const before = outputs();
  expect(before).toMatchObject(Array(3).fill({ status: 0, stdout: expect.stringMatching(/^80801 /) }));

  ini2toml(folder, ['--dialect', 'node', 'app.ini']);
  expect(runCodemod(folder)).toContain('npm install @iarna/toml@3');
  expect(ini2toml(folder, ['--dialect', 'node', '--delete-ini', 'app.ini']).status).toBe(0);
  expect(snapshot(folder)['app.ini']).toBeUndefined();
  expect(outputs()).toEqual(before);
});

const FS = "const fs = require('fs');\n";
const HEAD = `${FS}const ini = require('ini');\n`;
const NEW_HEAD = `${FS}const TOML = require('@iarna/toml');\n`;
const readOf = (name: string) => `fs.readFileSync('${name}', 'utf8')`;
const [OLD, NEW] = [readOf('app.ini'), readOf('app.toml')];

/** File name, source, and what it becomes. */
const CONVERTED = [
  [
    'default.mjs',
    `import fs from "fs"\nimport config from "ini"\nconfig.decode(${OLD})`,
    `import fs from "fs"\nimport TOML from "@iarna/toml"\nTOML.parse(${NEW})`,
  ],
  [
    'named.mjs',
    `${FS}import {parse} from 'ini';\nparse(${OLD});`,
    `${FS}import {parse} from '@iarna/toml';\nparse(${NEW});`,
  ],
  [
    'partly-named.mjs',
    `${FS}import { parse, safe } from 'ini'; // why\nsafe(parse(${OLD}));`,
    `${FS}import { safe } from 'ini'; // why\nimport { parse } from '@iarna/toml';\nsafe(parse(${NEW}));`,
  ],
  [
    'both-kinds.mjs',
    `${FS}import ini, { parse } from 'ini';\nini.safe(parse(${OLD}));`,
    `${FS}import ini from 'ini';\nimport { parse } from '@iarna/toml';\nini.safe(parse(${NEW}));`,
  ],
  [
    'dynamic.mjs',
    `${FS}const { parse } = await import('ini');\nparse(${OLD});`,
    `${FS}const { parse } = await import('@iarna/toml');\nparse(${NEW});`,
  ],
  [
    'destructured.js',
    `${FS}const { decode: load } = require('ini');\nload(${OLD});`,
    `${FS}const { parse: parseToml } = require('@iarna/toml');\nparseToml(${NEW});`,
  ],
  ['alias.js', `${HEAD}const { parse } = ini;\nparse(${OLD});`, `${NEW_HEAD}TOML.parse(${NEW});`],
  ['inline.js', `${FS}require("ini").decode(${OLD});`, `${FS}require("@iarna/toml").parse(${NEW});`],
  [
    'one-var.js',
    `var fs = require('fs'), ini = require('ini'), c = ini.parse(${OLD});`,
    `var fs = require('fs'), TOML = require('@iarna/toml'), c = TOML.parse(${NEW});`,
  ],
  [
    'still-used.js',
    `${HEAD}ini.stringify(ini.parse(${OLD}));`,
    `${HEAD}const TOML = require('@iarna/toml');\nini.stringify(TOML.parse(${NEW}));`,
  ],
  [
    'has-toml.js',
    `const t = require('@iarna/toml');\n${HEAD}ini.parse(${OLD});`,
    `const t = require('@iarna/toml');\n${FS}t.parse(${NEW});`,
  ],
  [
    'name-taken.js',
    `${HEAD}(TOML) => ini.parse(${OLD});`,
    `${FS}const TOML2 = require('@iarna/toml');\n(TOML) => TOML2.parse(${NEW});`,
  ],
  [
    'shadowed.js',
    `${HEAD}{ const ini = other; ini.parse(${OLD}); }\nini.parse(${OLD});`,
    `${NEW_HEAD}{ const ini = other; ini.parse(${OLD}); }\nTOML.parse(${NEW});`,
  ],
  [
    'constant.js',
    `${HEAD}const P = \`\${__dirname}/app.ini\`;\nini.parse(fs.readFileSync(P, 'utf8'));\nasync () => ini.parse(await fs.promises.readFile(P, 'utf8'));`,
    `${NEW_HEAD}const P = \`\${__dirname}/app.toml\`;\nTOML.parse(fs.readFileSync(P, 'utf8'));\nasync () => TOML.parse(await fs.promises.readFile(P, 'utf8'));`,
  ],
  ...[
    [
      'guarded.js',
      `const P = 'app.ini'; if (!fs.existsSync(P)) throw new Error(\`no \${P}\`); ini.parse(fs.readFileSync(P, 'utf8')); fs.watch('./app.ini');`,
    ],
    ['late.js', "let text; try { text = fs.readFileSync('app.ini') + ''; } finally {} ini.parse(text);"],
    [
      'branches.js',
      "const P = (a ? __dirname : '.') + (b ? '/app.ini' : '/./app.ini'); ini.parse(fs.readFileSync(P, 'utf8'));",
    ],
    ['callback.js', "fs.readFile('app.ini', 'utf8', (error, text) => ini.parse(text));"],
    ['then.js', "fs.promises.readFile('app.ini').then((bytes) => ini.parse(bytes.toString()));"],
    [
      'promisified.js',
      "const read = require('util').promisify(fs.readFile); async () => ini.parse(await read('app.ini', 'utf8'));",
    ],
    [
      'property.js',
      "const P = { app: 'app.ini', log: 'x' }; use(P.log); ini.parse(fs.readFileSync(P.app, 'utf8'));",
    ],
    [
      'helper.js',
      "function load(name = 'app.ini') { return ini.parse(fs.readFileSync(`./${name}`, 'utf8')); } load(); load('app.ini');",
    ],
    [
      'imported-folder.js',
      "const path = require('path'), { ROOT } = require('./folders'); ini.parse(fs.readFileSync(path.join(ROOT + path.sep, 'app.ini'), 'utf8'));",
    ],
  ].map(([name, code]) => [
    name,
    HEAD + code,
    NEW_HEAD + code.replaceAll('app.ini', 'app.toml').replace('ini.parse', 'TOML.parse'),
  ]),
  [
    'format.js',
    `\uFEFF${HEAD}if (x) {\n\t\t/* é🎉 */ ini.parse(\n\t\t\t${OLD} , )  ;\n \n}`.replaceAll('\n', '\r\n'),
    `\uFEFF${NEW_HEAD}if (x) {\n\t\t/* é🎉 */ TOML.parse(\n\t\t\t${NEW} , )  ;\n \n}`.replaceAll(
      '\n',
      '\r\n',
    ),
  ],
  [
    'equals.ts',
    `${FS}import ini = require('ini');\nconst c = ini.parse(${OLD}) as Config;`,
    `${FS}import TOML = require('@iarna/toml');\nconst c = TOML.parse(${NEW}) as Record<string, any> as Config;`,
  ],
  [
    'view.tsx',
    `${HEAD}<p>{ini.parse(${OLD}).a}</p>;`,
    `${NEW_HEAD}<p>{(TOML.parse(${NEW}) as Record<string, any>).a}</p>;`,
  ],
];

/** File name, what follows the two lines of HEAD, and why it stays. */
const LEFT = [
  ['computed.js', "ini.parse(fs.readFileSync(process.argv[2], 'utf8'));", 'the path is computed'],
  [
    'reassigned.js',
    "let p = 'app.ini'; p = other; ini.parse(fs.readFileSync(p, 'utf8'));",
    'the path is computed',
  ],
  [
    'assigned-twice.js',
    `let t; t = ${OLD}; t += more; ini.parse(t);`,
    'the text does not come straight from a file',
  ],
  ['open-branch.js', "ini.parse(fs.readFileSync(a ? 'app.ini' : other, 'utf8'));", 'the path is computed'],
  [
    'stale-branch.js',
    "ini.parse(fs.readFileSync(a ? 'app.ini' : 'stale.ini', 'utf8'));",
    'stale.toml does not verify',
  ],
  ['options.js', `ini.parse(${OLD}, { bracketedArray: false });`, 'the call passes parse options'],
  ['stringify.js', 'ini.stringify({});', 'ini.stringify is used here'],
  ['mapped.js', 'texts.map(ini.parse);', 'ini.parse is used here'],
  ['text.js', "ini.parse('a = 1');", 'the text does not come straight from a file'],
  ['own-fs.js', `(fs) => ini.parse(${OLD});`, 'the text does not come straight from a file'],
  ['latin.js', "ini.parse(fs.readFileSync('app.ini', 'latin1'));", 'the file is not read as UTF-8'],
  [
    'written.js',
    `ini.parse(${readOf('state.ini')}); fs.writeFileSync('./state.ini', '');`,
    'the program also writes state.ini, on line 3',
  ],
  [
    'written-elsewhere.js',
    `ini.parse(${readOf('state.ini')});`,
    'the program also writes state.ini, in written.js',
  ],
  ['removed.js', `ini.parse(${OLD}); fs.unlinkSync('app.ini');`, 'the program also uses app.ini'],
  [
    'half-guarded.js',
    `if (fs.existsSync('app.ini')) log(${OLD}, ini.parse(${OLD}));`,
    'the program also uses app.ini',
  ],
  [
    'printed.js',
    "const P = 'app.ini'; console.log(P, ini.parse(fs.readFileSync(P, 'utf8')));",
    'P is also used',
  ],
  [
    'open-helper.js',
    "function f(p) { return ini.parse(fs.readFileSync(p, 'utf8')); } f('app.ini'); use(f);",
    'the path is computed',
  ],
  [
    'foreign-name.js',
    "ini.parse(fs.readFileSync(require('./folders').NAME, 'utf8'));",
    'the name of the file is not written in this module',
  ],
  ['by-path.js', `require('./node_modules/ini/ini.js').parse(${OLD});`, 'ini is loaded by its path'],
  ['by-built-path.js', "require(__dirname + '/vendor/ini');", 'ini is loaded by its path'],
  ['by-path.mjs', "import other from '../lib/ini.js';", 'ini is loaded by its path'],
  ['shell-writes.js', `ini.parse(${readOf('made.ini')});`, 'made.ini is also written, in make.sh on line 1'],
  ['named-again.js', `save('app.ini', ini.parse(${OLD}));`, 'the program also names app.ini'],
  ['shared-text.js', `const text = ${OLD}; log(text, ini.parse(text));`, 'text is also used on line 3'],
  ['exported.mjs', "export const P = 'app.ini'; ini.parse(fs.readFileSync(P, 'utf8'));", 'P is exported'],
  ['no-toml.js', `ini.parse(${readOf('new.ini')});`, 'new.toml does not exist'],
  ['stale.js', `ini.parse(${readOf('stale.ini')});`, 'stale.toml does not verify'],
  ['no-ini.js', `ini.parse(${readOf('gone.ini')});`, 'gone.ini is not found'],
];

describe('in one project', () => {
  let folder: string;
  let output: string;
  beforeAll(() => {
    const configs = {
      'app.ini': 'a = 1',
      'app.toml': 'a = "1"',
      'state.ini': '',
      'state.toml': '',
      'new.ini': '',
      'stale.ini': 'a = 1',
      'stale.toml': 'a = 1',
      'gone.toml': '',
      'made.ini': '',
      'made.toml': '',
      'make.sh': 'echo a=1 >> made.ini',
      'folders.js': "module.exports = { ROOT: __dirname, NAME: 'app.ini' };",
    };
    const sources = [...CONVERTED, ...LEFT.map(([name, source]) => [name, HEAD + source])];
    folder = makeFolder({
      'package.json': '{}',
      'broken.js': "require('ini'",
      ...configs,
      ...Object.fromEntries(sources),
    });
    output = runCodemod(folder);
  });

  test.each(CONVERTED)('%s is converted', (name, _, expected) => {
    // prototypes.test.ts covers the wrapper that a result gets where it is passed on.
    const unwrapped = read(folder, name)
      .replace(/\s*\/\/ A name such as[^]*/, '')
      .replace(/withoutPrototypes\((.*?(?:'utf8'\)|text|toString\(\))\))\)/g, '$1');
    expect(unwrapped).toBe(expected);
  });

  test.each(LEFT)('%s is left alone, and reported with its line', (name, source, reason) => {
    expect(read(folder, name)).toBe(HEAD + source);
    expect(output).toContain(`${name} line 3: left alone: ${reason}`);
  });

  test('a file that cannot be parsed is the only error, and has no stack trace', () => {
    expect(output).toMatch(/broken.js .*cannot be parsed.*\b1 errors/s);
    expect(output).not.toMatch(/^\s+at /m);
  });

  test('a second run changes nothing', () => {
    const before = snapshot(folder);
    expect(runCodemod(folder)).toMatch(/\b0 ok/);
    expect(snapshot(folder)).toEqual(before);
  });
});

test.each([
  ['git ignores the file', { '.gitignore': 'app.*' }, 'git ignores app.ini'],
  [
    'another module writes it by a constant',
    {
      'names.js': "exports.APP = 'app.ini';",
      'save.js': `${FS}fs.writeFileSync(require('./names').APP, '');`,
    },
    'the program also writes app.ini, in save.js',
  ],
  [
    'another module writes INI to a path that is not known',
    { 'save.js': `${HEAD}fs.writeFileSync(process.env.TO, ini.stringify({}));` },
    'the program may also write app.ini, in save.js',
  ],
  [
    'another language writes it',
    { 'save.py': "NAME = 'app.ini'\nopen(NAME, 'w')" },
    'app.ini is also written, in save.py',
  ],
  [
    "the program's old ini reads it otherwise",
    { 'package.json': '{"dependencies": {"ini": "^2.0.0"}}' },
    'app.ini line 1: the program has ini 2.0.0',
  ],
])('a read is left alone where %s', (_, files, reason) => {
  const source = `${HEAD}ini.parse(${OLD});`;
  const folder = makeCheckout({ 'app.ini': '[s] ', 'app.toml': '[s]', 'main.js': source, ...files });
  expect(runCodemod(folder)).toContain(`main.js line 3: left alone: ${reason}`);
  expect(read(folder, 'main.js')).toBe(source);
});

test.each([
  ['^2.2.5', true],
  ['^3.0.0', false],
])('with @iarna/toml %s, it says what to install: %s', (range, says) => {
  const manifest = JSON.stringify({ dependencies: { '@iarna/toml': range } });
  const folder = makeFolder({
    'package.json': manifest,
    'app.ini': '',
    'app.toml': '',
    'main.js': `${HEAD}ini.parse(${OLD});`,
  });
  expect(runCodemod(folder).includes('npm install @iarna/toml@3')).toBe(says);
  expect(read(folder, 'main.js')).toContain('app.toml');
});
