import { reprString } from '../../../python-syntax/repr';
import { isInvalid } from '../../../python-syntax/values';
import { listMeaningOf, meaningOf, type OptionType } from '../resolve/meaning';
import { textsOf } from '../target/plugins';
import type { OptionSuccessor } from './records';

const BUILD_ROOT = /^%\(buildroot\)s\//;

/** An old option's value as its successor takes it. Nothing where Pants states no way to carry it over. */
export function convertValue(
  value: string,
  successor: OptionSuccessor,
  type: OptionType,
): string | undefined {
  const { byHand, values, template, anchorsPaths } = successor;
  if (byHand) return undefined;
  if (values) return Object.entries(values).find(([old]) => old === value.trim().toLowerCase())?.[1];
  if (anchorsPaths) return anchored(value);
  if (template) {
    const fill = (_: string, form: string): string => (form === 'string' ? reprString(value) : value);
    return /^[^\n[]+$/.test(value) ? template.replace(/\{(string|text)\}/, fill) : undefined;
  }
  return value.includes('%(') || !isInvalid(meaningOf(value, type)) ? value : undefined;
}

/** Turns paths from the build root into patterns as in .gitignore, which are added to the target's own patterns. */
function anchored(value: string): string | undefined {
  const list = value.includes('#') ? undefined : listMeaningOf(value.trim());
  if (!list || list.removed.length > 0) return undefined;
  // The target ignores its own working folder anyway.
  const paths = textsOf(list.added)
    .filter((path) => path !== '%(pants_workdir)s')
    .map((path) => path.replace(BUILD_ROOT, ''));
  return paths.some((path) => /^\/|%\(/.test(path))
    ? undefined
    : `+[${paths.map((path) => reprString(`/${path}`)).join(', ')}]`;
}
