import { basename, dirname, join } from 'node:path';
import { refuse } from '../../diagnostics/diagnostic';
import type { FileLayout } from '../../files/layout';
import { statIfAny } from '../../files/read';
import type { Dialect } from '../dialect';
import type { Settings } from '../settings';
import { INI_FILES, PYPROJECT, pyprojectBeside } from './file-names';
import { ownerOfText } from './owner';
import { PythonProjects } from './repository/projects';
import { folderOfText, nameOfText, textConverter } from './texts';
import { TOOLS } from './tools';
import { partsOf } from './verify/parts';
import { configOfIni, configOfToml, listOptions } from './verify/resolve';

const layout: FileLayout = {
  sharesOutput: true,
  outputOf: pyprojectBeside,
  candidatesOf: (toml) =>
    basename(toml) === PYPROJECT ? INI_FILES.map((name) => join(dirname(toml), name)) : [],
  inputsOf: (toml) => layout.candidatesOf(toml).filter((path) => statIfAny(path)?.isFile()),
};

export const dialect: Dialect = {
  defaultPath: '.',
  configNames: 'pytest.ini, mypy.ini, .coveragerc, .isort.cfg, setup.cfg or tox.ini',
  isConfigName: (name) => INI_FILES.includes(name),
  layout,
  ownerOfText,

  resolve(text, format, settings) {
    refuseOtherSettings(settings);
    const name = format === 'toml' ? PYPROJECT : nameOfText(text, settings);
    const folder = folderOfText(name, text);
    const configs =
      format === 'toml'
        ? TOOLS.map((tool) => configOfToml(tool, folder))
        : partsOf(folder, name).map(({ tool, tables }) => configOfIni(tool, tables, folder));
    return { options: configs.flatMap(listOptions), diagnostics: [] };
  },

  converter(settings) {
    refuseOtherSettings(settings);
    return textConverter(settings);
  },

  project(settings, checkouts) {
    refuseOtherSettings(settings);
    return new PythonProjects(settings, checkouts);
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
