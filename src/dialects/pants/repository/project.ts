import { basename, dirname, join } from 'node:path';
import { error, note, warning, type FileDiagnostic } from '../../../diagnostics/diagnostic';
import type { Area } from '../../../files/area';
import { isCheckout } from '../../../files/git';
import { namesIn, STDIN, statIfAny } from '../../../files/read';
import { foldersUpTo, isWithin, type Terrain } from '../../../files/terrain';
import type { SurveyRules } from '../../../survey/survey';
import type { Draft, Project, Settings, Site } from '../../dialect';
import { Conversion } from '../conversion';
import { isConfigName, isRcName, LAUNCHER, MAIN_INI, MAIN_TOML } from '../names';
import { Targets } from '../target/targets';
import { BuildRoot } from './build-root';
import { handedConfigsIn } from './handed';
import { versionLineWarnings } from './launcher';
import { leftBehind } from './left-behind';
import { surveyRules } from './rules';

const NOT_PANTS_CONFIG = warning(
  'not-pants-config',
  'nothing shows that Pants reads this file: it has no name and no option of Pants, and no script hands it to Pants',
  'The proof holds only for Pants, so keep the INI. For a Node program, use --dialect node.',
);

function rcFileRefusal(name: string): FileDiagnostic {
  return error(
    'rc-file',
    'Pants finds this file by its name, and would never read a TOML beside it',
    `Up to Pants 1.28 it must stay INI. From 1.29 it may hold TOML: print that with "ini2toml --stdout ${name}", and save it under the same name.`,
  );
}

/** The build roots of one run. */
export class PantsProject implements Project {
  private readonly settings: Settings;
  private readonly terrain: Terrain;
  private readonly targets: Targets;
  /** By folder. `undefined` for one without a main config. */
  private readonly roots = new Map<string, BuildRoot | undefined>();
  private readonly handed = new Map<Area, ReturnType<typeof handedConfigsIn>>();

  constructor(settings: Settings, terrain: Terrain) {
    this.settings = settings;
    this.terrain = terrain;
    this.targets = new Targets(settings.pantsVersion, settings.knownOptions);
  }

  siteOf(path: string): Site {
    const root = path === STDIN ? undefined : this.rootOf(path);
    const isMain = root !== undefined && path === join(root.folder, MAIN_INI);
    const name = path === STDIN ? MAIN_INI : this.terrain.relative(path);
    const placement = isMain
      ? root.placeMain(name, () => this.overlaysOf(root))
      : (root?.placeOverlay(name) ?? { name, neighbours: {} });
    const conversion = new Conversion(this.targets, this.settings.exact, placement);
    return {
      root: root?.folder ?? path,
      folder: root?.folder ?? dirname(path),
      verify: (ini, toml) => conversion.verify(ini, toml),
      review: (_ini, toml) => (isMain ? versionLineWarnings(toml) : []),
      refusal: isRcName(basename(path)) ? rcFileRefusal(name) : undefined,
      migrate: (ini): Draft => {
        const draft = conversion.migrate(ini);
        const isKnown = path === STDIN || isConfigName(basename(path)) || conversion.hasPantsOptions(ini);
        const isForeign = !isKnown && !this.configsUsedIn(this.terrain.areaOf(dirname(path))).includes(path);
        const obstacles = [
          draft.obstacles ?? [],
          root?.launcher?.obstacle ?? [],
          isForeign ? NOT_PANTS_CONFIG : [],
        ];
        return { ...draft, obstacles: obstacles.flat() };
      },
    };
  }

  surveyRules(): SurveyRules {
    return surveyRules;
  }

  configsUsedIn(area: Area): string[] {
    return this.handedIn(area).map(({ ini }) => ini);
  }

  closingNotes(kept: string[], taken: string[], isDry: boolean): FileDiagnostic[] {
    const { terrain } = this;
    const takenSet = new Set(taken);
    const isTaken = (path: string): boolean => takenSet.has(path) || terrain.isExcluded(path);
    const roots = new Set(taken.map((path) => this.rootOf(path)).filter((root) => root !== undefined));
    const notes = [...roots].flatMap((root) =>
      leftBehind(
        root.folder,
        [join(root.folder, MAIN_INI), ...this.overlaysOf(root)],
        root.rcFiles(),
        isTaken,
      ),
    );
    return kept.length > 0 ? [...notes, this.keptNote(kept, isDry)] : notes;
  }

  /** The INI files that may be read on top of a main file: those beside it, and those that are handed to Pants. */
  private overlaysOf(root: BuildRoot): string[] {
    const beside = namesIn(root.folder).filter((name) => isConfigName(name) && name !== MAIN_INI);
    const handed = this.configsUsedIn(this.terrain.areaOf(root.folder)).filter(
      (path) => this.rootOf(path) === root,
    );
    const paths = new Set([...beside.map((name) => join(root.folder, name)), ...handed]);
    return [...paths].filter(
      (path) => path !== join(root.folder, MAIN_INI) && !this.terrain.isExcluded(path),
    );
  }

  private keptNote(kept: string[], isDry: boolean): FileDiagnostic {
    const mains = kept.filter((path) => basename(path) === MAIN_INI);
    const is = isDry ? 'would be' : 'is';
    const message = mains.some((path) => this.rootOf(path)?.launcher?.prefersIni)
      ? `${MAIN_INI} ${is} kept, and ./${LAUNCHER} takes pants_version from it; Pants 1.26 and later take all else from ${MAIN_TOML}`
      : mains.length > 0
        ? `${MAIN_INI} ${is} kept, but ${is} no longer read by Pants 1.26 and later, with ${MAIN_TOML} there`
        : `the INI ${is} kept, and is no longer read once Pants is pointed at the TOML`;
    return note(
      'ini-kept',
      message,
      'Once Pants reads the TOML, make your edits there. --delete-ini removes the INI.',
    );
  }

  /** The nearest build root at or above a config. */
  private rootOf(path: string): BuildRoot | undefined {
    const folder = dirname(path);
    const top = this.terrain.topOf(folder);
    const here = this.terrain.realFolder('.');
    const [nearest, outer] = foldersUpTo(folder, !isCheckout(top) && isWithin(top, here) ? here : top)
      .map((candidate) => this.rootAt(candidate))
      .filter((root) => root !== undefined);
    // A pants.ini that the build above hands to Pants is an overlay there.
    const isOverlay =
      outer &&
      nearest?.folder === folder &&
      !nearest.launcher &&
      this.handedIn(this.terrain.areaOf(outer.folder)).some(
        ({ ini, by }) => ini === join(folder, MAIN_INI) && !isWithin(by, folder),
      );
    return isOverlay ? outer : nearest;
  }

  private rootAt(folder: string): BuildRoot | undefined {
    if (!this.roots.has(folder)) {
      const hasMain = [MAIN_INI, MAIN_TOML].some((name) => statIfAny(join(folder, name))?.isFile());
      this.roots.set(folder, hasMain ? new BuildRoot(folder, this.terrain, this.targets) : undefined);
    }
    return this.roots.get(folder);
  }

  private handedIn(area: Area): ReturnType<typeof handedConfigsIn> {
    const handed = this.handed.get(area) ?? handedConfigsIn(area);
    this.handed.set(area, handed);
    return handed;
  }
}
