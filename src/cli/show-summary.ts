import type { FileReport, Report, Summary } from '../run/report';
import type { Sameness } from '../types';
import { plural, someOf } from '../words';
import { clip, showPath } from './show-diagnostic';

const SENSES: Record<Sameness, string> = {
  text: 'as text',
  list: 'as a list',
  dict: 'as a dict',
  boolean: 'as a boolean',
  unreadable: 'as written (unreadable in the INI)',
  value: 'by value',
};
const MOST_FILES_TO_NAME = 10;
const MOST_SECTIONS_TO_NAME = 4;

export function showSummary({ files, summary, mode, ok, diagnostics, upgrades }: Report): string {
  if (files.length === 0)
    return ok && diagnostics.length === 0 ? 'Nothing to do: no INI is left to migrate.\n' : '';
  const isDry = mode === 'dry-run';
  const lines = files.length > MOST_FILES_TO_NAME ? [] : files.map((file) => showOutcome(file, isDry));
  if (files.length > 1) lines.push(showTotals(files, summary, isDry));
  if (files.some(({ proof, status }) => proof && status !== 'error'))
    lines.push(
      showProof(summary, upgrades?.some(({ changes }) => changes.length > 0) ? ' to the upgraded INI' : ''),
    );
  return lines.map((line) => line && `${line}\n`).join('');
}

export function showOutcome(
  { ini, toml, status, iniDeleted, replaced, sections, sectionsRemoved }: FileReport,
  isDry: boolean,
): string {
  const [iniName, tomlName] = [ini, toml].map((path) => showPath(path ?? ''));
  const deletion = iniDeleted ? ` ${isDry ? 'Would delete' : 'Deleted'} ${iniName}.` : '';
  if (sections) {
    const what =
      sections.length > 0
        ? `${someOf(
            sections.map((name) => `[${clip(name)}]`),
            MOST_SECTIONS_TO_NAME,
          )} of ${iniName}`
        : iniName;
    const verb = iniDeleted || sectionsRemoved ? ['Moved', 'Would move'] : ['Copied', 'Would copy'];
    const taken = sectionsRemoved ? ` ${isDry ? 'Would take' : 'Took'} that out of ${iniName}.` : '';
    if (status === 'unchanged') return `${tomlName} already has ${what}.${taken}${deletion}`;
    return `${verb[Number(isDry)]} ${what} into ${tomlName}${replaced ? ', in place of what was there' : ''}.${deletion}`;
  }
  switch (status) {
    case 'written':
      if (replaced) return `${isDry ? 'Would replace' : 'Replaced'} ${tomlName}.${deletion}`;
      return `${isDry ? 'Would write' : 'Wrote'} ${tomlName}.${deletion}`;
    case 'unchanged':
      return `${tomlName} already resolves as ${iniName} does, and ${isDry ? 'would be' : 'is'} kept.${deletion}`;
    case 'passed':
      return ini === null
        ? `${tomlName} has no INI to differ from.`
        : `${tomlName} resolves as ${iniName} does.`;
    default:
      return '';
  }
}

function showTotals(files: FileReport[], summary: Summary, isDry: boolean): string {
  const { written, unchanged, passed, failed, error } = summary.files;
  const deleted = files.filter(({ iniDeleted }) => iniDeleted).length;
  const counts = listCounts([
    [written, isDry ? 'to write' : 'written'],
    [unchanged, 'already migrated'],
    [passed, 'passed'],
    [failed, 'failed'],
    [error, error === 1 ? 'with an error' : 'with errors'],
    [deleted, `INI ${isDry ? 'to delete' : 'deleted'}`],
  ]);
  return `${plural(files.length, 'file')}: ${counts}.`;
}

function showProof({ options, inherited, assumed, differences }: Summary, comparedWith: string): string {
  const counts = Object.entries(SENSES).map(([same, words]): [number, string] => [
    options[same as Sameness],
    words,
  ]);
  const total = counts.reduce((sum, [count]) => sum + count, 0);
  const others = `; ${plural(total, 'other option')} ${total === 1 ? 'is' : 'are'} the same`;
  const head =
    differences > 0
      ? `Found ${plural(differences, 'difference')}${total > 0 ? others : ''}`
      : `Proved ${plural(total, 'option')} identical${comparedWith}`;
  const heirs = inherited > 0 && differences === 0 ? `; sections inherit ${inherited} more unchanged` : '';
  const guess =
    assumed > 0
      ? `\nThe type of ${plural(assumed, 'option')} is not known, and was taken from the value.`
      : '';
  return `${head}${total > 0 ? `: ${listCounts(counts)}` : ''}${heirs}.${guess}`;
}

function listCounts(counts: [number, string][]): string {
  return counts
    .filter(([count]) => count > 0)
    .map(([count, words]) => `${count} ${words}`)
    .join(', ');
}
