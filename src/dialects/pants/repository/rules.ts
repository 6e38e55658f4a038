import { basename, dirname } from 'node:path';
import { isTomlPath, tomlPathOf } from '../../../files/paired-paths';
import { isWithin } from '../../../files/paths';
import type { MentionContext, MentionRule } from '../../../survey/rule';
import { reads } from '../../../survey/rules/content';
import { usesOf } from '../../../survey/rules/variable';
import { commandAt } from '../../../survey/shell';
import type { SurveyRules } from '../../../survey/survey';
import { isConfigName, LAUNCHER, LAUNCHER_COPY, MAIN_INI, RC_FILE } from '../file-names';
import { handedValuesIn, SEARCH_PATTERNS } from './handed';
import { knowsToml, REPLACE_LAUNCHER } from './launcher';

const VERSION_SEARCH = /pants_version ?:(?<=\b(?:e?grep|sed|awk|rg) .{0,200})/g;

function isInLauncher({ source, name }: MentionContext): boolean {
  return source.name === LAUNCHER && name === MAIN_INI;
}

function isHanded(context: MentionContext): boolean {
  const { source, offset, end } = context;
  const nearby = source.before(offset);
  const start = offset - nearby.length;
  const handed = handedValuesIn(nearby + source.after(offset)).find(
    (it) => start + it.start <= offset && end <= start + it.start + it.value.length,
  );
  if (!handed || handed.marker.startsWith('--')) return handed !== undefined;
  return !isReadThrough(handed.marker, context);
}

/** Whether any other program reads the file whose name is in this environment variable. */
function isReadThrough(variable: string, context: MentionContext): boolean {
  const isReadHere = usesOf(variable, context).some(([use]) => {
    const command = commandAt(context.source, use);
    return command && (reads({ ...context, command }) || command.word.redirect !== '');
  });
  const reader = new RegExp(
    String.raw`\b(e?grep|sed|awk|cat|crudini) [^\n|;]{0,200}\$\{?${variable}\b|\b(read\w*|open)\([^\n]{0,40}["'.]${variable}\b`,
  );
  return isReadHere || reader.test(context.source.text) || context.isInOtherFile(variable, reader);
}

function isInValue({ source, region }: MentionContext): boolean {
  const isConfig = (name: string): boolean => isConfigName(name) || name === RC_FILE;
  return (
    region.kind !== 'prose' &&
    isConfig(isTomlPath(source.name) ? source.name.replace(/toml$/, 'ini') : source.name)
  );
}

const files: MentionRule[] = [
  {
    rule: 'launcher-copy',
    class: 'leave',
    reason: 'it is the copy of a launcher that was replaced',
    applies: ({ source }) => source.name.startsWith(LAUNCHER_COPY),
  },
  {
    rule: 'launcher',
    class: 'leave',
    reason: 'it is a comment in the launcher, or the launcher reads the TOML too',
    applies: (context) =>
      isInLauncher(context) && (context.region.kind === 'prose' || knowsToml(context.source.text)),
  },
  {
    rule: 'old-launcher',
    class: 'obstacle',
    reason: 'the launcher knows only the INI',
    remedy: REPLACE_LAUNCHER,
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

const uses: MentionRule[] = [
  { rule: 'handed-to-pants', class: 'rename', reason: 'the file is handed to Pants', applies: isHanded },
];

const unnamedUses: SurveyRules['unnamedUses'] = (source, inis) => {
  const [search] = source.name === LAUNCHER ? [] : source.inCode(VERSION_SEARCH);
  if (!search) return [];
  const reason = 'it looks for pants_version in INI syntax, in a file that it does not name';
  const remedy = 'Make it match the TOML, where the line is: pants_version = "…"';
  const mains = inis.filter((ini) => basename(ini) === MAIN_INI && isWithin(source.file.path, dirname(ini)));
  return [{ rule: 'unnamed-read', class: 'obstacle', reason, remedy, offset: search.index, inis: mains }];
};

export const surveyRules: SurveyRules = {
  searchPatterns: SEARCH_PATTERNS,
  outputOf: tomlPathOf,
  isPairedName: isConfigName,
  files,
  uses,
  unnamedUses,
};
