// Finds the lines of an INI that an old tox reads differently from the newest. The proof models only the newest tox, so
// for a project on the old release such a line would change its meaning in the TOML.
import type { IniOption } from '../../../../../ini/tree';
import { envNamed } from '../model/env';
import type { ToxSection, IniConfig, OptionInSection } from '../model/ini-config';
import { optionsInForce } from '../model/ini-values';
import { type Key, keyOf } from '../model/keys';
import { holdsRequirements } from '../model/requirements';
import { type ValueLine, isContinuedLine } from '../model/value-lines';

/** One line of a value, with the context that the tests in `OLD_READINGS` need. */
interface LineInContext {
  line: ValueLine;
  /** The next line of the value that is not a comment. */
  next: ValueLine | undefined;
  key: Key | undefined;
  section: ToxSection;
  /** The options that the line refers to. */
  referred: (OptionInSection & { written: string })[];
  ini: IniConfig;
}

const REFERENCE = /\{(\[[^\]\n]+\]([-\w]+))/g;

const isCommand = ({ key }: LineInContext): boolean => /^command/.test(key?.kind ?? '');
const namesOf = (text: string): string[] => text.match(/\b\w+(?=[ \t]*=)/g) ?? [];

/** `fault` completes "a tox before that release …". */
const OLD_READINGS: [version: string, fault: string, applies: (context: LineInContext) => boolean][] = [
  [
    '4.25',
    'does not expand a range in braces',
    ({ line, key }) => key?.kind === 'envs' && /[{,] *(\d+-\d*|-\d+) *[,}]/.test(line.content),
  ],
  [
    '4.39',
    'takes the value that the named environment has, and not its lines',
    ({ referred, section, ini }) =>
      referred.some(
        (it) => it.section !== section && it.section.envs.length > 0 && ini.dependsOnEnv(it.option),
      ),
  ],
  [
    '4.39',
    'lets the variables of a reference or a file overrule those that are written in place',
    ({ key, line, next, referred, section, ini }) => {
      if (key?.kind !== 'variables') return false;
      const own = ini.optionsFor(section, 'env', key.name).flatMap(({ value }) => namesOf(value));
      const isSetTwice = referred.some(({ option }) => namesOf(option.value).some((it) => own.includes(it)));
      return isSetTwice || (line.content.startsWith('file|') && next !== undefined);
    },
  ],
  [
    '4.44',
    'joins continued lines differently where a condition is false',
    ({ line, next }) =>
      isContinuedLine(line) &&
      next !== undefined &&
      !isContinuedLine(next) &&
      !line.clauses !== !next.clauses,
  ],
  [
    '4.56.2',
    'keeps the backslash before a semicolon',
    ({ key, line }) => key?.kind === 'variables' && line.content.includes('\\;'),
  ],
  [
    '4.64.8',
    'makes a command of each line that this refers to',
    (context) =>
      isCommand(context) &&
      !/^\{[^{}]*\}$/.test(context.line.content) &&
      context.referred.some(({ option }) => /[^\\\s]\n\s*\S/.test(option.value)),
  ],
  [
    '4.67.16',
    'follows no reference to a section with a dot',
    ({ referred }) => referred.some(({ section }) => section.envs.length === 0 && section.name.includes('.')),
  ],
  [
    '4.67.19',
    'splits a requirement at its spaces, in a command',
    (context) =>
      isCommand(context) &&
      context.referred.some(
        ({ option }) => holdsRequirements(option.name) && /^(?!-)\S.*[ "']|^-[rc]\S/m.test(option.value),
      ),
  ],
  [
    '4.68',
    "follows no reference under a key's other name",
    ({ referred }) => referred.some(({ option, written }) => option.name !== written.toLowerCase()),
  ],
  // pip takes the name of a package from the package itself, so a lost `#egg=name` changes nothing.
  [
    '4.70',
    'takes a # inside a word for a comment',
    ({ line }) =>
      /[^\s\\]#(?!egg=[\w.-]+$)\S/.test(line.raw.slice(0, line.raw.length - line.comment.length).trimEnd()),
  ],
];

/** For each way in which an old tox reads this INI differently, the first line that shows it. */
export function oldReadingsIn(ini: IniConfig, sections: ToxSection[]): OldReading[] {
  const lines = sections.flatMap((section) =>
    [...section.options.values()].flatMap((option) => linesInContext(option, section, ini)),
  );
  const found = OLD_READINGS.flatMap(([version, fault, applies]) => {
    const line = lines.find(applies)?.line.number;
    return line === undefined ? [] : { version, fault, line };
  });
  const line = firstFallingThrough(ini)?.lines[0].number;
  const fault = 'leaves a key empty where none of its lines applies, and does not take it from the base';
  return line === undefined ? found : [...found, { version: '4.39', fault, line }];
}

export interface OldReading {
  /** The first release that reads the line as the newest tox does. */
  version: string;
  fault: string;
  line: number;
}

function linesInContext(option: IniOption, section: ToxSection, ini: IniConfig): LineInContext[] {
  const key = keyOf(section.name === ini.coreName ? 'core' : 'env', option.name);
  const lines = ini.linesOf(option).filter(({ content }) => content !== '');
  return lines.map((line, index) => {
    const referred = [...line.content.matchAll(REFERENCE)].flatMap(([, reference = '', written = '']) => {
      const target = ini.targetOf(reference, 'env');
      return target && 'option' in target ? { ...target, written } : [];
    });
    return { line, next: lines[index + 1], key, section, referred, ini };
  });
}

/** Finds the first option of which no line applies to some listed environment, so that a base's value is used. */
function firstFallingThrough(ini: IniConfig): IniOption | undefined {
  for (const name of [...ini.listing.declared, ...ini.listing.implied]) {
    const env = envNamed(ini, name);
    const chain = env.chain as ToxSection[];
    for (const key of chain
      .slice(0, -1)
      .flatMap(({ keys }) => [...keys.keys()].flatMap((it) => keyOf('env', it)?.name ?? []))) {
      const [first] = chain.flatMap((section) => ini.optionsFor(section, 'env', key));
      if (optionsInForce(ini, env, key).chosen.some(({ option }) => option !== first)) return first;
    }
  }
  return undefined;
}
