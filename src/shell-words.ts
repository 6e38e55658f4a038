// Commands that a report offers must work when they are pasted into the user's shell.

type Shell = 'posix' | 'fish' | 'cmd' | 'powershell';

function shellOf({ SHELL, PROMPT }: NodeJS.ProcessEnv, platform: string): Shell {
  if (SHELL) return /\bfish$/.test(SHELL) ? 'fish' : /\bpwsh(\.exe)?$/.test(SHELL) ? 'powershell' : 'posix';
  // On Windows, Git Bash sets SHELL and cmd.exe sets PROMPT. PowerShell sets neither.
  return platform !== 'win32' ? 'posix' : PROMPT ? 'cmd' : 'powershell';
}

const QUOTERS: Record<Shell, (word: string) => string> = {
  posix: (word) => `'${word.replaceAll("'", "'\\''")}'`,
  fish: (word) => `'${word.replace(/['\\]/g, '\\$&')}'`,
  cmd: (word) => `"${word.replaceAll('"', '""')}"`,
  powershell: (word) => `'${word.replace(/['\u2018\u2019]/g, '$&$&')}'`,
};

/** Quotes a word, where it needs that, for the shell that the environment points to. */
export function quoteWord(word: string, env = process.env, platform: string = process.platform): string {
  const shell = shellOf(env, platform);
  const isWindows = shell === 'cmd' || shell === 'powershell';
  const isPlain = isWindows ? /^[\p{L}\d_./\\:+-]+$/u.test(word) : /^[\p{L}\d_.,/@+-]+$/u.test(word);
  return isPlain ? word : QUOTERS[shell](word);
}

/** A command that runs this program again. Under `npx` the program is not on the user's path. */
export function ownCommand(args: string[]): string {
  const program = process.env.npm_command === 'exec' ? ['npx', 'ini2toml'] : ['ini2toml'];
  return [...program, ...args.map((word) => quoteWord(word))].join(' ');
}
