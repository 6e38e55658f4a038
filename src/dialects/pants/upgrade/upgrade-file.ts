import type { IniTree } from '../../../ini/tree';
import type { Config } from '../resolve/config';
import { keyOfProvider, type Provider } from '../target/backends';
import { loadedProviders } from '../target/plugins';
import { addBackend, mayAdd, ownPluginWarnings, upgradeBackends } from './backends';
import { badValueErrors } from './bad-values';
import { stackOf, type UpgradeContext, type UpgradedFile } from './context';
import { commentOutDeadNames, pluginsOf } from './dead-names';
import { keepOldDefaults, leaveIvy } from './defaults';
import { IniEditor } from './editor';
import { setPin, setPinsIn } from './pin';
import { watchReferences } from './references';
import { keepSourceRoots } from './source-roots';
import { applySuccessors } from './successors';

/** Runs every step on one config file. */
export function upgradeFile(
  tree: IniTree,
  main: Config | undefined,
  isMain: boolean,
  context: UpgradeContext,
): UpgradedFile {
  const { catalogue, backends } = context;
  const editor = new IniEditor(tree);
  const file: UpgradedFile = { ...context, editor, main, isMain, diagnostics: [], blockers: [] };
  setPin(file);
  upgradeBackends(file);

  const stack = stackOf(file);
  const loaded = loadedProviders(stack, backends);
  const addable = (providers: Provider[]): Provider | undefined => providers.find((it) => mayAdd(it, stack));
  const missingFor = (section: string): Provider | undefined => {
    const providers = backends.neededForScope(section, loaded);
    return addable(providers) ? undefined : providers[0];
  };
  const keepReferences = watchReferences(editor);
  leaveIvy(file);
  keepSourceRoots(file);
  applySuccessors(file, (section) => catalogue.hasScope(section) && !missingFor(section));
  commentOutDeadNames(file, missingFor);
  keepReferences();
  // A launcher takes the first pin that it finds, in any section. A pin that has become a comment keeps its text.
  setPinsIn(
    editor.sections.map(({ name }) => name),
    file,
  );
  if (isMain) keepOldDefaults(file, (section) => !missingFor(section));

  const provide = (providers: Provider[], user: string): void => {
    const provider = addable(providers);
    if (!provider) return;
    addBackend(file, provider, user);
    loaded.add(keyOfProvider(provider));
  };
  // If one of the repository's plugins defines a name, loading a backend with the same name would clash with it.
  const plugins = pluginsOf(stack, context);
  for (const { name } of [...editor.sections])
    if (catalogue.hasScope(name) && !plugins.name(name))
      provide(backends.neededForScope(name, loaded), `[${name}]`);
  for (const symbol of isMain ? context.usage.symbols : [])
    if (!plugins.name(symbol)) provide(backends.neededForSymbol(symbol, loaded), `${symbol}()`);
  file.blockers.push(...badValueErrors(file));
  file.diagnostics.push(...ownPluginWarnings(file));
  return file;
}
