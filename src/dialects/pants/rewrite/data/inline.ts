import { isRefusal } from '../../../../diagnostics/diagnostic';
import { Source } from '../../../../diagnostics/source';
import { loadToml } from '../../../../toml/load';
import { unsupported, type PythonValue } from '../../python/values';
import { findMisreadings } from '../../toml-reader/misreadings';
import { safeKey, safeString } from '../../toml-reader/safe-spelling';
import { misreadMember } from '../../toml-reader/values';

/** Whether the `toml` library of Pants 2 reads some lines as they are meant. */
export function isReadRight(toml: string): boolean {
  try {
    const source = new Source(toml, 'toml');
    return findMisreadings(loadToml(source), source, ['0.10.2'], '').length === 0;
  } catch (thrown) {
    if (isRefusal(thrown)) return false;
    throw thrown;
  }
}

/** A value as TOML, on one line. Throws `NoValue` for what needs a string of Python. */
export function inline(value: PythonValue): string {
  if (value.type === 'dict') {
    const pairs = value.entries.map(([key, item]) => `${keyOf(key)} = ${inline(item)}`);
    return pairs.length > 0 ? `{ ${pairs.join(', ')} }` : '{}';
  }
  if ('items' in value) return `[${membersOf(value.items).join(', ')}]`;
  if (value.type !== 'str') return value.text.toLowerCase();
  return (
    (value.text.isWellFormed() && safeString(value.text)) || unsupported('a string that TOML cannot hold')
  );
}

export function membersOf(items: PythonValue[]): string[] {
  const kindOf = ({ type }: PythonValue): string => (type === 'tuple' ? 'list' : type);
  return items.map((item) => {
    const member = inline(item);
    const isMisread =
      kindOf(item) !== kindOf(items[0] as PythonValue) || (item.type === 'str' && misreadMember(member));
    return isMisread ? unsupported('an array that is misread') : member;
  });
}

export function keyOf(key: PythonValue): string {
  return (
    (key.type === 'str' && key.text.isWellFormed() && safeKey(key.text)) ||
    unsupported('a key that TOML cannot hold')
  );
}
