import { type FileDiagnostic, unlessRefused, warning } from '../../../diagnostics/diagnostic';
import type { Folder } from '../verify/folder';
import type { Part } from '../verify/parts';

/** An obstacle for each file that a tool would take in place of its TOML, once its part of an INI is gone. */
export function wokenFileObstacles(parts: Part[], before: Folder, without: Folder): FileDiagnostic[] {
  return parts.flatMap(({ tool, fileName }) =>
    (unlessRefused(() => without.filesReadBy(tool)) ?? [])
      .filter((name) => name !== tool.output && name !== fileName && !before.filesReadBy(tool).includes(name))
      .map((name) => {
        const message = `once ${fileName} has no settings for ${tool.name}, that would read this file, and not ${tool.output}`;
        const hint = `Take the settings of ${tool.name} out of this file, or delete it.`;
        return before.inFile(name, warning('dead-section', message, hint));
      }),
  );
}
