// Refuses a setup() keyword whose value is known only at run time, if no pyproject.toml suits every possible value.
import { KEYS, keysOfField, READ_WITHOUT_DYNAMIC } from './keys';
import { isAlwaysSet, mayDiscover, REQUIRED_IF_DYNAMIC, withIniDefaults } from './merge';
import type { Package } from './package';
import { isEmpty, type Keyword, refuseScript, SETUP_PY } from './setup-py';

export function refuseUnknownKeywords(pack: Package): void {
  const { script } = pack.sources;
  for (const [name, keyword] of script.keywords) {
    const [risk, hint] = (keyword.literal?.type !== 'NoneType' && riskOf(name, keyword, pack)) || [];
    if (risk && hint)
      pack.folder.about(SETUP_PY, () => refuseScript(script.source, keyword.offset, risk, hint));
  }
}

function riskOf(name: string, keyword: Keyword, { base, sources }: Package): [string, string] | undefined {
  const { script } = sources;
  const mayBeMissing = `${name} may be None or left out, and beside a [project] table`;
  if (name === 'entry_points' && keyword.type !== 'dict' && !isEmpty(keyword))
    return [
      'entry_points may be one text or None, and beside a [project] table setuptools can fail on either',
      'Pass a dict of lists in every call. Put dict(…) around a value that comes from another module.',
    ];
  if (name === 'ext_modules' && mayDiscover(withIniDefaults(base, sources), script))
    return [
      `${mayBeMissing} it no longer decides whether setuptools searches for packages`,
      'Name the packages in setup.cfg, with "packages = …" under [options].',
    ];
  if (name === 'include_package_data' && keyword.type !== 'bool')
    return [
      `${name} may be neither True nor False, and beside a [project] table that has another effect`,
      `Pass ${name}=bool(…) in every call.`,
    ];
  const field = KEYS.get(name)?.field ?? '';
  const keys = keysOfField(field).filter((key) => !READ_WITHOUT_DYNAMIC.test(key));
  if (
    REQUIRED_IF_DYNAMIC.test(field) &&
    keys.includes(name) &&
    !keys.some((key) => isAlwaysSet(key, base, script))
  )
    return [
      `${mayBeMissing} the build then fails`,
      `Pass ${name}=(VALUE or ${KEYS.get(name)?.kind === 'text' ? '""' : '[]'}) in every call, which builds the same package.`,
    ];
  return undefined;
}
