import { basename, dirname } from 'node:path';
import { isTomlPath } from '../../../files/names';
import { isWithin } from '../../../files/terrain';
import type { Rule, Spot } from '../../../survey/rule';
import { reads } from '../../../survey/rules/content';
import { usesOf } from '../../../survey/rules/variable';
import { commandAt } from '../../../survey/shell';
import type { SurveyRules } from '../../../survey/survey';
import { isConfigName, LAUNCHER, MAIN_INI, RC_FILE } from '../names';
import { CLUE, handedValuesIn } from './handed';
import { knowsToml } from './launcher';

const VERSION_SEARCH = /pants_version ?:(?<=\b(?:e?grep|sed|awk|rg) .{0,200})/g;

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
  return !isReadThrough(handed.marker, spot);
}

/** Whether anything but Pants reads the file that an environment variable names. */
function isReadThrough(variable: string, spot: Spot): boolean {
  const isReadHere = usesOf(variable, spot).some(([use]) => {
    const command = commandAt(spot.page, use);
    return command && (reads({ ...spot, command }) || command.word.redirect !== '');
  });
  const reader = new RegExp(
    String.raw`\b(e?grep|sed|awk|cat|crudini) [^\n|;]{0,200}\$\{?${variable}\b|\b(read\w*|open)\([^\n]{0,40}["'.]${variable}\b`,
  );
  return isReadHere || [spot.page.text, ...spot.filesWith(variable)].some((text) => reader.test(text));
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
    reason: 'the launcher knows both files',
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

const unnamedUses: SurveyRules['unnamedUses'] = (page, inis) => {
  const [search] = page.name === LAUNCHER ? [] : page.inCode(VERSION_SEARCH);
  if (!search) return [];
  const reason = 'it looks for pants_version in INI syntax, in a file that it does not name';
  const remedy = 'Make it match the TOML, where the line is: pants_version = "…"';
  const mains = inis.filter((ini) => basename(ini) === MAIN_INI && isWithin(page.file.path, dirname(ini)));
  return [{ rule: 'unnamed-read', class: 'obstacle', reason, remedy, offset: search.index, inis: mains }];
};

export const surveyRules: SurveyRules = { clue: CLUE, files, uses, unnamedUses };
