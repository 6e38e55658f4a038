import { basename } from 'node:path';
import { type FileDiagnostic, refuse, warning } from '../diagnostics/diagnostic';
import { dialectForPaths } from '../dialects/registry';
import { ownerOfConfig } from '../files/foreign-configs';
import { quoteWord } from './command-line';
import { Run } from './run';

/** Refuses another program's config, about which our proof says nothing. With `--dialect` it only warns. */
export function checkOwner(ini: string, { task: { isDialectGiven }, dialect }: Run): FileDiagnostic[] {
  const owner = ownerOfConfig(basename(ini));
  if (!owner || dialect.isConfigName(basename(ini))) return [];
  const message = `this file belongs to ${owner}, which will not read the TOML that ini2toml would put beside it`;
  if (isDialectGiven) return [warning('foreign-config', message, 'Keep the INI for that program.')];
  const advice =
    dialectForPaths([ini]) === 'python'
      ? `To move its settings into pyproject.toml, run: ini2toml ${quoteWord(ini)}\n`
      : 'Leave it as it is. ';
  refuse('foreign-config', message, `${advice}If Pants does read this file, add --dialect pants.`);
}
