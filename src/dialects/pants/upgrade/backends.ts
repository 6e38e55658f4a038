import { dirname, relative } from 'node:path';
import { error, warning } from '../../../diagnostics/diagnostic';
import { isCommentText, type Line } from '../../../ini/lines';
import type { IniOption } from '../../../ini/tree';
import type { Diagnostic } from '../../../types';
import { showBuiltIns } from '../resolve/built-ins';
import type { Config } from '../resolve/config';
import type { Provider } from '../target/backends';
import {
  contribNameOf,
  contribPackageOf,
  globalList,
  isPartOfPants,
  listedIn,
  textsOf,
} from '../target/plugins';
import { addsToCoreBackends, readsToml } from '../target/targets';
import type { UpgradedFile } from './context';
import { addItems, replaceItems } from './list-edits';

/** Gives a file the same backends and contrib plugins as it had, in the target's spelling. */
export function upgradeBackends(file: UpgradedFile): void {
  keepCoreBackends(file);
  const plugins = replaceMissingBackends(file);
  repinPlugins(file);
  const loaded = listedIn(file.editor.config()).flatMap(({ option, name }) =>
    option === 'plugins' ? contribNameOf(name) : [],
  );
  const missing = plugins.filter((name) => !loaded.includes(contribNameOf(name)));
  const inherited = inheritedItems(file, 'plugins');
  const requirements = missing
    .filter((name) => !inherited.some((it) => contribNameOf(it) === contribNameOf(name)))
    .map((name) => `${name}==${versionFor(file)}`);
  if (requirements.length > 0) add(file, 'plugins', [...inherited, ...requirements]);
}

/** An overlay's list takes the place of the main file's, even where both are edits. So a new list repeats these. */
function inheritedItems({ main, editor }: UpgradedFile, option: string): string[] {
  return main && !editor.findGlobal(option) ? textsOf(globalList(main, option)?.added ?? []) : [];
}

/** Turns on a backend that ships with Pants, and that `user` needs. */
export function addBackend(file: UpgradedFile, { option, name }: Provider, user: string): void {
  const reason = `the repository uses a backend that Pants ${file.to} does not load by default`;
  if (add(file, option, [...inheritedItems(file, option), name]))
    file.editor.record(file.editor.findGlobal(option)?.lines[0], {
      kind: 'backend',
      reason,
      old: null,
      new: `${name} in ${option}, for ${user}`,
    });
}

/** The upgrade may turn a provider on only if the provider ships with Pants, and no file turns it off by name. */
export function mayAdd({ option, name }: Provider, stack: Config[]): boolean {
  return (
    option.startsWith('backend_packages') &&
    !stack.some((config) => textsOf(globalList(config, option)?.removed ?? []).includes(name))
  );
}

function add({ editor, diagnostics }: UpgradedFile, option: string, items: string[]): boolean {
  if (addItems(editor, option, items)) return true;
  const message = `${option} is not a plain list, so nothing was added to it`;
  const place = editor.placeOf(editor.findGlobal(option)?.lines[0]);
  diagnostics.push(warning('upgrade-by-hand', message, `Add ${items.join(' and ')}.`, place));
  return false;
}

function keepCoreBackends({ editor, from }: UpgradedFile): void {
  const list = globalList(editor.config(), 'backend_packages');
  const option = editor.findGlobal('backend_packages');
  if (!option || !list?.replaces || !/^[[(]/.test(option.value)) return;
  // Without a pin, a list that has no core backend must date from when lists were additions: a later Pants could
  // build nothing with it.
  const wasAddition =
    from === undefined
      ? !textsOf(list.added).some((name) => name.startsWith('pants.backend.'))
      : addsToCoreBackends(from);
  if (!wasAddition) return;
  editor.editValue(option, (text, index) => (index === 0 ? `+${text}` : text));
  const reason = 'before Pants 1.1 this list added to the core backends, and now a plain list replaces them';
  editor.record(option.lines[0], { kind: 'backend', reason, old: 'backend_packages: [...]', new: '+[...]' });
}

/** Takes out the backends that the target does not ship, and gives the plugins that take their place. */
function replaceMissingBackends(file: UpgradedFile): string[] {
  const { editor, backends, records, sourceOf, to } = file;
  const option = editor.findGlobal('backend_packages');
  const listed = textsOf(globalList(editor.config(), 'backend_packages')?.added ?? []);
  const plugins: string[] = [];
  if (!option) return plugins;
  replaceItems(editor, option, (name) => {
    if (!listed.includes(name) || backends.has({ option: option.name, name }) || sourceOf(name) !== undefined)
      return name;
    const contrib = contribNameOf(name);
    const line = lineWith(option, name);
    if (contrib === undefined) {
      if (!records.hadBackend(name)) return name;
      editor.record(line, {
        kind: 'backend',
        reason: `Pants ${to} no longer has the backend`,
        old: name,
        new: null,
      });
      return null;
    }
    const plugin = pluginOrBlocker(contrib, line, file);
    if (plugin === undefined) return name;
    plugins.push(plugin);
    editor.record(line, {
      kind: 'plugin',
      reason: 'Pants loads a contrib backend as a plugin, and refuses it in backend_packages',
      old: name,
      new: plugin,
    });
    return null;
  });
  return plugins;
}

function repinPlugins(file: UpgradedFile): void {
  const { editor, to } = file;
  for (const name of ['plugins', 'plugins2']) {
    const option = editor.findGlobal(name);
    const { added = [] } = globalList(editor.config(), name) ?? {};
    if (!option) continue;
    for (const contrib of textsOf(added).flatMap((item) => contribNameOf(item) ?? []))
      pluginOrBlocker(contrib, lineWith(option, `contrib.${contrib.split('.')[0]}`), file);
    replaceItems(editor, option, (item) => {
      const bare = /^[\w.-]+/.exec(item)?.[0] ?? '';
      const isPinned = [to, '%(pants_version)s'].some((it) => item.replaceAll(' ', '') === `${bare}==${it}`);
      if (isPinned || contribNameOf(item) === undefined) return item;
      const pinned = `${bare}==${versionFor(file)}`;
      editor.record(lineWith(option, item), {
        kind: 'plugin',
        reason: 'a contrib plugin must have the version of Pants',
        old: item,
        new: pinned,
      });
      return pinned;
    });
  }
}

function pluginOrBlocker(contrib: string, line: Line, file: UpgradedFile): string | undefined {
  const { editor, blockers, backends, records, to } = file;
  const plugin = contribPackageOf(contrib, backends);
  if (plugin) return plugin;
  const last = records.lastReleaseOfContrib(contrib);
  const message = `the contrib plugin ${contrib} ${last ? `ends at Pants ${last}, and ` : ''}has no release for ${to}`;
  const hint =
    last && readsToml(last)
      ? `Add --pants-version ${last}.0, or take the plugin out.`
      : 'Take it out, with the targets that need it.';
  blockers.push(error('upgrade-blocked', message, hint, editor.placeOf(line)));
  return undefined;
}

/** A placeholder can refer only to an option of the same file. */
function versionFor({ editor, to }: UpgradedFile): string {
  return editor.findGlobal('pants_version') ? '%(pants_version)s' : to;
}

export function ownPluginWarnings({ editor, files, from, to }: UpgradedFile): Diagnostic[] {
  if (from === to) return [];
  return listedIn(editor.config()).flatMap((item) => {
    const register = item.option.startsWith('plugins') ? undefined : files?.registerOf(item.name);
    const option = editor.findGlobal(item.option);
    if (!option || (isPartOfPants(item) && !register)) return [];
    const where = register ? `, in ${relative('.', dirname(register))},` : '';
    return warning(
      'own-plugin',
      `the plugin ${showBuiltIns(item.name)}${where} is not part of Pants, and may not work with ${to}`,
      'If Pants fails to load a plugin, port the plugin to Python 3 and this Pants, or take it off the list.',
      editor.placeOf(lineWith(option, item.name)),
    );
  });
}

function lineWith(option: IniOption, text: string): Line {
  return (
    option.lines.find((line) => !isCommentText(line.text) && line.text.includes(text)) ?? option.lines[0]
  );
}
