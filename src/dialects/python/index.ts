import { basename, dirname, join } from 'node:path';
import { refuse } from '../../diagnostics/diagnostic';
import type { FileLayout } from '../../files/layout';
import { statIfAny } from '../../files/read';
import { oneOf } from '../../words';
import type { Dialect } from '../dialect';
import type { Settings } from '../settings';
import { PYPROJECT, SHARED_FILES } from './file-names';
import { ownerOfText } from './owner';
import { PythonRepository } from './repository/repository';
import { folderOfTexts, nameOfText, textConverter } from './texts';
import {
  ALL_TOOLS,
  DEFAULT_TOOLS,
  INI_FILES,
  iniFilesOf,
  outputOf,
  packageNamesOf,
  toolsetOf,
} from './tools';
import { editFinderFor } from './verify/gate/allowed-edits';
import { partsOf } from './verify/parts';

const layout: FileLayout = {
  sharesOutput: true,
  outputOf,
  candidatesOf(toml) {
    const tools = ALL_TOOLS.filter(({ output }) => output === basename(toml));
    return (tools.length > 0 ? iniFilesOf(tools) : []).map((name) => join(dirname(toml), name));
  },
  inputsOf: (toml) => layout.candidatesOf(toml).filter((path) => statIfAny(path)?.isFile()),
};

export const dialect: Dialect = {
  defaultPath: '.',
  configNames: oneOf([
    ...new Set([
      ...ALL_TOOLS.flatMap((tool) => iniFilesOf([tool]).slice(SHARED_FILES.length).slice(-1)),
      ...SHARED_FILES,
    ]),
  ]),
  groupNoun: 'project',
  isConfigName: (name) => INI_FILES.includes(name),
  layout,
  ownerOfText,
  toolNames: { all: packageNamesOf(ALL_TOOLS), defaults: packageNamesOf(DEFAULT_TOOLS) },
  allowedEdits: editFinderFor(ALL_TOOLS),

  resolve(text, format, settings) {
    refuseOtherSettings(settings);
    const tools = toolsetOf(settings.tools);
    if (format === 'toml') {
      // A pyproject.toml has nothing for a tool with a file of its own, and such a file has nothing for the others.
      const isShared = tools.chosen.length > 1 && /^\s*\[+\s*(tool|project|build-system)\b/m.test(text);
      const options = tools.chosen.flatMap((tool) => {
        const folder = folderOfTexts(new Map([[tool.output, text]]), tools);
        return isShared && tool.output !== PYPROJECT
          ? []
          : tool.loadModel().listToml(folder.tomlFile(tool.output), folder);
      });
      return { options, diagnostics: [] };
    }
    const name = nameOfText(text, settings, tools);
    const folder = folderOfTexts(new Map([[name, text]]), tools);
    const options = partsOf(folder, name).flatMap((part) =>
      part.tool.loadModel().listIni({ ...part, folder }),
    );
    return { options, diagnostics: [] };
  },

  converter(settings) {
    refuseOtherSettings(settings);
    return textConverter(settings);
  },

  open(settings, checkouts) {
    refuseOtherSettings(settings);
    return new PythonRepository(settings, checkouts);
  },
};

function refuseOtherSettings({ exact, pantsVersion, knownOptions }: Settings): void {
  if (!exact && pantsVersion === undefined && knownOptions === undefined) return;
  refuse(
    'usage',
    'the python dialect takes no Pants version, no known options and no --exact',
    'Leave that out.',
  );
}
