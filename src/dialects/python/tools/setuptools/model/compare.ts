// Checks that two sets of settings give the same metadata, files and options, apart from a few unavoidable differences.
import { emptyProof, recordSame } from '../../../../../proof';
import type { Proof, Sameness } from '../../../../../types';
import { sidesOf } from '../../../option-tool/model/compare';
import { KEYS } from './keys';
import { agreesWith, normaliseExpression, isLicenceClassifier, findExpression } from './licence';
import { normalisePeople } from './people';
import { USUAL_CONTENT_TYPE } from './pyproject';
import {
  isFiles,
  isFilled,
  isFromScript,
  isSearch,
  parsePair,
  type Pairs,
  normalisePath,
  plainRequirement,
  type Settings,
  type Value,
} from './values';

/** For these keys an empty list differs from no value. For example, `packages = []` turns off package discovery. */
const EMPTY_LIST_MATTERS = /^(packages|py_modules|license_files)$/;
const UNORDERED_KEYS = /^(classifiers|platforms|provides|obsoletes|packages)$/;
export const URL_LABELS = new Map([
  ['url', { label: 'Homepage', spellings: /^home[-_ ]?page$/i }],
  ['download_url', { label: 'Download', spellings: /^download([-_ ]?url)?$/i }],
]);
/** Maps a key to the key that it is merged into before the comparison. */
const COMPARED_AS = new Map([
  ['url', 'project_urls'],
  ['download_url', 'project_urls'],
  ['license_file', 'license_files'],
]);

/** `own` maps each key of setup.cfg to its section. With `isPartial`, only those keys are compared. */
export function compareSettings(
  before: Settings,
  after: Settings,
  own: Map<string, string>,
  isPartial: boolean,
): Proof {
  const proof = emptyProof();
  const hasSpdxLicence = after.has('license_expression');
  const [ini, toml] = [normaliseSettings(before, hasSpdxLicence), normaliseSettings(after, hasSpdxLicence)];
  const nameOf = (key: string): string =>
    key === 'license' && !ini.has(key) ? 'license_expression' : (COMPARED_AS.get(key) ?? key);
  const differing = new Set<string>();
  for (const key of new Set(isPartial ? [...own.keys()].map(nameOf) : [...ini.keys(), ...toml.keys()])) {
    const [a, b] = [ini.get(key), toml.get(key)];
    if (JSON.stringify(a?.value) === JSON.stringify(b?.value)) continue;
    differing.add(key);
    const reason =
      a?.line === undefined
        ? 'setup.cfg does not set it, and the TOML changes its value'
        : b
          ? 'the values differ'
          : 'the TOML does not set it';
    const section = own.get(key) ?? KEYS.get(key)?.section ?? '';
    proof.differences.push({ section, option: key, reason, ...sidesOf(a, b, showValue) });
  }
  const same = [...own].filter(([key]) => !differing.has(nameOf(key)));
  for (const [key, section] of same) recordSame(proof, section, key, samenessOf(before.get(key)?.value));
  const used = equivalencesOf(before, after, new Set(same.map(([key]) => key)));
  if (used.length > 0) proof.equivalences = used;
  return proof;
}

/**
 * Rewrites settings so that the allowed differences vanish: for example, `url` becomes an entry of `project_urls`.
 * Licence classifiers are dropped only if `hasSpdxLicence` says that the TOML has an SPDX expression in their place.
 */
export function normaliseSettings(settings: Settings, hasSpdxLicence = true): Settings {
  const plain: Settings = new Map(
    [...settings].map(([key, it]) => [key, { ...it, value: normaliseValue(key, it.value) }]),
  );
  const textOf = (key: string): string | undefined => {
    const value = plain.get(key)?.value ?? '';
    return typeof value === 'string' ? value : undefined;
  };
  const put = (key: string, value: Value, ...from: string[]): void => {
    const line = [key, ...from].map((it) => plain.get(it)?.line).find(Boolean);
    for (const it of from) plain.delete(it);
    plain.set(key, { value, line });
  };

  const urls = plain.get('project_urls')?.value ?? [];
  if (Array.isArray(urls)) {
    const own = [...URL_LABELS].filter(([key]) => textOf(key));
    const all = [...own.map(([key, { label }]) => [label, textOf(key)]), ...(urls as Pairs<string>)].map(
      ([label = '', url]) => {
        const usual = [...URL_LABELS.values()].find(({ spellings }) => spellings.test(label));
        return `${usual?.label ?? label}, ${url}`;
      },
    );
    put('project_urls', [...new Set(all)].sort(), ...own.map(([key]) => key));
  }
  for (const role of ['author', 'maintainer']) {
    const [names, addresses] = [textOf(role), textOf(`${role}_email`)];
    if (names === undefined || addresses === undefined) continue;
    const line = (plain.get(role) ?? plain.get(`${role}_email`))?.line;
    for (const [index, value] of normalisePeople(names, addresses).entries()) {
      const key = index === 0 ? role : `${role}_email`;
      plain.set(key, { value, line: plain.get(key)?.line ?? line });
    }
  }
  const files = plain.get('license_files')?.value ?? [];
  const file = textOf('license_file');
  if (file && Array.isArray(files))
    put('license_files', [...new Set([...(files as string[]), file])].sort(), 'license_file');
  const classifiers = (plain.get('classifiers')?.value ?? []) as string[];
  const expression = plain.has('license_expression') ? undefined : findExpression(textOf('license') ?? '');
  if (hasSpdxLicence && expression && (!Array.isArray(classifiers) || agreesWith(expression, classifiers))) {
    put('license_expression', expression, 'license');
    const others = Array.isArray(classifiers) && classifiers.filter((it) => !isLicenceClassifier(it));
    if (others) put('classifiers', others);
  }
  if (textOf('long_description_content_type') === USUAL_CONTENT_TYPE)
    plain.delete('long_description_content_type');
  return new Map(
    [...plain].filter(
      ([key, { value }]) =>
        isFilled(value) || value === false || (EMPTY_LIST_MATTERS.test(key) && value !== ''),
    ),
  );
}

function normaliseValue(key: string, value: Value): Value {
  if (isSearch(value))
    return {
      ...value,
      where: value.where.map(normalisePath),
      include: value.include.toSorted(),
      exclude: value.exclude.toSorted(),
    };
  if (typeof value === 'string') {
    if (key === 'description') return value.trim().split('\n', 1)[0] as string;
    if (key === 'license_expression') return normaliseExpression(value) ?? value;
    if (key === 'python_requires') return value.replace(/\s/g, '').split(',').sort().join();
    return key === 'version' ? value.trim() : value;
  }
  if (!Array.isArray(value)) return value;
  const byName = (plain: (it: Value) => Value): Pairs =>
    (value as Pairs)
      .map(([name, it]): [string, Value] => [name, plain(it)])
      .sort(([a], [b]) => (a < b ? -1 : 1));
  const plainEntryPoint = (line: string): string => parsePair(line)?.join(' = ') ?? line;
  switch (key) {
    case 'extras_require':
      return byName((it) => normaliseValue('install_requires', it));
    case 'entry_points':
      return byName((it) => (it as string[]).map(plainEntryPoint).sort()).filter(([, it]) => isFilled(it));
    case 'package_dir':
      return byName((it) => (typeof it === 'string' ? normalisePath(it) : it));
    case 'package_data':
    case 'exclude_package_data':
    case 'cmdclass':
      return byName((it) => it);
    case 'keywords':
      return value
        .join()
        .split(',')
        .map((it) => it.trim())
        .filter(Boolean);
    case 'install_requires':
      return (value as string[]).map(plainRequirement).sort();
    case 'license_files':
      return [...new Set(value as string[])].sort();
    default:
      return UNORDERED_KEYS.test(key) ? (value as string[]).toSorted() : value;
  }
}

/** Lists the allowed differences that occur, for the report. Each text completes "the same, except that …". */
function equivalencesOf(before: Settings, after: Settings, keys: Set<string>): string[] {
  const isReplaced = (key: string): boolean =>
    keys.has(key) && isFilled(before.get(key)?.value) && !after.has(key);
  const count = (settings: Settings): number => [settings.get('classifiers')?.value ?? []].flat().length;
  const type = 'long_description_content_type';
  return [
    (isReplaced('url') || isReplaced('download_url')) &&
      `${isReplaced('url') ? 'Home-page' : 'Download-URL'} becomes a Project-URL`,
    (isReplaced('author') || isReplaced('maintainer')) && 'a name joins its address',
    isReplaced('license') &&
      `License becomes License-Expression${count(after) < count(before) ? ', in place of its classifier' : ''}`,
    keys.has('long_description') && !before.has(type) && after.has(type) && "the readme's type is stated",
    keys.has('setup_requires') && 'setup_requires joins [build-system]',
  ].filter((it) => it !== false);
}

function samenessOf(value: Value | undefined): Sameness {
  if (Array.isArray(value)) return Array.isArray(value[0]) ? 'dict' : 'list';
  return typeof value === 'string' ? 'text' : typeof value === 'boolean' ? 'boolean' : 'value';
}

export function showValue(value: Value): string {
  if (isFromScript(value)) return `(from ${KEYS.has(value.script) ? 'setup.py' : value.script})`;
  if (isFiles(value)) return `file: ${value.file.join(', ')}`;
  return typeof value === 'string' ? value : JSON.stringify(value);
}
