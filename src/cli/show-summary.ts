import type { FileReport, Reference, Report, Summary } from '../run/report';
import type { Sameness } from '../types';
import { plural } from '../words';
import { escapeLine } from './escape';
import { excerpt, showPath } from './show-diagnostic';

const SENSES: Record<Sameness, string> = {
  text: 'as text',
  list: 'as a list',
  dict: 'as a dict',
  boolean: 'as a boolean',
  unreadable: 'as written (unreadable in the INI)',
  value: 'by value',
};
const MOST_FILES_TO_NAME = 10;

export function showReferences({ references, mode }: Report): string {
  const titles: Record<Reference['status'], string> = {
    updated: mode === 'dry-run' ? 'Would update these mentions:' : 'Updated these mentions:',
    found: 'These lines name a migrated INI; --update-references renames it there:',
    kept: 'These mentions are left as they are:',
  };
  return Object.entries(titles)
    .map(([status, title]) => {
      const lines = new Set(references.filter((reference) => reference.status === status).map(showReference));
      return lines.size > 0 ? `${title}\n${[...lines].join('')}` : '';
    })
    .join('');
}

function showReference({ file, line, sourceLine, name, reason }: Reference): string {
  const text = sourceLine.trim();
  const why = reason ? `  (${escapeLine(reason)})` : '';
  return `  ${showPath(file)}:${line}: ${excerpt(text, Math.max(text.indexOf(name), 0)).text}${why}\n`;
}

export function showSummary({ files, summary, mode, ok }: Report): string {
  if (files.length === 0) return ok ? 'Nothing to do: there is only TOML.\n' : '';
  const isDry = mode === 'dry-run';
  const lines = files.length > MOST_FILES_TO_NAME ? [] : files.map((file) => showOutcome(file, isDry));
  if (files.length > 1) lines.push(showTotals(files, summary, isDry));
  if (files.some(({ proof, status }) => proof && status !== 'error')) lines.push(showProof(summary));
  return lines.map((line) => line && `${line}\n`).join('');
}

export function showOutcome({ ini, toml, status, iniDeleted }: FileReport, isDry: boolean): string {
  const [iniName, tomlName] = [ini, toml].map((path) => showPath(path ?? ''));
  const deletion = iniDeleted ? ` ${isDry ? 'Would delete' : 'Deleted'} ${iniName}.` : '';
  switch (status) {
    case 'written':
      return `${isDry ? 'Would write' : 'Wrote'} ${tomlName}.${deletion}`;
    case 'unchanged':
      return `${tomlName} already resolves as ${iniName} does, and is left alone.${deletion}`;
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

function showProof({ options, inherited, differences }: Summary): string {
  const counts = Object.entries(SENSES).map(([same, words]): [number, string] => [
    options[same as Sameness],
    words,
  ]);
  const total = counts.reduce((sum, [count]) => sum + count, 0);
  const head =
    differences > 0
      ? `${plural(differences, 'difference')}; the same are ${plural(total, 'option')}`
      : `Proved ${plural(total, 'option')} identical`;
  const heirs = inherited > 0 && differences === 0 ? `; sections inherit ${inherited} more unchanged` : '';
  return `${head}${total > 0 ? `: ${listCounts(counts)}` : ''}${heirs}.`;
}

function listCounts(counts: [number, string][]): string {
  return counts
    .filter(([count]) => count > 0)
    .map(([count, words]) => `${count} ${words}`)
    .join(', ');
}
