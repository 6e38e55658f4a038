import type { ToolIni } from '../../tools/model';
import { withFlagsRenamed } from '../../tools/passed-flags';
import type { Findings, Project, Writer } from '../../tools/writer';
import type { OptionSpec } from '../spec';
import { needsOf } from './needs';
import { writeTables } from './tables';
import { refuseSkippedFile, surprisingValueWarnings } from './warnings';

export function writerOf(spec: OptionSpec): Writer {
  const review = (ini: ToolIni, project: Project): Findings => {
    refuseSkippedFile(spec, ini);
    return {
      needsOf: (result) => needsOf(spec, ini, result, project),
      warnings: surprisingValueWarnings(spec, ini),
      obstacles: [],
    };
  };
  return {
    review,
    write(ini, layout, project) {
      const findings = review(ini, project);
      const tables = withFlagsRenamed(ini.tables, spec, project.movingOut);
      const lines = writeTables(spec, { ...ini, tables }, layout, project.usesTomlLibrary);
      return {
        ...findings,
        edits: [{ kind: 'add table', lines, place: 'after tools', replaces: spec.tomlPaths }],
      };
    },
  };
}
