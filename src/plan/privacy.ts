import { basename } from 'node:path';
import { note } from '../diagnostics/diagnostic';
import { noWiderThan } from '../files/permissions';
import { statIfAny } from '../files/read';
import { isUnchanged, type Migration } from './plan';

/** Adds a note if an existing TOML becomes less widely readable, because the settings of a private INI go into it. */
export function withPrivacyNote(migration: Migration): Migration {
  const { ini, outputs, origin, warnings } = migration;
  const notes = outputs.flatMap((output) => {
    const stats = output.existing && !isUnchanged(output) ? statIfAny(output.path) : undefined;
    if (!stats || noWiderThan(stats, [origin.stats]).mode === stats.mode) return [];
    const message = `${basename(ini)} is private, so the TOML that takes its settings becomes private too`;
    const hint = `If those settings hold no secret, open it up again with chmod ${(stats.mode & 0o777).toString(8)}.`;
    return { file: output.name, ...note('private-file', message, hint) };
  });
  return notes.length > 0 ? { ...migration, warnings: [...warnings, ...notes] } : migration;
}
