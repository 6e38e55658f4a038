// Runs the README. A block with a `title` makes that file, or checks it if it exists; a `console` block is a session.
import { existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, ENV, makeCheckout, runProgram } from './support/cli';
import { makeFolder, read, ROOT, writeFiles } from './support/folders';

const readme = read(ROOT, 'README.md');
const blocksOf = (text) =>
  [...text.matchAll(/^```(\w+)(?: title="(.+)")?\n([^]*?)^```$/gm)].map(([, kind, title, body]) => ({
    kind,
    title,
    body,
  }));
/** The examples of one story share a folder, and a new story starts at each of these marks. */
const stories = readme.split('<!-- A new folder. -->');

test.each(stories.map((text, index) => [index + 1, text]))(
  'story %i of the README runs as it is shown',
  (_, text) => {
    const prefix = makeFolder();
    mkdirSync(join(prefix, 'bin'));
    symlinkSync(CLI, join(prefix, 'bin/ini2toml'));
    const env = {
      ...ENV,
      SHELL: '/bin/sh',
      PATH: `${prefix}/bin:${process.env.PATH}`,
      npm_config_prefix: prefix,
      npm_config_offline: 'true',
      npm_config_update_notifier: 'false',
    };
    const folder = makeCheckout({});
    const blocks = blocksOf(text);
    expect(blocks.some(({ kind }) => kind === 'console')).toBe(true);
    for (const { kind, title, body } of blocks) {
      if (title && existsSync(join(folder, title))) expect(read(folder, title)).toBe(body);
      else if (title) writeFiles(folder, { [title]: body });
      for (const [, command, output] of kind === 'console'
        ? body.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)
        : [])
        expect(
          `${command}\n${runProgram('sh', ['-c', `{ ${command}; } 2>&1`], folder, { env }).stdout}`,
        ).toBe(`${command}\n${output}`);
    }
  },
);

test('its other blocks are those that the install test and CI run', () => {
  const others = blocksOf(readme).filter(({ kind, title }) => kind !== 'console' && !title);
  const installTest = read(ROOT, '__tests__/install/install.test.ts');
  expect(others.map(({ kind }) => kind)).toEqual(['sh', 'yaml', 'sh']);
  expect(installTest).toContain(others[0].body.trim());
  for (const [id] of others[1].body.matchAll(/id: .*/g)) expect(installTest).toContain(id);
  for (const command of others[2].body.trim().split(' && '))
    expect(read(ROOT, '.ci/run').split('\n')).toContain(command);
});
