// Gives `placeOtherSections` the facts of a project: which sections can become tables, and which files may be extended.
import { join } from 'node:path';
import { unlessRefused } from '../../../diagnostics/diagnostic';
import type { Checkouts } from '../../../files/checkouts';
import type { Settings } from '../../settings';
import { type FileMove, type FolderOptions, migrateFolder } from '../rewrite/migrate-folder';
import { hidesToml } from '../rewrite/spans';
import { pluginSectionError } from '../rewrite/unread-sections';
import type { Target } from '../target/target';
import type { Folder } from '../verify/folder';
import { canMove, type Part, partsOf } from '../verify/parts';
import { unmetNeeds } from './old-releases';
import { placeOtherSections, type OtherSections } from './other-sections';
import { type Surroundings, newFileHarm } from './side-effects';
import { planTomlExtra } from './toml-extra';

interface PlacementContext extends Surroundings {
  settings: Settings;
  checkouts: Checkouts;
  target: Target;
  options: FolderOptions;
}

/**
 * Plans the other sections of a shared file that hides a moving tool's TOML. Absent if none of the inputs, `names`, is
 * such a file.
 */
export function planOtherSections(
  folder: Folder,
  names: string[],
  context: PlacementContext,
): OtherSections | undefined {
  const { settings, checkouts, target, options } = context;
  const owner = names.flatMap((name) => partsOf(folder, name)).find((it) => canMove(it) && hidesToml(it));
  if (!owner) return undefined;
  const home = folder.path as string;
  const mayConvert = (part: Part): boolean => {
    const { tool, fileName } = part;
    const draft = unlessRefused(() =>
      migrateFolder(folder.withToolsIn(fileName, [tool]), [fileName], options),
    );
    if (!draft || draft.moves[0]?.conflict || pluginSectionError(part)) return false;
    const { obstacles, harms } = unmetNeeds((draft.moves[0] as FileMove).needs, target);
    const extra = planTomlExtra(
      tool,
      home,
      target,
      settings.updateReferences === true || !settings.deleteIni,
    );
    return (
      [...obstacles, ...harms, ...extra.obstacles].length === 0 && !newFileHarm(home, tool.output, context)
    );
  };
  const mayExtend = (name: string): boolean => {
    if (checkouts.isExcluded(join(home, name))) return false;
    // The file is written as UTF-8, which would change the other bytes of a file in another encoding.
    if (folder.textOf(name) !== undefined) return settings.encoding === undefined;
    return !newFileHarm(home, name, context);
  };
  return placeOtherSections(folder, owner, { mayConvert, mayExtend, inputs: names });
}
