import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { migrate } from '../src';
import { FIXTURES, read, ROOT } from './support/folders';

describe.each(['pants', 'pants-2', 'node'])('%s', (folder) => {
  const dialect = folder === 'node' ? 'node' : 'pants';
  const inputs = readdirSync(join(FIXTURES, folder)).filter((name) => name.endsWith('.input.ini'));

  test.each(inputs)('%s', (name) => {
    const expected = read(FIXTURES, folder, name.replace('.input.ini', '.output.toml'));
    expect(migrate(read(FIXTURES, folder, name), { dialect })).toMatchObject({ ok: true, toml: expected });
  });
});

test.each([
  ['docs/conversion.md', 'pants'],
  ['docs/pants-2.md', 'pants'],
  ['docs/node-dialect.md', 'node'],
  ['docs/python-dialect.md', 'python'],
] as const)('the example in %s is what the tool writes', (page, dialect) => {
  const [, ini, toml] = /```ini\n(.*?)```\s*```toml\n(.*?)```/s.exec(read(ROOT, page)) ?? [];
  expect(migrate(ini, { dialect })).toMatchObject({ ok: true, toml });
});

test.each(['tox', 'setuptools'])('the example in docs/%s.md is what the tool writes', (tool) => {
  const [, ini, toml] = /```ini\n(.*?)```\s*```toml\n(.*?)```/s.exec(read(ROOT, `docs/${tool}.md`)) ?? [];
  expect(migrate(ini, { tools: [tool] })).toMatchObject({ ok: true, toml });
});

test('the docs list exactly the diagnostic codes that exist', () => {
  const codes = /type DiagnosticCode =[^;]*/.exec(read(ROOT, 'src/types.ts'))?.[0].match(/(?<=\| ')[\w-]+/g);
  expect(
    read(ROOT, 'docs/diagnostics.md')
      .match(/(?<=^\| `)[\w-]+/gm)
      ?.sort(),
  ).toEqual(codes?.sort());
});
