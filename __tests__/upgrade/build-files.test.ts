import { Targets } from '../../src/dialects/pants/target/targets';
import { upgradeBuildFile } from '../../src/dialects/pants/upgrade/build-files/upgrade-build-file';
import { git, ini2toml, makeCheckout, reportOf } from '../support/cli';
import { read, snapshot } from '../support/folders';

const targets = new Targets(undefined, undefined);

function upgraded(text: string, to = '1.30.4') {
  const backends = targets.of(to).catalogues()[0].backends();
  return upgradeBuildFile({ path: 'BUILD', text, encoding: 'utf8' }, { to, backends });
}

const library = (sources: string) => `java_library(sources=${sources})\n`;

test.each([
  ['globs(\'*.java\', "a/*")', '[\'*.java\', "a/*"]'],
  ['globs()', '[]'],
  ["zglobs('**/*.java')", "['**/*.java']"],
  [
    "rglobs('*.java', 'a.java', 'a/*', '**/*.x', '*/*', 'a/*/b/*')",
    "['**/*.java', 'a.java', 'a/**/*', '**/*.x', '**/*/*', 'a/**/*/b/**/*']",
  ],
  ["globs('*', exclude=['a', ['b', 'c'], rglobs('*.d')])", "['*', '!a', '!b', '!c', '!**/*.d']"],
  ["globs('*', exclude=[[], ('a',), globs('b',), 'c'],)", "['*',  '!a', '!b', '!c',]"],
  ["globs('a') + rglobs('*.b') + ['c']", "['a'] + ['**/*.b'] + ['c']"],
  ["globs('*') - ['a'] - globs('b')", "['*'] + ['!a'] + ['!b']"],
])('%s becomes %s', (before, after) => {
  expect(upgraded(library(before)).text).toBe(library(after));
});

test('a variable stays a variable, and one that holds globs is rewritten too', () => {
  const before = `A = 'a'\nB = ['b']\nC = rglobs('*.c')\n${library("globs(A, '*', exclude=[A, [A], B, C])")}${library('C')}`;
  const sources = "[A, '*', '!' + A, '!' + A, *['!' + path for path in B], *['!' + path for path in C]]";
  expect(upgraded(before).text).toBe(
    `A = 'a'\nB = ['b']\nC = ['**/*.c']\n${library(sources)}${library('C')}`,
  );
});

test.each(['\n', '\r\n'])('comments and layout stay, with %j', (lineEnd) => {
  const lines = (...all: string[]) => library(all.join('\n')).replaceAll('\n', lineEnd);
  const before = lines(
    'globs(  # Ours.',
    "  '*.java',",
    '  exclude=[',
    "    'Old.java',  # globs('x')",
    '  ],',
    ')',
  );
  expect(upgraded(before).text).toBe(
    lines('[  # Ours.', "  '*.java',", "    '!Old.java',  # globs('x')", ']'),
  );
});

test.each([
  library('rglobs(PATTERN)'),
  library("globs('*', follow_links=False)"),
  library("globs('*', exclude=[UNKNOWN])"),
  library("globs('*', exclude=[globs('a*', exclude=['ab'])])"),
  library("globs('*', exclude=['a']) + globs('a')"),
  library("globs('*') - ['a'] + ['a']"),
  library("globs('!a')"),
  `A = ['a']\nA.append(globs('b'))\n${library("globs('*', exclude=[A])")}`,
  "A = globs('a')\nprint(A.filespec)\n",
  `def globs(a): return [a]\n${library("globs('*')")}`,
  library("globs('*'"),
  "macro(source='a')\n",
])('%j cannot be rewritten exactly, and is left', (text) => {
  expect(upgraded(text)).toMatchObject({ text, changes: [] });
});

test('each release gets only the rewrites that it needs', () => {
  const text = `${library("globs('*')")}jvm_binary(source = 'A.java')\n`;
  expect(['1.26.0', '1.28.0', '1.29.0'].map((to) => upgraded(text, to).text)).toEqual([
    text,
    `${library("['*']")}jvm_binary(source = 'A.java')\n`,
    `${library("['*']")}jvm_binary(sources = ['A.java'])\n`,
  ]);
});

test('the edits are in the plan, and what is left is named by its line', () => {
  const build = `import os\n${library("globs('*')")}${library('globs(*os.A)')}java_library(resources=[':a'])\n`;
  const files = {
    'pants.ini': '[GLOBAL]\npants_version: 1.26.0\n',
    'src/BUILD': Buffer.from(`${build}# \xe9\n`, 'latin1'),
  };
  const args = ['.', '--upgrade', '--pants-version', '1.30.4', '--delete-ini'];
  const [folder, patched] = [makeCheckout(files), makeCheckout(files)];
  const report = reportOf(folder, args);
  const named = report.diagnostics.filter(({ code }) => code === 'build-symbol').map(({ line }) => line);
  expect(named.sort()).toEqual([1, 3, 4]);
  expect(report.upgrades[0].changes.at(-1)).toMatchObject({ kind: 'build-file', line: 2, new: "['*']" });
  expect(snapshot(folder)['src/BUILD']).toBe(`${build.replace("globs('*')", "['*']")}# \xe9\n`);
  git(patched, ['apply'], ini2toml(patched, [...args, '--dry-run']).stdout);
  expect(read(patched, 'src/BUILD')).toBe(read(folder, 'src/BUILD'));
});
