import fc from 'fast-check';
import { migrate, resolve, verify } from '../../src';
import { pantsIni } from '../generators/pants-ini';
import { damage, pick, punctuation } from '../generators/text';
import { askJudge, describeWithJudge, describeWithPython } from '../support/outside';
import { checkInBatches, type Outcome } from '../support/property';
import { checkMigrations, checkWrittenToml } from '../support/toml-properties';

describeWithPython('what we write, against Python', () => {
  test.each([undefined, '1.26.0.dev0', '2.17.1', '2.34.0'])(
    'for Pants %s, both TOML libraries read it as @iarna/toml does, and the check passes',
    (version) => {
      checkWrittenToml(version);
    },
  );
});

describeWithJudge('what we write and pass, against the judge', () => {
  test('it finds no fault of syntax, meaning or comment', () => {
    const share = checkMigrations(undefined, (pairs) =>
      askJudge(pairs).map((findings, index) => {
        const fault = findings.find((finding) => !finding.startsWith('idiom'));
        if (fault) return { fault, input: pairs[index] };
        return findings.length === 0
          ? 'perfect'
          : pairs[index].exact
            ? 'exact, so not idiomatic'
            : 'not idiomatic';
      }),
    );
    expect(share('perfect')).toBeGreaterThan(0.6);
  });

  test('for Pants 2 it loses no comment, and the file loads', () => {
    const share = checkMigrations('2.34.0', (pairs) => {
      return askJudge(pairs, ['--pants-2']).map((findings, index): Outcome => {
        const fault = findings.find((finding) => /^(syntax|comment)/.test(finding));
        if (fault) return { fault, input: pairs[index] };
        return findings.length === 0 ? 'perfect' : 'judged without its types';
      });
    });
    expect(share('perfect')).toBeGreaterThan(0.4);
  });

  const WORDS = [
    ['.add', '.remove'],
    ['.add', ''],
    ['true', 'false'],
    ['"""', "'''"],
    ['\\"', '"'],
    ["'", '"'],
    ['%(a)s', '4'],
    ['%(buildroot)s', '/buildroot'],
    ['%(base)s', '%(opts)s'],
    ['\n', '\r\n'],
    ['"+[', '"['],
    ['[DEFAULT]', '[GLOBAL]'],
    [' = 4', ' = 4.0'],
  ];
  const edit = fc.oneof(
    fc
      .tuple(fc.nat(), fc.nat(2), fc.oneof(punctuation, pick('', '\n', '0', 'x')))
      .map((how) => (text: string) => damage([text, ...how])),
    fc.tuple(pick(...WORDS), fc.nat()).map(([[from, to], at]) => (text: string) => {
      const start = text.indexOf(from, at % (text.length + 1));
      return start < 0 ? text.replace(from, to) : text.slice(0, start) + to + text.slice(start + from.length);
    }),
    fc
      .tuple(
        fc.nat(),
        fc.nat(),
        pick('drop', 'move', '[extra]', '[cache.a]', 'z = 1', 'a = 4', 'base.add = ["q"]', 'user = "u"'),
      )
      .map(([from, to, what]) => (text: string) => {
        const lines = text.split('\n');
        const taken = what === 'drop' || what === 'move' ? lines.splice(from % lines.length, 1) : [what];
        if (what !== 'drop') lines.splice(to % (lines.length + 1), 0, ...taken);
        return lines.join('\n');
      }),
  );

  test('after a random edit, the check never passes what the judge calls different', () => {
    const share = checkInBatches(fc.tuple(pantsIni, edit), (cases) => {
      const pairs = cases.flatMap(([ini, change]) => {
        const result = migrate(ini);
        return result.ok && change(result.toml) !== result.toml ? [{ ini, toml: change(result.toml) }] : [];
      });
      const passing = pairs.filter(({ ini, toml }) => verify(ini, toml).ok);
      const judged = askJudge(passing).map((findings, index): Outcome => {
        // The judge knows no option, so it cannot tell that a helper which one file lacks changes nothing.
        const { ini, toml } = passing[index];
        const defaults = [resolve(ini, 'ini'), resolve(toml, 'toml')].map((it) =>
          it.ok ? it.options.filter(({ section }) => section === 'DEFAULT').map(({ option }) => option) : [],
        );
        const helpers = defaults.flat().filter((name) => !defaults.every((names) => names.includes(name)));
        const isOfHelper = (finding: string) => helpers.some((name) => finding.includes(`] ${name}: `));
        const fault = findings.find((finding) => /^(syntax|meaning)/.test(finding) && !isOfHelper(finding));
        return fault ? { fault, input: passing[index] } : 'passed';
      });
      return [...judged, ...Array(pairs.length - passing.length).fill('failed')];
    });
    expect(share('passed')).toBeGreaterThan(0.05);
    expect(share('failed')).toBeGreaterThan(0.3);
  });
});
