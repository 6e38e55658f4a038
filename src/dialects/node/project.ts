import { dirname, join } from 'node:path';
import { note } from '../../diagnostics/diagnostic';
import { dependencyVersion } from '../../files/dependency';
import { statIfAny } from '../../files/read';
import { foldersUpTo, isWithin, type Terrain } from '../../files/terrain';
import type { Page } from '../../survey/page';
import type { Rule } from '../../survey/rule';
import type { SurveyRules } from '../../survey/survey';
import type { Project } from '../dialect';
import { oldPackageWarnings } from './old-package';
import { migrate } from './rewrite';
import { verify } from './verify';

const SOURCE_NAME = /\.([cm]?[jt]s|[jt]sx|vue|svelte)$/;
const CODEMOD = 'the ini-calls codemod (transforms/ini-calls.ts)';
const LOADS_INI = /(?:require\(|import\(|from )["'](?:[^"'\n]*\/)?ini(?:\.js)?["']/;
const PARSES = /(?<!JSON\.|TOML\d?\.|path\.|url\.|Date\.|[\w$])(?:parse|decode)\(|\bini\.(?:parse|decode)\b/g;
const CONFIG_NAME = /[\w-](\.(ini|cfg|conf)|rc|\/(config|credentials))["'`]|["'`](\.\w+rc|credentials)["'`]/;

const inSource: Rule = {
  rule: 'node-code',
  class: 'obstacle',
  reason: 'the code still names the INI, and must change its parser with the name',
  remedy: `Run ${CODEMOD}, and change by hand what it leaves.`,
  applies: ({ page, region }) => SOURCE_NAME.test(page.name) && region.kind !== 'prose',
};

/** Each INI stands alone, and belongs to the package around it. */
export function nodeProject(terrain: Terrain): Project {
  const packageOf = (path: string): string => {
    const here = terrain.realFolder('.');
    const top = terrain.topOf(dirname(path));
    const folders = foldersUpTo(dirname(path), top === dirname(path) && isWithin(top, here) ? here : top);
    return folders.find((folder) => statIfAny(join(folder, 'package.json'))) ?? top;
  };
  return {
    siteOf: (path) => ({
      root: path,
      folder: packageOf(path),
      verify,
      migrate(ini) {
        const draft = migrate(ini);
        return { ...draft, diagnostics: [...draft.diagnostics, ...this.review(ini, draft.toml)] };
      },
      review: (ini = '') => oldPackageWarnings(ini, dependencyVersion(dirname(path), 'ini') ?? ''),
    }),
    surveyRules: (): SurveyRules => ({
      clue: String.raw`\bini\b`,
      files: [inSource],
      uses: [],
      unnamedUses(page, inis) {
        const offset = unnamedParseIn(page);
        if (offset === undefined) return [];
        const reason = 'the code parses INI from a file that it does not name, which may be this one';
        const remedy = 'If it is this one, make the code read the TOML.';
        const near = inis.filter((ini) => isWithin(page.file.path, packageOf(ini)));
        return [{ rule: 'unnamed-read', class: 'obstacle', reason, remedy, offset, inis: near }];
      },
    }),
    configsUsedIn: () => [],
    closingNotes(kept, _taken, isDry) {
      const message = `the INI ${isDry ? 'would be' : 'is'} kept, and your program reads it until its code is changed`;
      return kept.length > 0
        ? [note('ini-kept', message, `Run ${CODEMOD} on the code, and then add --delete-ini.`)]
        : [];
    },
  };
}

function unnamedParseIn(page: Page): number | undefined {
  if (!SOURCE_NAME.test(page.name) || !LOADS_INI.test(page.text) || !page.text.includes('readFile'))
    return undefined;
  const parses = page.inCode(PARSES);
  const namesOne = page.inCode(new RegExp(CONFIG_NAME, 'g')).length > 0;
  const fromOutside = parses.find(({ index }) => /process\.(env|argv)/.test(page.tail(index)));
  return (fromOutside ?? (namesOne ? undefined : parses[0]))?.index;
}
