import type { Original } from '../original';
import { GLOBAL } from '../resolve/config';
import { LAST_CATALOGUED } from '../target/releases';
import type { Targets } from '../target/targets';

/** Whether a file with an unusual name sets anything that shows it to be a config of Pants. */
export function hasPantsOptions({ config, pin }: Original, targets: Targets): boolean {
  const catalogues = [targets.forPin(pin?.version), targets.of(LAST_CATALOGUED)].flatMap((it) =>
    it.catalogues(),
  );
  // Pants 1 has a [server] with a port, but so do many other programs.
  const isOwn = (section: string, name: string): boolean =>
    section !== 'server' && catalogues.some((it) => (it.find(section, name)?.home ?? GLOBAL) !== GLOBAL);
  return (
    config.sections.has(GLOBAL) ||
    [...config.defaults.keys()].some((name) => name.startsWith('pants_')) ||
    [...config.sections].some(
      ([section, options]) =>
        [...options.keys()].filter((name) => isOwn(section, name)).length > options.size / 2,
    )
  );
}
