import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { askPants } from '../../scripts/pants/ask';
import { catalogueOf } from '../../scripts/pants/catalogue';
import { migrate } from '../../src';
import { decodeIni } from '../../src/ini/decode';
import { ini2toml } from '../support/cli';
import { FIXTURES, makeFolder, read } from '../support/folders';
import { describeWithShared, SHARED } from '../support/outside';
import { differencesTo, VERSIONS, type Answer, type Stack } from '../support/real-pants';

function inisIn(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => name.endsWith('.ini'));
  return names.map((name) => decodeIni(readFileSync(join(folder, name))).replace(/^\uFEFF/, ''));
}

async function expectSame(pantsVersion: string, inis: string[], least: number) {
  const stacks = inis.flatMap((ini): Stack[] => {
    const result = migrate(ini, { pantsVersion });
    return result.ok ? [[['pants', ini, result.toml]]] : [];
  });
  const loaded = (await differencesTo(pantsVersion, stacks)).filter((found) => found !== undefined);
  expect(loaded.flat()).toEqual([]);
  expect(loaded.length).toBeGreaterThanOrEqual(least);
}

describe.each(VERSIONS)('Pants %s', (version) => {
  test('has the scopes, options and types of its catalogue', async () => {
    const files = await catalogueOf(version);
    expect(files.map(({ text }) => text)).toEqual(files.map(({ path }) => read(path)));
  });

  test('reads both sides of the fixtures alike', async () => {
    await expectSame(
      version,
      ['pants', 'pants-2', 'sample'].flatMap((name) => inisIn(join(FIXTURES, name))),
      6,
    );
  });

  describeWithShared('on the shared files', () => {
    test('reads both sides alike', async () => {
      await expectSame(
        version,
        ['corpus', 'traps/convert', 'pants-2'].flatMap((name) => inisIn(join(SHARED, name))),
        60,
      );
    });

    test('refuses the very names that are reported', async () => {
      const inis = inisIn(join(SHARED, 'corpus'));
      const answers = await askPants<Answer>(
        version,
        'read',
        inis.map((ini) => ({ about: ini, files: [['pants.ini', ini]] })),
      );
      const checked = [...answers.entries()].filter(([, { refused }]) => refused);
      const reported = (ini: string) =>
        migrate(ini, { pantsVersion: version })
          .diagnostics.filter(({ code }) => code.startsWith('unknown-'))
          .map(({ section, option }) => `[${section}] ${option ?? ''}`.trim());
      for (const [index, { refused }] of checked)
        expect(reported(inis[index]).sort()).toEqual(refused?.sort());
      expect(checked.length).toBeGreaterThan(10);
    });
  });
});

describeWithShared('the cases of wrong proofs, each under the Pants that it pins', () => {
  test('what is written is read alike, and the check agrees with Pants', async () => {
    const names = ['wrong-proofs', 'proof-cases'].flatMap((set) =>
      readdirSync(join(SHARED, set)).map((name) => join(set, name)),
    );
    const cases = names.map((name) => {
      const folder = makeFolder();
      cpSync(join(SHARED, name), folder, { recursive: true });
      const isPair = existsSync(join(folder, 'pants.toml'));
      const { status } = ini2toml(folder, isPair ? ['.', '--check'] : ['.']);
      const stems = ['pants', 'pants.ci'].filter((stem) => existsSync(join(folder, `${stem}.ini`)));
      const stack = stems.map((stem) => [
        stem,
        read(folder, `${stem}.ini`),
        read(folder, `${stem}.toml`),
      ]) as Stack;
      return { name, status, stack, version: /pants_version: (\S+)/.exec(stack[0][1])?.[1] };
    });
    for (const version of new Set(cases.map((it) => it.version as string))) {
      const pinned = cases.filter((it) => it.version === version);
      const found = await differencesTo(
        version,
        pinned.map(({ stack }) => stack),
      );
      expect(pinned.map(({ name, status }) => [name, status])).toEqual(
        pinned.map(({ name }, at) => [name, found[at]?.length === 0 ? 0 : 1]),
      );
    }
  });
});
