import { dirname, join } from 'node:path';
import { error } from '../../../diagnostics/diagnostic';
import { Checkouts } from '../../../files/checkouts';
import { iniPathOf, isTomlPath } from '../../../files/paired-paths';
import { nameFrom } from '../../../files/paths';
import { bytesOf, type TextFile } from '../../../files/text-file';
import type { IniTree } from '../../../ini/tree';
import { memoize } from '../../../memoize';
import { SourceFile } from '../../../survey/source-file';
import type { Upgrade } from '../../upgrader';
import { LAUNCHER, MAIN_INI } from '../file-names';
import { BuildRoot } from '../repository/build-root';
import { configOfIni } from '../resolve/from-ini';
import { Backends } from '../target/backends';
import { pinOf } from '../target/pin';
import { compareReleases, LAST_PATCH_OF_PANTS_1, Targets, upgradeVersionOf } from '../target/targets';
import { missingSymbolWarnings, realUses, symbolUsesIn } from './build-files/symbols';
import { upgradeBuildFile } from './build-files/upgrade-build-file';
import { upgradeConfigOverride } from './config-override';
import type { RewrittenText, UpgradeContext } from './context';
import { upgradeLauncher } from './launcher';
import { Records } from './records';
import { RootFiles } from './root-files';
import { upgradeFile } from './upgrade-file';

/** The config files of one build root, or one file that is in no build root. */
export interface RootConfigs {
  root: BuildRoot | undefined;
  files: RootFiles | undefined;
  /** The main file comes first, if it is INI. */
  trees: Map<string, IniTree>;
  /** The scripts that may hand one of these configs to Pants with `--config-override`. */
  scripts: TextFile[];
  force: boolean;
}

export function contextFor(from: string | undefined, targets: Targets, files?: RootFiles): UpgradeContext {
  const to = upgradeVersionOf(targets.given, from);
  const { catalogue } = targets.of(to);
  return {
    from,
    to,
    catalogue,
    backends: catalogue.backends() as Backends,
    records: new Records(),
    files,
    sourceOf: memoize((backend: string) => files?.sourceOf(backend)),
    usage: { symbols: [], folders: [] },
  };
}

/** Upgrades all the files of a build root, in memory. */
export function upgradeRoot(
  { root, files, trees, scripts, force }: RootConfigs,
  targets: Targets,
  checkouts: Checkouts,
): Upgrade {
  const [[firstPath, firstTree]] = [...trees] as [[string, IniTree]];
  const mainPath = root ? join(root.folder, MAIN_INI) : firstPath;
  const { pin, neighbours } = root?.placeOverlay('') ?? {
    pin: pinOf(configOfIni(firstTree)),
    neighbours: {},
  };
  const context = contextFor(pin?.version, targets, files);
  const upgrade: Upgrade = {
    root: root?.folder ?? firstPath,
    from: pin?.version ?? null,
    to: context.to,
    inis: [...trees.keys()],
    rewrites: new Map(),
    oldLines: new Map(),
    changes: [],
    diagnostics: [],
    blockers: [],
    furthest:
      targets.given === undefined && compareReleases(context.to, LAST_PATCH_OF_PANTS_1) < 0
        ? LAST_PATCH_OF_PANTS_1
        : undefined,
    command: root?.launcher
      ? `./${LAUNCHER} list ::`
      : `pip install pantsbuild.pants==${context.to} && pants list ::`,
  };
  if (!trees.has(mainPath) && pin?.version !== context.to) {
    const message = `this build's main file is TOML already, or cannot be read, so it was not taken to Pants ${context.to}`;
    upgrade.blockers.push({
      file: firstPath,
      ...error('upgrade-blocked', message, `Set pants_version there to ${context.to} first.`),
    });
  }

  const buildFiles = (trees.has(mainPath) ? (files?.buildFiles() ?? []) : []).map((it) =>
    upgradeBuildFile(it, context),
  );
  const uses = symbolUsesIn(buildFiles);
  context.usage = {
    symbols: [
      ...[...uses].flatMap(([symbol, all]) =>
        context.backends.hasSymbol(symbol) && !realUses(all).next().done ? symbol : [],
      ),
      ...(buildFiles.some(({ hasImports }) => hasImports) ? ['import'] : []),
    ],
    folders: buildFiles.map(({ file }) => nameFrom(upgrade.root, dirname(file.path))),
  };
  let main = neighbours.main?.config;
  for (const [path, tree] of trees) {
    const isMain = path === mainPath;
    const file = upgradeFile(tree, isMain ? undefined : main, isMain, context);
    if (isMain) main = file.editor.config();
    const { text, oldLines, changes } = file.editor.print();
    if (changes.length > 0)
      upgrade.rewrites.set(path, { file: { path, text, encoding: 'utf8' }, before: checkouts.bytesOf(path) });
    upgrade.oldLines.set(path, oldLines);
    const inFile = <Item>(items: Item[]): (Item & { file: string })[] =>
      items.map((it) => ({ file: path, ...it }));
    upgrade.changes = upgrade.changes.concat(inFile(changes));
    upgrade.diagnostics.push(...inFile(file.diagnostics));
    upgrade.blockers.push(...inFile(file.blockers));
  }
  upgrade.diagnostics = upgrade.diagnostics.concat(missingSymbolWarnings(uses, main ? [main] : [], context));
  for (const buildFile of buildFiles) addRewrite(upgrade, buildFile.file, buildFile);
  if (root) upgradeLauncher(upgrade, force, checkouts);
  upgradeScripts(upgrade, scripts, checkouts);
  return upgrade;
}

function addRewrite(upgrade: Upgrade, file: TextFile, { text, changes, diagnostics }: RewrittenText): void {
  if (changes.length > 0)
    upgrade.rewrites.set(file.path, { file: { ...file, text }, before: bytesOf(file.text, file.encoding) });
  for (const change of changes) upgrade.changes.push(change);
  for (const diagnostic of diagnostics) upgrade.diagnostics.push(diagnostic);
}

function upgradeScripts(upgrade: Upgrade, scripts: TextFile[], checkouts: Checkouts): void {
  for (const file of scripts) {
    if (upgrade.inis.includes(file.path) || upgrade.rewrites.has(file.path)) continue;
    // The TOML of a config must keep the comments and the values of its INI.
    if (isTomlPath(file.path) && upgrade.inis.includes(iniPathOf(file.path) ?? '')) continue;
    const source = new SourceFile(checkouts.planned.get(file.path) ?? file, checkouts.topOf(upgrade.root));
    addRewrite(upgrade, file, upgradeConfigOverride(source, upgrade.from ?? undefined));
  }
}
