// The programs that read a section of tox.ini, and whose settings ini2toml does not convert.

export interface Home {
  /** The word that starts the program in a command. */
  program: string;
  sections: RegExp;
  /** The INI file in which the program finds the same sections. */
  file: string;
  /** The files that the program takes in place of tox.ini, if they have such a section. */
  preferred?: string[];
}

export const HOMES: Home[] = [
  { program: 'flake8', sections: /^flake8(:|$)/, file: '.flake8', preferred: ['setup.cfg'] },
  { program: 'pydocstyle', sections: /^pydocstyle$/, file: '.pydocstyle', preferred: ['setup.cfg'] },
  { program: 'doc8', sections: /^doc8$/, file: 'doc8.ini' },
  { program: 'pycodestyle', sections: /^pycodestyle$/, file: 'setup.cfg' },
  { program: 'pep8', sections: /^pep8$/, file: 'setup.cfg' },
  { program: 'pep257', sections: /^pep257$/, file: 'setup.cfg' },
  { program: 'check-manifest', sections: /^check-manifest$/, file: 'setup.cfg' },
  { program: 'pylint', sections: /^pylint(\.|$)/, file: 'setup.cfg' },
  { program: 'pylama', sections: /^pylama(:|$)/, file: 'setup.cfg' },
  { program: 'darglint', sections: /^darglint$/, file: 'setup.cfg' },
  { program: 'behave', sections: /^behave(\.|$)/, file: 'setup.cfg' },
];

export function homeOfSection(name: string): Home | undefined {
  return HOMES.find(({ sections }) => sections.test(name));
}
