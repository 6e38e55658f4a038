import { CLI, ENV, INI, ini2toml, runProgram } from '../support/cli';
import { makeFolder } from '../support/folders';
import { describeWithPython } from '../support/outside';

test('control characters from a file are escaped in every message', () => {
  const folder = makeFolder({
    'a\x1b.ini': '[s]\n\x1b[2J\u202e\x9b\n',
    'b.ini': '[s]\nx: \x1b[2J\n',
    'b.toml': '[s]\n',
  });
  for (const flags of [[], ['--check'], ['--check', '--json']]) {
    const { stdout, stderr } = ini2toml(folder, [...flags, 'a\x1b.ini', 'b.ini']);
    expect(stdout + stderr).toContain('\\u001b[2J\\u202e\\u009b');
    expect(stdout + stderr).not.toMatch(/[\x1b\x9b\u202e]/);
  }
});

describeWithPython('on a terminal', () => {
  const onTerminal = (folder: string, args: string[], env = {}) =>
    runProgram(
      'python3',
      ['-c', 'import pty, sys; pty.spawn(sys.argv[1:])', process.execPath, ...args],
      folder,
      { env: { ...ENV, TERM: 'xterm', ...env }, input: '' },
    ).stdout;

  test('the diff has colour, unless NO_COLOR is set', () => {
    const folder = makeFolder({ 'pants.ini': INI });
    expect(onTerminal(folder, [CLI, '--dry-run'])).toContain('\x1b[32m+level');
    expect(onTerminal(folder, [CLI, '--dry-run'], { NO_COLOR: '1' })).toMatch(/^[^\x1b]*\+level[^\x1b]*$/);
  });

  test('a long run shows its progress, which a pipe never gets', () => {
    // A clock that leaps makes every run a long one.
    const folder = makeFolder({
      'pants.ini': INI,
      'b/pants.ini': INI,
      'clock.cjs': 'let now = 0; Date.now = () => (now += 1000);',
    });
    const args = ['-r', './clock.cjs', CLI, '.'];
    expect(onTerminal(folder, args)).toMatch(/Migrating: 1 of 2.*Wrote b/s);
    expect(runProgram(process.execPath, args, folder).stderr).not.toContain('Migrating');
  });
});
