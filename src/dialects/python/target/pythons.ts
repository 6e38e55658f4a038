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

const DECLARED =
  /(?:\brequires[-_]python|\bpython_requires)["']?[ \t]*[=:][ \t(]*["']?([^"'\n]{1,80})|^python(?:_version)?[ \t]*=[ \t]*["']([^"'\n]{1,80})/dgm;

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
    const floor = floorOf(match[1] ?? match[2] ?? '');
    // mypy's `python_version` says which Python to check the code for, and not which Python runs. Pipenv's key of
    // that name does say which runs.
    if (floor === undefined || (match[0].startsWith('python_version') && source.name !== 'Pipfile')) continue;
    return { version: floor.split('.', 2).join('.'), source, offset: match.index };
  }
  return undefined;
}

/** The versions that a file of CI, tox, nox, conda, pyenv or Docker runs. */
export function testedPythonsIn(file: TextFile): PythonVersion[] {
  const source = new SourceFile(file, '');
  const found = (
    stretches: RegExp,
    pattern: RegExp,
    versionsOf: (match: RegExpExecArray) => string[],
  ): PythonVersion[] =>
    source
      .inCode(stretches)
      .flatMap((stretch) =>
        [...stretch[0].matchAll(pattern)].flatMap((match) =>
          versionsOf(match).map((version) => ({ version, source, offset: stretch.index + match.index })),
        ),
      )
      .filter(({ offset }) => source.regionAt(offset).kind !== 'prose');
  if (/\.(ini|cfg|toml)$/.test(source.name)) return found(ENVIRONMENTS, FACTOR, versionsOfFactor);
  return found(source.name === '.python-version' ? /^.+/gm : SETTING, DOTTED, ([version]) => [version]);
}

function versionsOfFactor([, major = '', choices, whole, dotted]: RegExpExecArray): string[] {
  return (choices?.split(',') ?? [whole ?? dotted ?? '']).flatMap((choice) => {
    // Of a range, such as {39-313}, the first is the oldest.
    const [, first, second] = /^([23])\.?(\d{1,2})\b/.exec(major + choice.trim()) ?? [];
    return first ? `${first}.${second}` : [];
  });
}
