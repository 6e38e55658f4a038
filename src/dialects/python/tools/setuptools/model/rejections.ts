// Finds the values that setuptools rejects, whichever file they come from.
import { normaliseExpression } from './licence';
import { isAttribute, isFiles, isFilled, parsePair, type Pairs, type Value } from './values';

const RELEASE = String.raw`v?(\d+!)?\d+(\.\d+)*`;
const SUFFIXES = String.raw`([-_.]?(alpha|a|beta|b|preview|pre|c|rc)[-_.]?\d*)?(-\d+|[-_.]?(post|rev|r)[-_.]?\d*)?([-_.]?dev[-_.]?\d*)?`;
const LOCAL = String.raw`(\+[a-z\d]+([-_.][a-z\d]+)*)?`;
const VERSION = new RegExp(`^${RELEASE}${SUFFIXES}${LOCAL}$`, 'i');
const CLAUSE = new RegExp(
  String.raw`^(===\s*[^\s;)]*|[=!]=\s*${RELEASE}(\.\*|${SUFFIXES}${LOCAL})|([<>]=?\s*|~=\s*(?=[^.]*\.\d))${RELEASE}${SUFFIXES})$`,
  'i',
);
const NAME = String.raw`[a-zA-Z\d]([\w.-]*\w)?`;
const NAME_AND_EXTRAS = new RegExp(String.raw`^${NAME}\s*(\[\s*(${NAME}(\s*,\s*${NAME})*\s*)?\])?`);
const OPERAND = String.raw`('[^']*'|"[^"]*"|\b(python_(full_)?version|os[._]name|sys[._]platform|platform_(release|system)|platform[._](version|machine|python_implementation)|python_implementation|implementation_(name|version)|extras?|dependency_groups)\b)`;
const COMPARISON = new RegExp(String.raw`${OPERAND}\s*(===?|[~!]=|[<>]=?|\b(not\s+)?in\b)\s*${OPERAND}`, 'g');
const ENTRY_POINT = /^[\p{L}\p{N}_.]+\s*(:\s*[\p{L}\p{N}_.]+\s*)?(\[.*\])?$/u;
const MODULE = String.raw`[a-z_]\w*(\.[a-z_]\w*)*`;
const STRICT_VERSION = String.raw`\d+\.\d+(\.\d+)?([ab]\d+)?`;
const LIMIT = String.raw`\s*([<>]=?|[=!]=)\s*${STRICT_VERSION}\s*`;

function isMarker(text: string): boolean {
  // Each comparison becomes one character, so that only the logic and the brackets are left to check.
  const shape = text.replaceAll('?', '_').replace(COMPARISON, '?').replace(/\s/g, '');
  let depth = 0;
  const isNested = [...shape].every((char) => (depth += char === '(' ? 1 : char === ')' ? -1 : 0) >= 0);
  return isNested && depth === 0 && shape.split(/and|or/).every((it) => /^\(*\?\)*$/.test(it));
}

/** Follows PEP 508, as the library `packaging` reads it. */
function isRequirement(text: string): boolean {
  const head = NAME_AND_EXTRAS.exec(text.trim())?.[0];
  const rest = text.trim().slice(head?.length).trim();
  const source = /^@\s*\S+\s*|^[^;]*/.exec(rest)?.[0] ?? '';
  const marker = rest.slice(source.length);
  const range = source.trim().replace(/^\((.*)\)$/, '$1');
  const clauses = range.split(',').map((it) => it.trim());
  const isRange = clauses.every((it, at) => CLAUSE.test(it) || (it === '' && at === clauses.length - 1));
  return (
    head !== undefined &&
    (/^@\s*\S/.test(source) || isRange) &&
    (marker === '' || (marker.startsWith(';') && isMarker(marker.slice(1))))
  );
}

/** Returns the first member of a value that setuptools rejects, if there is one. */
type Check = (value: Value) => string | undefined;

/** Builds a check that applies `isValid` to a text, or to each member of a list. */
const findInvalid =
  (isValid: (text: string) => boolean): Check =>
  (value) =>
    [value].flat().find((it): it is string => typeof it === 'string' && it !== '' && !isValid(it));
const findMismatch = (pattern: string): Check =>
  findInvalid((it) => new RegExp(`^(${pattern})$`, 'i').test(it));
const inEachList =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) ? (value as Pairs).map(([, list]) => check(list)).find(Boolean) : undefined;

const badEntryPoint: Check = (lines) => {
  const names = new Set<string>();
  return findInvalid((line) => {
    const [name = '', reference = ''] = parsePair(line) ?? [];
    const isNew = names.size < names.add(name).size;
    return /^(#|\[.*\]$)/.test(line) || (isNew && ENTRY_POINT.test(reference));
  })(lines);
};

type Rule = [check: Check, expected: string];
const REQUIREMENTS: Rule = [findInvalid(isRequirement), 'a requirement, such as numpy>=1.20'];
const LICENCE_FILES: Rule = [findMismatch('[^/][^]*'), 'a path relative to the project'];
const RULES = new Map<string, Rule>([
  [
    'version',
    [findInvalid((it) => VERSION.test(it.trim())), 'a version, such as 1.2.0 or attr: shop.VERSION'],
  ],
  [
    'python_requires',
    [
      findInvalid((range) => range.split(',').every((it) => it.trim() === '' || CLAUSE.test(it.trim()))),
      'a range of versions, such as >=3.9, <4',
    ],
  ],
  ['install_requires', REQUIREMENTS],
  ['setup_requires', REQUIREMENTS],
  ['extras_require', [inEachList(REQUIREMENTS[0]), REQUIREMENTS[1]]],
  ['entry_points', [inEachList(badEntryPoint), 'an entry point with a unique name, such as a = b:c']],
  ['packages', [findMismatch(`(?!find(_namespace)?$)[^\\s:=#;,"']+`), 'a package, or else "find:" alone']],
  [
    'license_expression',
    [
      findInvalid((it) => !!normaliseExpression(it.replace(/ WITH [\w.-]+|\+/gi, ''))),
      'an SPDX expression, such as MIT',
    ],
  ],
  // setuptools puts a licence classifier into a warning's format string, and so crashes on a brace in it.
  ['classifiers', [findMismatch('(?!License :: .*[{}])[^]*'), 'it without the brace']],
  ['license_file', LICENCE_FILES],
  ['license_files', LICENCE_FILES],
  [
    'provides',
    [findMismatch(`${MODULE}\\s*(\\(\\s*${STRICT_VERSION}\\s*\\))?`), 'a module, such as a.b (1.0)'],
  ],
  ['obsoletes', [findMismatch(`${MODULE}\\s*(\\(${LIMIT}(,${LIMIT})*\\))?`), 'a module, such as a.b (<1.0)']],
  [
    'requires',
    [findMismatch('[a-z_]+'), 'one word. Requirements belong in install_requires, under [options]'],
  ],
]);

/** `expected` completes the hint "Write …". */
export function rejectionOf(key: string, value: Value): { member: string; expected: string } | undefined {
  const outside = isFiles(value) ? value.file.find((it) => /^(\/|\.\.\/|\.?$)/.test(it)) : undefined;
  if (outside) return { member: outside, expected: 'a file inside the project' };
  if (isAttribute(value) && /[\s:,;#"'=()[\]{}!\\]|\.$/.test(value.attr))
    return { member: value.attr, expected: 'a dotted name alone, such as attr: shop.VERSION' };
  const extras = key === 'extras_require' ? (value as Pairs) : [];
  const [nameless] = extras.find(([name, it]) => isFilled(it) && !/[a-z\d]/i.test(name)) ?? [];
  if (nameless) return { member: nameless, expected: 'the name of an extra, or indent the line' };
  const [check, expected = ''] = RULES.get(key) ?? [];
  const member = check?.(value);
  return member === undefined ? undefined : { member, expected };
}

/** The options of the two commands that every build of a wheel runs, and that projects often configure. */
export const COMMAND_OPTIONS = new Map([
  ['egg_info', /^(egg_base|egg_name|tag_build|tag_date|no_date|tag_svn_revision|verbose|force)$/],
  [
    'bdist_wheel',
    /^((bdist|dist|dist_info)_dir|plat_name|keep_temp|skip_build|relative|owner|group|universal|compression|python_tag|build_number|py_limited_api|verbose|force)$/,
  ],
]);
