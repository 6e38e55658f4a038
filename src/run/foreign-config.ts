import { basename } from 'node:path';
import { refuse, warning, type FileDiagnostic } from '../diagnostics/diagnostic';
import { ownerOfConfig } from '../files/foreign-configs';
import type { Task } from './task';

/** Refuses another program's config, about which our proof says nothing. With `--dialect` it only warns. */
export function checkOwner(ini: string, { isDialectGiven }: Task): FileDiagnostic[] {
  const owner = ownerOfConfig(basename(ini));
  if (!owner) return [];
  const message = `this file belongs to ${owner}, which will not read the TOML that ini2toml would put beside it`;
  if (isDialectGiven) return [warning('foreign-config', message, 'Keep the INI for that program.')];
  refuse('foreign-config', message, 'Leave it as it is. If Pants does read this file, add --dialect pants.');
}
