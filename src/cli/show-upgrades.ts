import type { FileChange } from '../dialects/upgrader';
import { groupBy } from '../groups';
import type { Report, UpgradeReport } from '../run/report';
import type { UpgradeKind } from '../types';
import { plural } from '../words';
import { clip, showPath, showPlace } from './show-diagnostic';
import type { View } from './view';

const MOST_CHANGES = 6;
const WIDEST_LINE = 120;
const COMMENTED_OUT = 'Commented out, as Pants would refuse them';

/** The heading of each kind of change in the short report. The title tells of the pin and the launcher. */
const HEADINGS: Record<UpgradeKind, string | undefined> = {
  pin: undefined,
  launcher: undefined,
  renamed: 'Renamed',
  'config-override': 'Renamed',
  replaced: 'Commented out, for you to carry over',
  superseded: 'Commented out, as another name sets them',
  retired: COMMENTED_OUT,
  unknown: COMMENTED_OUT,
  'not-loaded': COMMENTED_OUT,
  inlined: 'Written out',
  backend: 'Backends and plugins',
  plugin: 'Backends and plugins',
  default: 'Old defaults, now written down',
  'build-file': 'Rewritten in BUILD files',
};

/** The changes of meaning. They come before all that was proved. */
export function showUpgrades({ upgrades = [], mode }: Report, view: View): string {
  const verb = mode === 'migrate' ? 'Upgraded' : 'Would upgrade';
  const changed = upgrades.filter(({ changes }) => changes.length > 0);
  if (changed.length === 0) return upgrades[0] ? `No upgrade is needed for Pants ${upgrades[0].to}.\n` : '';
  const sets = view.verbose ? changed.map((it) => [it]) : [...groupBy(changed, ({ to }) => to).values()];
  return sets
    .map((set) => {
      const changes = set.flatMap((it) => it.changes);
      const lines = view.verbose ? linesByReason(changes) : linesByKind(changes);
      const title = `${verb} ${subjectOf(set)}. No proof covers ${lines.length > 0 ? 'that, or these changes:' : 'that.'}`;
      return `${view.paint('bold', clip(title))}\n${lines.join('')}`;
    })
    .join('');
}

function subjectOf(set: UpgradeReport[]): string {
  const { root, from, to } = set[0] as UpgradeReport;
  const launchers = set.flatMap(({ changes }) => changes.filter(({ kind }) => kind === 'launcher'));
  if (set.length > 1)
    return `${set.length} build roots to Pants ${to}${launchers.length > 0 ? `, with ${plural(launchers.length, 'new launcher')}` : ''}`;
  const releases = from && from !== to ? `from Pants ${from} to ${to}` : `for Pants ${to}`;
  const launcher = launchers[0]
    ? `, with a new ./pants${launchers[0].old?.startsWith('your') ? ` in place of ${launchers[0].old}` : ''}`
    : '';
  return `${root === '.' ? '' : `${showPath(root)} `}${releases}${launcher}`;
}

function linesByKind(changes: FileChange[]): string[] {
  const groups = groupBy(changes, ({ kind, caveat }) => (caveat ? `Renamed, and ${caveat}` : HEADINGS[kind]));
  return [...groups].flatMap(([heading, group]) => {
    const items = new Set(group.map((it) => (it.kind === 'build-file' ? showPlace(it) : showChange(it, ''))));
    // The user has to carry each replaced option over, so that list is never shortened.
    const most = group[0]?.kind === 'replaced' ? Infinity : MOST_CHANGES;
    const shown = [...items].slice(0, most).map((it) => clip(it, WIDEST_LINE));
    const rest = items.size > most ? [`and ${items.size - most} more, which --verbose lists`] : [];
    return heading ? fillLines(`  ${heading}:`, [...shown, ...rest]) : [];
  });
}

/** Puts items after a heading with semicolons between them, on as few lines as they fit. */
function fillLines(heading: string, items: string[]): string[] {
  const lines = [heading];
  for (const [index, item] of items.entries()) {
    const text = index < items.length - 1 ? `${item};` : item;
    const isRoom = `${lines.at(-1)} ${text}`.length <= WIDEST_LINE;
    lines.push(isRoom ? `${lines.pop()} ${text}` : `    ${text}`);
  }
  return lines.map((line) => `${line}\n`);
}

function linesByReason(changes: FileChange[]): string[] {
  return [...groupBy(changes, ({ reason }) => reason)].map(([reason, group]) => {
    const lines = group.map((it) => `    ${showPlace(it)}: ${clip(showChange(it, 'added '))}\n`);
    return `  ${clip(reason.replace(/^(?!pants_)./, (first) => first.toUpperCase()))}:\n${lines.join('')}`;
  });
}

function showChange({ kind, old, new: now }: FileChange, added: string): string {
  if (old === null) return `${kind === 'default' ? added : 'added '}${now}`;
  return now === null ? `${kind === 'backend' ? 'dropped ' : ''}${old}` : `${old} -> ${now}`;
}
