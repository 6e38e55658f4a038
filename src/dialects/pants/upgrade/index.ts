import { join } from 'node:path';
import { Refusal, unlessRefused } from '../../../diagnostics/diagnostic';
import { statIfAny, STDIN } from '../../../files/read';
import { groupBy } from '../../../groups';
import type { IniTree } from '../../../ini/tree';
import type { Upgrader } from '../../upgrader';
import { MAIN_INI } from '../file-names';
import { readOriginal } from '../original';
import { parseIni } from '../parse-ini';
import { PantsRepository } from '../repository/repository';
import { configOfIni } from '../resolve/from-ini';
import { resolveConfig } from '../resolve/resolver';
import { pinOf } from '../target/pin';
import { Targets, upgradeVersionOf } from '../target/targets';
import { iniIsGoneError } from './ini-is-gone';
import { RootFiles } from './root-files';
import { upgradeFile } from './upgrade-file';
import { contextFor, upgradeRoot } from './upgrade-root';

export const upgrader: Upgrader = {
  upgradeText(ini, { pantsVersion }) {
    const tree = parseIni(ini);
    const config = configOfIni(tree);
    // A file whose references go past the limits is refused before any of them is written out.
    resolveConfig(config);
    const context = contextFor(pinOf(config)?.version, new Targets(pantsVersion, undefined));
    const { editor, blockers, diagnostics } = upgradeFile(tree, undefined, true, context);
    if (blockers[0]) throw new Refusal(blockers[0]);
    const { text, oldLines, changes } = editor.print();
    return { upgrade: { pantsVersion: context.to, ini: text, changes }, oldLines, diagnostics };
  },

  errorsWithoutIni(tomls, { pantsVersion }, checkouts) {
    const targets = new Targets(pantsVersion, undefined);
    return tomls.flatMap((toml) => iniIsGoneError(toml, targets, checkouts) ?? []);
  },

  upgradeRoots(inis, settings, checkouts, read) {
    const targets = new Targets(settings.pantsVersion, undefined);
    // This call refuses a target that is too new, even if no file can be read.
    upgradeVersionOf(targets.given, undefined);
    // The run's own `PantsRepository` caches what it reads, so it must not see a file before the upgrade. The upgrade
    // uses another.
    const repository = new PantsRepository(settings, checkouts);

    const groups = groupBy(inis, (path) => repository.rootOf(path) ?? path);
    return [...groups].flatMap(([key, named]) => {
      const root = typeof key === 'string' ? undefined : key;
      const files = root && new RootFiles(root.folder, checkouts);
      // An overlay that git ignores is one person's private file, so it is upgraded only if the command names it.
      const others = root
        ? [
            join(root.folder, MAIN_INI),
            ...repository.overlaysOf(root).filter((path) => files?.isListed(path)),
          ]
        : [];
      const present = others.filter((path) => statIfAny(path)?.isFile() && !checkouts.isExcluded(path));
      const paths = [...new Set([...present, ...named])];
      const trees = new Map<string, IniTree>();
      for (const path of paths) {
        const placement =
          root && path !== join(root.folder, MAIN_INI)
            ? root.placeOverlay(path)
            : { name: path === STDIN ? MAIN_INI : path, neighbours: {} };
        // A file that cannot be read gets its error when it is migrated.
        const original = unlessRefused(() => readOriginal(read(path), placement, targets));
        if (original?.tree && unlessRefused(() => resolveConfig(original.config)))
          trees.set(path, original.tree);
      }
      if (trees.size === 0) return [];
      const handedBy = [...trees.keys()].flatMap((ini) =>
        root ? repository.foldersHanding(ini, root.folder) : [],
      );
      const scripts = files?.overridingScripts(handedBy) ?? [];
      const force = settings.force === true;
      const upgrade = upgradeRoot({ root, files, trees, scripts, force }, targets, checkouts);
      for (const [path, { file }] of upgrade.rewrites) checkouts.planned.set(path, file);
      return { ...upgrade, inis: paths };
    });
  },
};
