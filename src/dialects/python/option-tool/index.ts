import type { Tool } from '../tools/tool';
import { modelOf } from './model';
import type { OptionSpec } from './spec';
import { writerOf } from './write';

/** A tool that has the same options in both formats, so that each option is converted and compared by its type. */
export function optionTool(spec: OptionSpec): Tool {
  return {
    ...spec,
    leftoverReason: `${spec.name} does not read these settings, unless it is handed the file`,
    plugins: spec.oldFaults?.map(({ fixedIn }) => fixedIn.packageName),
    loadModel: () => modelOf(spec),
    loadWriter: () => writerOf(spec),
  };
}
