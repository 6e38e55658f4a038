// Works out which release of tox a TOML needs, and which Python that release must be installed on.
import { isBefore } from '../../../../../versions';
import type { PythonVersion } from '../../../target/pythons';
import type { ToolIni } from '../../model';
import type { Need, Project } from '../../writer';
import type { IniConfig } from '../model/ini-config';
import { FIRST_WITH_TOML, NEWEST_RELEASE, LAST_RELEASES, PACKAGE } from '../releases';
import { pythonsThatRunTox } from '../target/ci';
import { oldReadingsIn } from '../target/old-readings';
import type { Feature } from './features';

export class ToxNeeds {
  private readonly pythons: PythonVersion[];

  constructor(private readonly project: Project) {
    this.pythons = project.ciFiles().flatMap(pythonsThatRunTox);
  }

  ofFeatures(features: Feature[]): Need[] {
    return [{ version: FIRST_WITH_TOML, name: 'TOML' }, ...features].map(({ version, name, line }: Feature) =>
      this.need(version, `cannot read ${name}${line ? ` (line ${line} of the INI)` : ''}`),
    );
  }

  /** Returns a need for each line of the INI that the project's tox reads differently from the newest tox. */
  ofOldReadings(ini: IniConfig, { tables }: ToolIni): Need[] {
    if (this.project.meets([this.need(NEWEST_RELEASE, '')])) return [];
    const sections = tables.flatMap((it) => it.sections).flatMap(({ name }) => ini.sections.get(name) ?? []);
    return oldReadingsIn(ini, sections).map(({ version, fault, line }) => ({
      ...this.need(version, fault),
      remedy: 'Or write this line so that old and new releases read it alike.',
      place: ini.placeOfLine(line),
    }));
  }

  private need(version: string, fault: string): Need {
    const needsPython = LAST_RELEASES.find(([, last]) => !isBefore(last, version))?.[0] ?? '3.11';
    const remedy = `Install tox on Python ${needsPython} or later, as "pipx install tox" or "uv tool install --python 3.13 tox" does. It can still test on older ones.`;
    return {
      release: { ...PACKAGE, version, needsPython },
      fault,
      runsOn: { pythons: this.pythons, remedy },
    };
  }
}
