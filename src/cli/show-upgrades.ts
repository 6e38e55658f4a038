import type { FileChange } from '../dialects/upgrader';
import { groupBy } from '../groups';
import type { Report } from '../run/report';
import { plural } from '../words';
import { clip, showPath } from './show-diagnostic';
import { more } from './show-references';
import type { Paint } from './terminal';

const MOST_CHANGES = 25;
const MOST_BUILD_CHANGES = 3;

/** The changes of meaning, grouped by their reasons. They come before all that was proved. */
export function showUpgrades({ upgrades = [], mode }: Report, paint: Paint): string {
  const blocks = upgrades.map(({ root, from, to, changes }) => {
    const name = root === '.' ? 'this build' : showPath(root);
    if (changes.length === 0)
      return `${root === '.' ? 'This build' : name} needs no upgrade for Pants ${to}.\n`;
    const title = `${mode === 'migrate' ? 'Upgraded' : 'Would upgrade'} ${name} ${from && from !== to ? `from Pants ${from} to` : 'for Pants'} ${to}, with ${plural(changes.length, 'change')} of meaning, which the proof does not cover:`;
    const groups = [...groupBy(changes, ({ reason }) => reason)].map(([reason, group]) => {
      const most = group[0]?.kind === 'build-file' ? MOST_BUILD_CHANGES : MOST_CHANGES;
      const lines = group
        .slice(0, most)
        .map((it) => `    ${showPath(it.file)}:${it.line}: ${clip(showChange(it))}\n`);
      const rest = more(group.length - most);
      return `  ${clip(reason.replace(/^(?!pants_)./, (first) => first.toUpperCase()))}:\n${lines.join('')}${rest && `  ${rest}`}`;
    });
    return `${paint('bold', clip(title))}\n${groups.join('')}`;
  });
  return blocks.join('\n');
}

function showChange({ old, new: now }: FileChange): string {
  return old === null ? `added ${now}` : now === null ? old : `${old} -> ${now}`;
}
