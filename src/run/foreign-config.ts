import { basename, dirname } from 'node:path';
import { type FileDiagnostic, refuse, warning } from '../diagnostics/diagnostic';
import { dialectForPaths, otherOwnerOf } from '../dialects/registry';
import { ownerOfConfig } from '../files/foreign-configs';
import { STDIN } from '../files/read';
import { ownCommand } from '../shell-words';
import type { Input } from './inputs';
import { Run } from './run';

/** Refuses another program's config, about which our proof says nothing. With `--dialect` it only warns. */
export function checkOwner({ ini: typed, path }: Input, text: string, run: Run): FileDiagnostic[] {
  const ini = typed ?? path;
  if (run.dialect.isConfigName(basename(ini)) || run.repository.tomlWithIniBeside?.(path) === path) return [];
  const ownerByName = ownerOfConfig(basename(ini));
  const isOfPython = dialectForPaths([ini]) === 'python';
  const owner = (isOfPython && otherOwnerOf(text)) || (ownerByName ?? ownerByContent(path, text, run));
  if (!owner) return [];
  const message = `this file belongs to ${owner}, which will not read the TOML that ini2toml would put beside it`;
  if (run.task.isDialectGiven) return [warning('foreign-config', message, 'Keep the INI for that program.')];
  const advice = isOfPython
    ? `To move its settings into pyproject.toml, run: ${ownCommand([ini])}\n`
    : ownerByName
      ? 'Otherwise leave it as it is.'
      : `To see its settings as TOML, run: ${ownCommand(['--dialect', 'python', '--stdout', ini])}\n`;
  refuse('foreign-config', message, `If Pants does read this file, add --dialect pants.\n${advice.trim()}`);
}

/** A file of any name may be handed to one of Python's tools, as with `coverage run --rcfile`. */
function ownerByContent(path: string, text: string, run: Run): string | undefined {
  const owner = run.task.isDialectGiven || path === STDIN ? undefined : otherOwnerOf(text);
  if (!owner) return undefined;
  const usedConfigs = run.repository.configsUsedIn?.(run.checkouts.checkoutOf(dirname(path)));
  return usedConfigs?.includes(path) ? undefined : owner;
}
