// Writes each option in the most idiomatic way, and retries with a more literal strategy wherever the proof fails.
import { refuse } from '../../../../../diagnostics/diagnostic';
import { type IniOption, type IniSection, optionsOf } from '../../../../../ini/tree';
import type { Difference, Proof } from '../../../../../types';
import type { IniLayout } from '../../spans';
import { WRITTEN_OUT } from '../model';
import { NOT_COMPARED } from '../model/compare';
import { NotModelled, type ToxError } from '../model/failures';
import type { IniConfig } from '../model/ini-config';
import { STRATEGIES } from './context';
import { Document, type MovedSection, type Style } from './document';

const NEVER_READ = 'tox 4 never read this section.';

type Fault = Difference | NotModelled | ToxError;

export function writeProved(
  ini: IniConfig,
  { preamble, spans, read }: IniLayout & { read: Set<IniSection> },
  style: Omit<Style, 'strategyFor'>,
  prove: (toml: string) => Proof,
): { text: string; document: Document } {
  const movedSections = spans.map((span): MovedSection => ({
    ...span,
    whyLeftOut: read.has(span.section) ? whyLeftOut(span.section.name, ini) : NEVER_READ,
  }));
  const options = new Map(ini.tree.sections.flatMap(optionsOf).map((it) => [it.lines[0].number, it]));
  const steps = new Map<IniOption, number>();
  // A refusal reports the first attempt's fault, because that attempt is closest to the text that the user wrote.
  const firstFaults = new Map<IniOption | undefined, Fault>();
  for (;;) {
    const document = new Document(ini, movedSections, {
      ...style,
      strategyFor: (it) => STRATEGIES[steps.get(it) ?? 0] ?? 'plain',
    });
    const lines = document.write(preamble);
    const text = `${[...(style.writesOut ? [WRITTEN_OUT, ''] : []), ...lines].join('\n')}\n`;
    const faults =
      document.failures.size > 0
        ? [...document.failures]
        : prove(text).differences.map((it) => [options.get(it.ini?.line ?? 0), it] as const);
    if (faults.length === 0) return { text, document };
    for (const [option, fault] of faults) {
      const step = (option ? (steps.get(option) ?? 0) : STRATEGIES.length) + 1;
      if (!option || step >= STRATEGIES.length) refuseOption(ini, option, firstFaults.get(option) ?? fault);
      if (step === 1) firstFaults.set(option, fault);
      steps.set(option, step);
    }
  }
}

function whyLeftOut(name: string, { coreName }: IniConfig): string | undefined {
  if (name === 'DEFAULT') return 'TOML has no [DEFAULT], so each table has its own copy of these keys.';
  if (/^travis(:|$)/.test(name)) return 'tox-travis runs only with tox 3, so tox 4 never read this section.';
  return /^tox(:|$)/.test(name) && name !== coreName ? NEVER_READ : undefined;
}

/** Hints for a refused value. The first pattern that matches the cause of the refusal, or the option, is used. */
const HINTS: [has: RegExp, edit: string][] = [
  [
    /\nbase_?python =/,
    'Give each environment that needs another Python its own section with a base_python, and take these lines out.',
  ],
  [/only on a later line/, 'Close the brace on its own line, or end each of its lines with a backslash.'],
  [
    /on Windows|is win32/,
    'Put the word in single quotes if its backslash is meant, or write {/} between folders.',
  ],
  [/\{base_?python\}/, 'Use {env_python} in place of {base_python}, or give base_python no conditions.'],
  [/a reference and a file/, 'Write out the variables that the reference stands for.'],
  [/a boolean that comes/, 'Write true or false here. "tox -x" can override it for one run.'],
  [
    /too many conditional lines/,
    'Keep at most four of its conditional lines, or give it a text without conditions.',
  ],
  [
    /\S\{posargs|\{posargs[^}]*\}\S/,
    'Make {posargs} a whole argument, outside quotes: {posargs:docs/html}, and not {posargs:docs/}html.',
  ],
  [/\\\s*\n\s*[\w!,{}.-]+: /, 'Write the command out once for each condition.'],
  [/\{env:/, 'Put each {env:…} in double quotes, so that it is always one argument, or write its value out.'],
  [/\{\[/, 'Write out the value that the reference stands for.'],
];

function refuseOption(ini: IniConfig, option: IniOption | undefined, fault: Fault): never {
  const place = ini.tree.source.placeAt(option?.lines[0].offset ?? 0);
  const name = option?.name ?? ('option' in fault ? fault.option : '');
  const hint =
    HINTS.find(([has]) =>
      has.test(`${fault instanceof Error ? fault.message : fault.reason}\n${name} = ${option?.value}`),
    )?.[1] ?? 'Simplify this value, or split it among the environments.';
  if (fault instanceof NotModelled)
    refuse('unproved', `TOML cannot express ${name} exactly, since it has ${fault.message}`, hint, place);
  if (fault instanceof Error)
    refuse('unreadable-option', `tox fails on ${name}, because ${fault.message}`, 'Fix the value.', place);
  const cause = fault.reason.startsWith(NOT_COMPARED)
    ? fault.reason
    : `with the closest TOML, ${fault.reason}`;
  refuse('unproved', `TOML cannot express ${name} exactly: ${cause}`, hint, place);
}
