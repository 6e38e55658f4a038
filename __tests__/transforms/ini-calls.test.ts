import { cpSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ini2toml, jscodeshift, runProgram } from '../support/cli';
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
  ['options.js', `ini.parse(${OLD}, { bracketedArray: false });`, 'the call passes parse options'],
  ['stringify.js', 'ini.stringify({});', 'ini.stringify is used here'],
  ['callback.js', 'texts.map(ini.parse);', 'ini.parse is used here'],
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
  ['guarded.js', `if (fs.existsSync('app.ini')) ini.parse(${OLD});`, 'the program also uses app.ini'],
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
    expect(read(folder, name)).toBe(expected);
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
