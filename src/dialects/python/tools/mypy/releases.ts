import type { OldFault, OptionSpec } from '../../option-tool/spec';

export const PACKAGE = { name: 'mypy', packageName: 'mypy' };

/**
 * An old release of these plugins parses mypy's config as INI, even if it is TOML. The plugin then fails, or silently
 * loses its settings.
 */
function iniOnlyPlugin(packageName: string, module: RegExp, version: string): OldFault {
  return {
    fixedIn: { name: packageName, packageName, version, needsPython: '3.6' },
    fault: 'has a plugin for mypy that reads only INI',
    affects: ({ tables }) => module.test(tables[0]?.entries.get('plugins')?.text ?? ''),
  };
}

export const RELEASES = {
  firstWithToml: { ...PACKAGE, version: '0.900' },
  firstWithSoundToml: { ...PACKAGE, version: '0.920', needsPython: '3.6' },
  oldFaults: [
    iniOnlyPlugin('pydantic', /\bpydantic\.mypy\b/, '1.9'),
    iniOnlyPlugin('django-stubs', /\bmypy_django_plugin\b/, '1.9'),
  ],
} satisfies Partial<OptionSpec>;
