import { dirname, join } from 'node:path';
import { note } from '../../diagnostics/diagnostic';
import type { Checkouts } from '../../files/checkouts';
import { dependencyVersion } from '../../files/dependency';
import { ownerOfConfig } from '../../files/foreign-configs';
import { tomlPathOf } from '../../files/paired-paths';
import { foldersUpTo, isWithin } from '../../files/paths';
import { statIfAny } from '../../files/read';
import { quoteWord } from '../../shell-words';
import type { MentionRule } from '../../survey/rule';
import type { SourceFile } from '../../survey/source-file';
import type { SurveyRules } from '../../survey/survey';
import type { Diagnostic } from '../../types';
import type { Repository } from '../dialect';
import { type PairConverter, PairedGroup } from '../paired-group';
import { isConfigName as isPantsName } from '../pants/file-names';
import type { Settings } from '../settings';
import { oldPackageWarnings } from './old-package';
import { migrate } from './rewrite';
import { checkWritten, verify } from './verify';

const SOURCE_NAME = /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/;
const CODEMOD = 'the ini-calls codemod (transforms/ini-calls.ts)';
const LOADS_INI = /(?:require\(|import\(|from )["'](?:[^"'\n]*\/)?ini(?:\.js)?["']/;
const PARSES = /(?<!JSON\.|TOML\d?\.|path\.|url\.|Date\.|[\w$])(?:parse|decode)\(|\bini\.(?:parse|decode)\b/g;
const CONFIG_NAME = /[\w-](\.(ini|cfg|conf)|rc|\/(config|credentials))["'`]|["'`](\.\w+rc|credentials)["'`]/;

const inSource: MentionRule = {
  rule: 'node-code',
  class: 'obstacle',
  reason: 'the code still names the INI, and must change its parser with the name',
  remedy: `Run ${CODEMOD}, and change by hand what it leaves.`,
  applies: ({ source, region }) => SOURCE_NAME.test(source.name) && region.kind !== 'prose',
};

export function isConfigName(name: string): boolean {
  return name.endsWith('.ini') && !ownerOfConfig(name) && !isPantsName(name);
}

/** Each INI stands alone, and belongs to the package around it. */
export function nodeRepository(settings: Settings, checkouts: Checkouts): Repository {
  const packageOf = (path: string): string => {
    const here = checkouts.realFolder('.');
    const top = checkouts.topOf(dirname(path));
    const folders = foldersUpTo(dirname(path), top === dirname(path) && isWithin(top, here) ? here : top);
    return folders.find((folder) => statIfAny(join(folder, 'package.json'))) ?? top;
  };
  const groupOf = (path: string): PairedGroup =>
    new PairedGroup({ root: path, folder: packageOf(path), inis: [path] }, converterOf, tomlPathOf, settings);
  return {
    findGroups: (candidates) => ({ groups: candidates.map(({ path }) => groupOf(path)), skipped: new Map() }),
    surveyRules: (): SurveyRules => ({
      searchPatterns: [String.raw`\bini\b`],
      outputOf: tomlPathOf,
      isPairedName: isConfigName,
      files: [inSource],
      uses: [],
      unnamedUses(source, inis) {
        const offset = unnamedParseIn(source);
        if (offset === undefined) return [];
        const reason = 'the code parses INI from a file that it does not name, which may be this one';
        const remedy = 'If it is this one, make the code read the TOML.';
        const near = inis.filter((ini) => isWithin(source.file.path, packageOf(ini)));
        return [{ rule: 'unnamed-read', class: 'obstacle', reason, remedy, offset, inis: near }];
      },
    }),
    detour(inis, obstacles) {
      const clears = ({ message }: Diagnostic): boolean => message === inSource.reason;
      if (!obstacles.some(clears) || settings.deleteIni) return undefined;
      // The bundles are in dist/, beside the folder of the transforms.
      const words = [join(__dirname, '../transforms/ini-calls.ts'), ...new Set(inis.map(packageOf))].map(
        (path) => quoteWord(checkouts.relative(path)),
      );
      const flags = '--extensions=js,cjs,mjs,jsx,ts,tsx --ignore-pattern=node_modules';
      return {
        text: 'make the code read the TOML',
        clears,
        command: `npx jscodeshift ${flags} -t ${words.join(' ')}`,
      };
    },
    closingNotes(kept, _taken, isDry) {
      const message = `the INI ${isDry ? 'would be' : 'is'} kept`;
      return kept.length > 0
        ? [note('ini-kept', message, `If code still reads it, run ${CODEMOD}. Then add --delete-ini.`)]
        : [];
    },
  };
}

function converterOf(path: string): PairConverter {
  const review = (ini = ''): Diagnostic[] =>
    oldPackageWarnings(ini, dependencyVersion(dirname(path), 'ini') ?? '');
  return {
    verify,
    checkWritten,
    review,
    migrate(ini) {
      const draft = migrate(ini);
      return { ...draft, diagnostics: [...draft.diagnostics, ...review(ini)] };
    },
  };
}

function unnamedParseIn(source: SourceFile): number | undefined {
  if (!SOURCE_NAME.test(source.name) || !LOADS_INI.test(source.text) || !source.text.includes('readFile'))
    return undefined;
  const parses = source.inCode(PARSES);
  const namesOne = source.inCode(new RegExp(CONFIG_NAME, 'g')).length > 0;
  const fromOutside = parses.find(({ index }) => /process\.(env|argv)/.test(source.tail(index)));
  return (fromOutside ?? (namesOne ? undefined : parses[0]))?.index;
}
