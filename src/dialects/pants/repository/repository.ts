import { basename, dirname, join } from 'node:path';
import { error, note, unlessRefused, warning, type FileDiagnostic } from '../../../diagnostics/diagnostic';
import type { Checkout } from '../../../files/checkout';
import type { Checkouts } from '../../../files/checkouts';
import { hasGitFolder } from '../../../files/git';
import { tomlPathOf } from '../../../files/paired-paths';
import { foldersUpTo, isWithin } from '../../../files/paths';
import { namesIn, statIfAny, STDIN } from '../../../files/read';
import { groupBy } from '../../../groups';
import { memoize } from '../../../memoize';
import type { SurveyRules } from '../../../survey/survey';
import type { Candidate, Detour, Draft, FoundGroups, Repository } from '../../dialect';
import { type PairConverter, PairedGroup } from '../../paired-group';
import type { Settings } from '../../settings';
import { missingPinWarning } from '../advice/pin-warnings';
import { Conversion } from '../conversion';
import { isConfigName, isRcName, LAUNCHER, MAIN_INI, MAIN_TOML } from '../file-names';
import { readsToml, Targets, upgradeVersionOf } from '../target/targets';
import { BuildRoot } from './build-root';
import { handedConfigsIn } from './handed';
import { versionLineWarnings } from './launcher';
import { leftBehind } from './left-behind';
import { surveyRules } from './rules';
import { hasPantsOptions } from './signs-of-pants';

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
export class PantsRepository implements Repository {
  private readonly targets: Targets;
  /** The build root of each folder, or `undefined` for a folder without a main config. */
  private readonly rootAt = memoize((folder: string) => {
    const hasMain = [MAIN_INI, MAIN_TOML].some((name) => statIfAny(join(folder, name))?.isFile());
    return hasMain ? new BuildRoot(folder, this.checkouts, this.targets) : undefined;
  });
  /** For each INI that a checkout hands to Pants, the folders of the scripts that do so. */
  private readonly handedIn = memoize((checkout: Checkout) =>
    groupBy(handedConfigsIn(checkout), ({ ini }) => ini),
  );
  private readonly handedByRoot = memoize((checkout: Checkout) =>
    groupBy(this.configsUsedIn(checkout), (ini) => this.rootOf(ini)),
  );
  private readonly rootAround = memoize((folder: string) => this.findRoot(folder));
  private readonly provedFor = memoize<string, Map<string, string | undefined>>(() => new Map());

  constructor(
    private readonly settings: Settings,
    private readonly checkouts: Checkouts,
  ) {
    this.targets = new Targets(settings.pantsVersion, settings.knownOptions);
  }

  findGroups(candidates: Candidate[]): FoundGroups {
    // An overlay is proved on top of its main file's TOML, so the main files go first.
    const isMain = (path: string): number => Number(basename(path) === MAIN_INI);
    const paths = candidates.map(({ path }) => path).sort((a, b) => isMain(b) - isMain(a));
    const groups = [...groupBy(paths, (path) => this.rootOf(path) ?? path)].map(([root, inis]) => {
      const folder = typeof root === 'string' ? dirname(root) : root.folder;
      const place = { root: typeof root === 'string' ? root : folder, folder };
      return new PairedGroup({ ...place, inis }, (ini) => this.converterOf(ini), tomlPathOf, this.settings);
    });
    return { groups, skipped: new Map() };
  }

  private converterOf(path: string): PairConverter {
    const root = this.rootOf(path);
    const isMain = root !== undefined && path === join(root.folder, MAIN_INI);
    const name = path === STDIN ? MAIN_INI : this.checkouts.relative(path);
    const placement = isMain
      ? root.placeMain(name, () => this.overlaysOf(root))
      : (root?.placeOverlay(name) ?? { name, neighbours: {} });
    const conversion = new Conversion(this.targets, this.settings.exact, placement, this.provedFor(path));
    return {
      onSettled: isMain ? (toml) => root.planMainToml(toml) : undefined,
      verify: (ini, toml) => conversion.verify(ini, toml),
      checkWritten: (ini, toml, edits) => conversion.checkWritten(ini, toml, edits),
      review: (_ini, toml) => (isMain ? versionLineWarnings(toml) : []),
      refusal: isRcName(basename(path)) ? rcFileRefusal(name) : undefined,
      migrate: (ini): Draft => {
        const { original, ...draft } = conversion.migrate(ini);
        const isKnown =
          path === STDIN || isConfigName(basename(path)) || hasPantsOptions(original, this.targets);
        const isForeign = !isKnown && !this.handedIn(this.checkouts.checkoutOf(dirname(path))).has(path);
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

  configsUsedIn(checkout: Checkout): string[] {
    return [...this.handedIn(checkout).keys()];
  }

  closingNotes(kept: string[], taken: string[], isDry: boolean): FileDiagnostic[] {
    const { checkouts } = this;
    const takenSet = new Set(taken);
    const isTaken = (path: string): boolean => takenSet.has(path) || checkouts.isExcluded(path);
    const roots = new Set(taken.map((path) => this.rootOf(path)).filter((root) => root !== undefined));
    const notes = [...roots].flatMap((root) =>
      leftBehind(
        root.folder,
        [join(root.folder, MAIN_INI), ...this.overlaysOf(root)],
        root.rcFiles(),
        isTaken,
      ),
    );
    const unpinned = [...roots]
      .filter((root) => root.lacksPin())
      .map(({ folder }) => missingPinWarning(join(folder, MAIN_INI)));
    return [...unpinned, ...notes, ...(kept.length > 0 ? [this.keptNote(kept, isDry)] : [])];
  }

  /** The INI files that may be read on top of a main file: those beside it, and those that are handed to Pants. */
  overlaysOf(root: BuildRoot): string[] {
    const beside = namesIn(root.folder).filter((name) => isConfigName(name) && name !== MAIN_INI);
    const handed = this.handedByRoot(this.checkouts.checkoutOf(root.folder)).get(root) ?? [];
    const paths = new Set([...beside.map((name) => join(root.folder, name)), ...handed]);
    return [...paths].filter(
      (path) => path !== join(root.folder, MAIN_INI) && !this.checkouts.isExcluded(path),
    );
  }

  private keptNote(kept: string[], isDry: boolean): FileDiagnostic {
    const mains = kept.filter((path) => basename(path) === MAIN_INI);
    const now = isDry ? 'would ignore' : 'now ignores';
    const message = mains.some((path) => this.rootOf(path)?.launcher?.prefersIni)
      ? `./${LAUNCHER} still takes pants_version from ${MAIN_INI}, and Pants 1.26 or later takes all else from ${MAIN_TOML}`
      : mains.length > 0
        ? `Pants ${mains.every((path) => readsToml(this.rootOf(path)?.pinnedVersion() ?? '0')) ? '' : '1.26 or later '}${now} ${MAIN_INI}`
        : 'Pants reads the INI until it is pointed at the TOML';
    return note(
      'ini-kept',
      message,
      'Once Pants reads the TOML, make your edits there. --delete-ini removes the INI.',
    );
  }

  detour(inis: string[], obstacles: FileDiagnostic[]): Detour | undefined {
    const clears = ({ code }: FileDiagnostic): boolean =>
      code === 'old-pants-version' || code === 'old-launcher';
    if (!obstacles.some(clears)) return undefined;
    const roots = [...new Set(inis.flatMap((ini) => this.rootOf(ini) ?? []))];
    const pins = roots.length > 0 ? roots.map((root) => root.pinnedVersion()) : [undefined];
    const versions = new Set(
      pins.map((pin) => unlessRefused(() => upgradeVersionOf(this.targets.given, pin))),
    );
    if (versions.has(undefined)) return undefined;
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- it loads a hash function, which few runs need
    const { launcherFate } = require('../upgrade/launcher') as typeof import('../upgrade/launcher');
    const fates = new Set(roots.map(({ folder }) => launcherFate(folder, this.checkouts)));
    const force = fates.has('replaced by force');
    const replacing = force
      ? `, replace your own ./${LAUNCHER} with ours`
      : fates.has('replaced')
        ? `, replace ./${LAUNCHER}`
        : '';
    const text = `upgrade to ${versions.size === 1 ? `Pants ${[...versions][0]}` : 'a Pants that reads TOML'}${replacing}`;
    return { text, clears, flags: { upgrade: true, force } };
  }

  /** The nearest build root at or above a config. */
  rootOf(path: string): BuildRoot | undefined {
    return path === STDIN ? undefined : this.rootAround(dirname(path));
  }

  /** The folders of the scripts that hand an INI to Pants, in the checkout that holds `folder`. */
  foldersHanding(ini: string, folder: string): string[] {
    return (this.handedIn(this.checkouts.checkoutOf(folder)).get(ini) ?? []).map(({ by }) => by);
  }

  private findRoot(folder: string): BuildRoot | undefined {
    const top = this.checkouts.topOf(folder);
    const here = this.checkouts.realFolder('.');
    const [nearest, outer] = foldersUpTo(folder, !hasGitFolder(top) && isWithin(top, here) ? here : top)
      .map((candidate) => this.rootAt(candidate))
      .filter((root) => root !== undefined);
    // A pants.ini that the build above hands to Pants is an overlay there.
    const isOverlay =
      outer &&
      nearest?.folder === folder &&
      !nearest.launcher &&
      this.foldersHanding(join(folder, MAIN_INI), outer.folder).some((by) => !isWithin(by, folder));
    return isOverlay ? outer : nearest;
  }
}
