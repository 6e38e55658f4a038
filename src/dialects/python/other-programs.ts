// The programs whose settings ini2toml does not convert, but which share files or flags with the tools that it does.
import type { DiagnosticCode } from '../../types';

export interface OtherProgram {
  /** The name of its package, which is also the word that starts it in a command. */
  program: string;
  /** Its sections in a shared file. */
  sections?: RegExp;
  /** The INI file in which the program finds the same sections, once a shared file is gone. */
  file?: string;
  /** The files that the program takes in place of a shared file, if they have such a section. */
  preferred?: string[];
  /** The config files that no other program reads. */
  ownFiles?: RegExp;
  /** The reason for the report, where there is a better one than `NOT_MOVED`. */
  whyItStays?: string;
  /** The folder in which the program keeps the configs of the linters that it runs. It finds those by name. */
  configFolder?: string;
  sideEffect?: SideEffect;
}

/** The folder gets its first pyproject.toml, which gives a warning; or an option leaves its INI, which is an obstacle. */
export type Cause = 'first pyproject.toml' | { section: string; option: string };

/** What a migration does to a program that reads a file without naming it. */
export interface SideEffect {
  cause: Cause;
  /** The sign that the project uses the program in that way. */
  sign: { in: 'the hooks' | 'the pyproject.toml above'; pattern: RegExp };
  code: DiagnosticCode;
  effect: string;
  remedy: string;
}

export const NOT_MOVED = 'ini2toml does not move the settings of these programs';

export const OTHER_PROGRAMS: OtherProgram[] = [
  {
    program: 'flake8',
    sections: /^flake8(:|$)/,
    file: '.flake8',
    preferred: ['setup.cfg'],
    ownFiles: /^\.flake8$/,
    whyItStays: 'Flake8 reads no TOML',
  },
  {
    program: 'pydocstyle',
    sections: /^pydocstyle$/,
    file: '.pydocstyle',
    preferred: ['setup.cfg'],
    ownFiles: /^\.pydocstyle$/,
  },
  { program: 'doc8', sections: /^doc8$/, file: 'doc8.ini' },
  { program: 'pycodestyle', sections: /^pycodestyle$/, file: 'setup.cfg', ownFiles: /^\.pycodestyle$/ },
  { program: 'pep8', sections: /^pep8$/, file: 'setup.cfg' },
  { program: 'pep257', sections: /^pep257$/, file: 'setup.cfg' },
  { program: 'check-manifest', sections: /^check-manifest$/, file: 'setup.cfg' },
  {
    program: 'pylint',
    sections: /^pylint(\.|$)/,
    file: 'setup.cfg',
    ownFiles: /^\.?pylintrc$/,
    whyItStays: "ini2toml does not move Pylint's settings yet",
  },
  { program: 'pylama', sections: /^pylama(:|$)/, file: 'setup.cfg' },
  { program: 'darglint', sections: /^darglint$/, file: 'setup.cfg' },
  { program: 'behave', sections: /^behave(\.|$)/, file: 'setup.cfg' },
  {
    program: 'distutils',
    sections: /^(bdist_\w+|sdist|wheel|egg_info|aliases|build(_\w+)?|install)$/,
    whyItStays: 'the TOML form of these commands is still experimental',
  },
  { program: 'alembic', ownFiles: /^alembic\.ini$/ },
  { program: 'autopep8' },
  { program: 'bandit', ownFiles: /^\.bandit$/ },
  { program: 'bumpversion', ownFiles: /^\.bumpversion\.cfg$/ },
  { program: 'bump2version' },
  { program: 'codespell', ownFiles: /^\.codespellrc$/ },
  { program: 'import-linter', ownFiles: /^\.importlinter$/ },
  { program: 'pip' },
  { program: 'ruff' },
  { program: 'yapf', ownFiles: /^\.style\.yapf$/ },
  { program: 'Super-Linter', configFolder: '.github/linters' },
  { program: 'Trunk', configFolder: '.trunk/configs' },
  {
    program: 'black',
    sideEffect: {
      cause: 'first pyproject.toml',
      sign: { in: 'the pyproject.toml above', pattern: /\[tool\.black\]/g },
      code: 'new-pyproject',
      effect:
        "Black before 24.2 takes the nearest pyproject.toml for the project's root, so this one hides the [tool.black] above it",
      remedy: 'If you use such a Black, pass it --config, or move to a later one.',
    },
  },
  {
    program: 'setup-cfg-fmt',
    sideEffect: {
      cause: { section: 'metadata', option: 'name' },
      sign: { in: 'the hooks', pattern: /\bid: *["']?setup-cfg-fmt(?![\w-])/g },
      code: 'found-by-name',
      effect: 'this hook fails on a setup.cfg that has lost its metadata',
      remedy: 'Take the hook out. pyproject-fmt does its job for the new file.',
    },
  },
];

export function programOfSection(name: string): OtherProgram | undefined {
  return OTHER_PROGRAMS.find(({ sections }) => sections?.test(name));
}

export function programOfFile(name: string): OtherProgram | undefined {
  return OTHER_PROGRAMS.find(({ ownFiles }) => ownFiles?.test(name));
}
