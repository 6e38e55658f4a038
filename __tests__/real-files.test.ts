import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { migrate, verify } from '../src';
import { decodeIni } from '../src/ini/decode';
import { ini2toml, reportOf } from './support/cli';
import { makeFolder, namesIn } from './support/folders';
import { askJudge, describeWithJudge, describeWithShared, SHARED } from './support/outside';

function textsIn(folder: string) {
  const names = readdirSync(join(SHARED, folder)).filter((name) => name.endsWith('.ini'));
  return names.map((name) => decodeIni(readFileSync(join(SHARED, folder, name))));
}

describeWithJudge('real files and traps, before the judge', () => {
  test.each(['corpus', 'traps/convert'])('%s is perfect', (folder) => {
    const pairs = textsIn(folder).map((ini) => ({ ini, toml: (migrate(ini) as { toml: string }).toml }));
    expect(pairs.length).toBeGreaterThan(20);
    expect(askJudge(pairs).flat()).toEqual([]);
  });

  test('corpus is perfect for Pants 2', () => {
    const pairs = textsIn('corpus').map((ini) => ({
      ini,
      toml: (migrate(ini, { pantsVersion: '2.30.0' }) as { toml: string }).toml,
    }));
    expect(askJudge(pairs, ['--pants-2']).flat()).toEqual([]);
  });

  test('with --exact, every option of the corpus has the same text', () => {
    for (const ini of textsIn('corpus')) {
      expect(migrate(ini, { exact: true })).toMatchObject({
        proof: { counts: { list: 0, dict: 0, boolean: 0 } },
      });
    }
  });
});

describeWithShared('real files and traps', () => {
  test('each file that must be refused is, with its line, and nothing is written', () => {
    const folder = makeFolder();
    cpSync(join(SHARED, 'traps/refuse'), folder, { recursive: true });
    const names = namesIn(folder);
    for (const name of names) {
      const { status, stderr } = ini2toml(folder, [name]);
      expect({ status, stderr }).toEqual({
        status: 2,
        stderr: expect.stringMatching(/^\S+\.ini:\d+:\d+: error: .*\n +\d+ \| /),
      });
    }
    expect(namesIn(folder)).toEqual(names);
  });

  test('each real pair of Pants 2 passes the check by its own pin', () => {
    const names = readdirSync(join(SHARED, 'pants-2')).filter((name) => name.endsWith('.ini'));
    expect(reportOf(join(SHARED, 'pants-2'), ['--check', ...names]).summary.files.passed).toBe(6);
  });

  test('the check gives the verdicts of both readers of Pants 2', () => {
    const lines = readFileSync(join(SHARED, 'pants-2/verdicts.jsonl'), 'utf8').trim().split('\n');
    for (const { name, ini, toml, same } of lines.map((line) => JSON.parse(line))) {
      const verdicts = Object.keys(same).map((pantsVersion) => [
        pantsVersion,
        verify(ini, toml, { pantsVersion }).ok,
      ]);
      expect({ name, same: Object.fromEntries(verdicts) }).toEqual({ name, same });
    }
  });

  test('--check finds just what the Pants maintainers changed in their own migration', () => {
    const report = reportOf(join(SHARED, 'hand-migration'), ['--check', '.']);
    const found = Object.fromEntries(report.files.map(({ ini, proof }) => [ini, proof.differences]));
    expect(found['pants.cache.ini']).toEqual([]);
    expect(found['pants.ini']).toMatchObject([{ section: 'publish.jar', option: 'push_postscript' }]);
    expect(found['pants.travis-ci.ini']).toMatchObject([
      { option: 'timeout_maximum', ini: { value: '540' }, toml: { value: '590' } },
    ]);
    expect(found['pants.remote.ini']).toMatchObject(
      Array(9).fill({ section: 'DEFAULT', reason: 'the TOML sets it in [GLOBAL] instead' }),
    );
  });
});
