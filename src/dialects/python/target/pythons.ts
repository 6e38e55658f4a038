// Finds the versions of Python that a project allows, and those that it is tested on.
import type { TextFile } from '../../../files/text-file';
import { SourceFile } from '../../../survey/source-file';
import { floorOf } from './constraints';

export interface PythonVersion {
  /** Such as `3.9`. */
  version: string;
  source: SourceFile;
  offset: number;
}

const DECLARED = /(?:\brequires[-_]python|\bpython_requires)["']?[ \t]*[=:][ \t(]*["']?([^"'\n]{1,80})/g;

/** A key such as `python-version:`, with its value and the items of a list under it. */
const SETTING =
  /\bpy(?:thon)?(?:[-_.]?ver(?:sion)?s?)?"?[ \t]*[:=](?:[ \t]*[[(][^\])]{0,600}|.{0,200}(?:\r?\n[ \t]*(?:#.*|-[ \t]*["']?[\w.-]+["']?[ \t]*(?:#.*)?(?=\r?\n|$))){0,40})/gi;
const DOTTED = /(?<![\d.])(?<![<!]=?[ "']*)(2\.[67]|3\.(?:[3-9]|[12]\d))(?!\d)/g;
const ENVIRONMENTS = /^env_?list[ \t]*[=:].*(?:\r?\n(?:[ \t].*)?){0,60}/gm;
/** `py38`, `py{38,39}`, `py3{8,9}` and `3.8`. */
const FACTOR = /\bpy(3?)\{([^}]{1,200})\}|\bpy([23]\.?\d{1,2})\b|(?<![\w.{-])(3\.\d{1,2})\b/g;

/** The oldest Python that a file says the project allows. */
export function declaredPythonIn(file: TextFile): PythonVersion | undefined {
  const source = new SourceFile(file, '');
  for (const match of source.inCode(DECLARED)) {
    const version = oldestAllowedBy(match[1] ?? '');
    if (version) return { version, source, offset: match.index };
  }
  return undefined;
}

export function oldestAllowedBy(constraint: string): string | undefined {
  return floorOf(constraint)?.split('.', 2).join('.');
}

/** The versions that a file of CI, tox, nox, conda, pyenv or Docker runs. */
export function testedPythonsIn(file: TextFile): PythonVersion[] {
  const source = new SourceFile(file, '');
  const isIni = /\.(ini|cfg)$/.test(source.name);
  const stretches = isIni ? ENVIRONMENTS : source.name === '.python-version' ? /^.+/gm : SETTING;
  return source
    .inCode(stretches)
    .flatMap(({ 0: text, index }) =>
      (isIni ? pythonsOfEnvironments(text) : dottedPythonsIn(text)).map(({ version, offset }) => ({
        version,
        source,
        offset: index + offset,
      })),
    )
    .filter(({ offset }) => source.regionAt(offset).kind !== 'prose');
}

function dottedPythonsIn(text: string): Omit<PythonVersion, 'source'>[] {
  return [...text.matchAll(DOTTED)].map(({ 0: version, index }) => ({ version, offset: index }));
}

/** The versions in the names of tox's environments. */
export function pythonsOfEnvironments(text: string): Omit<PythonVersion, 'source'>[] {
  return [...text.matchAll(FACTOR)].flatMap(({ 1: major = '', 2: choices, 3: whole, 4: dotted, index }) =>
    (choices?.split(',') ?? [whole ?? dotted ?? '']).flatMap((choice) => {
      // Of a range, such as {39-313}, the first is the oldest.
      const [, first, second] = /^([23])\.?(\d{1,2})\b/.exec(major + choice.trim()) ?? [];
      return first ? { version: `${first}.${second}`, offset: index } : [];
    }),
  );
}
