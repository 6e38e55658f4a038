import { groupBy } from '../groups';
import type { FileReport, Report, Summary } from '../run/report';
import type { Sameness } from '../types';
import { oneOf, plural, someOf } from '../words';
import { clip, showPath } from './show-diagnostic';
import { firstLines, type View } from './view';

const SENSES: Record<Sameness, string> = {
  text: 'as text',
  list: 'as a list',
  dict: 'as a dict',
  boolean: 'as a boolean',
  unreadable: 'as written (unreadable in the INI)',
  value: 'by value',
};
const MOST_NAMES = 4;
const MOST_REASONS = 5;

/** What was written and proved, and then what was deleted and renamed. */
export function showSummary(report: Report, view: View): string {
  const { files, summary, mode, ok, diagnostics } = report;
  if (files.length === 0) return ok && diagnostics.length === 0 ? 'Nothing to migrate.\n' : '';
  const done = files.filter(({ status }) => status !== 'error');
  const list = (paths: (string | null)[], noun: string): string => {
    const names = [...new Set(paths)].map((path) => showPath(path ?? ''));
    return names.length > MOST_NAMES && !view.verbose ? plural(names.length, noun) : oneOf(names, 'and');
  };
  const outcomes =
    mode === 'check' ? checkOutcomes(files, list) : writeOutcomes(done, mode === 'dry-run', list);
  const isUpgraded = report.upgrades?.some(({ changes }) => changes.length > 0) === true;
  const proof = done.some((file) => file.proof) ? showProof(summary, isUpgraded, showLimits(done)) : '';
  const lines = [
    [...outcomes, proof].join(' ').trim(),
    showRemovals(report, list),
    proof && view.verbose ? showSenses(summary) : '',
  ];
  return lines.map((line) => line && `${line}\n`).join('');
}

/** Names a few paths, and counts many. */
type List = (paths: (string | null)[], noun: string) => string;

function writeOutcomes(files: FileReport[], isDry: boolean, list: List): string[] {
  const groups = groupBy(files, ({ status, replaced }) => (replaced ? 'replaced' : status));
  return [...groups].flatMap(([outcome, group]) => {
    if (outcome === 'printed') return [];
    const tomlPaths = group.flatMap(({ toml, alsoInto = [] }) => [toml, ...alsoInto]);
    const tomls = list(tomlPaths, 'TOML file');
    const tools = oneOf([...new Set(group.flatMap((file) => file.tools ?? []))], 'and');
    if (outcome === 'unchanged')
      return tools
        ? `The settings of ${tools} are in ${tomls} already.`
        : `Kept ${tomls}, already the same as the INI.`;
    if (!tools)
      return `${(outcome === 'replaced' ? ['Replaced', 'Would replace'] : ['Wrote', 'Would write'])[Number(isDry)]} ${tomls}.`;
    const isMoved = group.some(({ iniDeleted, sectionsRemoved }) => iniDeleted || sectionsRemoved);
    const verb = (isMoved ? ['Moved', 'Would move'] : ['Copied', 'Would copy'])[Number(isDry)];
    return `${verb} ${tools} into ${tomls}${outcome === 'replaced' ? ', in place of what was there' : ''}.`;
  });
}

function checkOutcomes(files: FileReport[], list: List): string[] {
  const passed = files.filter(({ status }) => status === 'passed');
  if (passed.length < files.length)
    return files.length > 1 ? [`${passed.length} of ${files.length} files pass.`] : [];
  const pairs = passed.filter(({ ini }) => ini !== null);
  const tomlPaths = (pairs.length > 0 ? pairs : passed).map(({ toml }) => toml);
  const iniPaths = pairs.map(({ ini }) => ini);
  const tomls = list(tomlPaths, 'TOML file');
  if (pairs.length === 0) return [`No INI is left to check ${tomls} against.`];
  return [`Checked ${tomls} against ${list(iniPaths, 'INI file')}.`];
}

function showRemovals({ files, references, mode }: Report, list: List): string {
  const isDry = mode === 'dry-run';
  const deleted = files.flatMap(({ iniDeleted, ini, alsoDeleted = [] }) => [
    ...(iniDeleted ? [ini] : []),
    ...alsoDeleted,
  ]);
  const cut = files.filter(({ sectionsRemoved }) => sectionsRemoved).map(({ ini }) => ini);
  const renamed = references.filter(({ status }) => status === 'updated').map(({ file }) => file);
  const deeds = [
    deleted.length > 0 && `${isDry ? 'delete' : 'deleted'} ${list(deleted, 'INI file')}`,
    cut.length > 0 && `${isDry ? 'take' : 'took'} the moved sections out of ${list(cut, 'file')}`,
    renamed.length > 0 && `${isDry ? 'rename' : 'renamed'} the INI in ${list(renamed, 'file')}`,
  ].filter(Boolean);
  const sentence = `${isDry ? 'would ' : ''}${deeds.join('; ')}.`;
  return deeds.length > 0 ? sentence.charAt(0).toUpperCase() + sentence.slice(1) : '';
}

function showProof(summary: Summary, isUpgraded: boolean, limits: string[]): string {
  const { options, assumed, differences, equivalences } = summary;
  const total = Object.values(options).reduce((sum, count) => sum + count, 0);
  if (differences > 0)
    return `Found ${plural(differences, 'difference')}${total > 0 ? `; ${plural(total, 'other option')} ${total === 1 ? 'is' : 'are'} the same` : ''}.`;
  if (total === 0) return 'There are no options to compare.';
  const subject = total === 1 ? 'The one option is' : `All ${total} options are`;
  const exceptions = [...(equivalences ? [`that ${equivalences.join('; ')}`] : []), ...limits].join('; and ');
  if (exceptions)
    return `${subject} proved ${equivalences ? 'the same' : 'identical'}, except ${exceptions}.`;
  const guess =
    assumed > 0 ? `, ${total === 1 ? '' : `${assumed} `}with a type that is taken from the value` : '';
  return `${subject} proved identical${isUpgraded ? ' to the upgraded INI' : ''}${guess}.`;
}

/** What the proofs leave out. Each limit is named once, with the first line that it applies to. */
function showLimits(files: FileReport[]): string[] {
  const all = files.flatMap(({ ini, proof }) =>
    (proof?.limits ?? []).map(({ except, line }) => ({
      except,
      place: line === undefined ? '' : ` (${showPath(ini ?? '')}:${line})`,
    })),
  );
  return [...groupBy(all, ({ except }) => except)].map(([except, [first]]) => except + first?.place);
}

function showSenses({ options, inherited }: Summary): string {
  const counts = Object.entries(SENSES).flatMap(([same, words]) =>
    options[same as Sameness] > 0 ? `${options[same as Sameness]} ${words}` : [],
  );
  const heirs = inherited > 0 ? `; sections inherit ${inherited} more unchanged` : '';
  return counts.length > 0 ? `The same: ${counts.join(', ')}${heirs}.` : '';
}

/** The INI configs that are left, a line for each reason. */
export function showRemaining({ remaining = [] }: Report, view: View): string {
  const rows = [...groupBy(remaining, ({ reason }) => reason)].map(([reason, group]) => {
    const names = group.map(({ file, sections }) => {
      const headers = sections?.map((name) => `[${clip(name, 40)}]`);
      return (
        showPath(file) + (headers ? ` ${view.verbose ? headers.join(' ') : someOf(headers, 2, ' ')}` : '')
      );
    });
    return `  ${someOf(names, view.verbose ? Infinity : MOST_NAMES)}: ${reason}\n`;
  });
  return rows.length > 0 ? `Still INI:\n${firstLines(rows, MOST_REASONS, view)}` : '';
}
