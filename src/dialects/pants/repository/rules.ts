import { isTomlPath } from '../../../files/names';
import type { Rule, Spot } from '../../../survey/rule';
import { reads } from '../../../survey/rules/content';
import { usesOf } from '../../../survey/rules/variable';
import { commandAt } from '../../../survey/shell';
import type { SurveyRules } from '../../../survey/survey';
import { isConfigName, LAUNCHER, MAIN_INI, RC_FILE } from '../names';
import { CLUE, handedValuesIn } from './handed';
import { knowsToml } from './launcher';

function isInLauncher({ page, name }: Spot): boolean {
  return page.name === LAUNCHER && name === MAIN_INI;
}

function isHanded(spot: Spot): boolean {
  const { page, offset, end } = spot;
  const nearby = page.before(offset);
  const start = offset - nearby.length;
  const handed = handedValuesIn(nearby + page.after(offset)).find(
    (it) => start + it.start <= offset && end <= start + it.start + it.value.length,
  );
  if (!handed || handed.marker.startsWith('--')) return handed !== undefined;
  // The script itself may read the file through the variable.
  return !usesOf(handed.marker, spot).some(([use]) => {
    const command = commandAt(page, use);
    return command && (reads({ ...spot, command }) || command.word.redirect !== '');
  });
}

function isInValue({ page, region }: Spot): boolean {
  const isConfig = (name: string): boolean => isConfigName(name) || name === RC_FILE;
  return (
    region.kind !== 'prose' && isConfig(isTomlPath(page.name) ? page.name.replace(/toml$/, 'ini') : page.name)
  );
}

const files: Rule[] = [
  {
    rule: 'launcher',
    class: 'leave',
    reason: "the launcher's own way to find the config",
    applies: (spot) => isInLauncher(spot) && (spot.region.kind === 'prose' || knowsToml(spot.page.text)),
  },
  {
    rule: 'old-launcher',
    class: 'obstacle',
    reason: 'the launcher knows only the INI',
    remedy: 'Replace it with a ./pants script from February 2020 or later (pantsbuild/setup).',
    applies: isInLauncher,
  },
  {
    rule: 'config-value',
    class: 'obstacle',
    reason: 'a config names the INI in a value, which must stay the same in its TOML',
    remedy:
      'Name the TOML in that value, and run the command again. Pants skips a missing rc file without a word.',
    applies: isInValue,
  },
];

const uses: Rule[] = [
  { rule: 'handed-to-pants', class: 'rename', reason: 'the file is handed to Pants', applies: isHanded },
];

export const surveyRules: SurveyRules = { clue: CLUE, files, uses };
