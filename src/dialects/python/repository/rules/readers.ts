// The rules for sections that many programs read besides their own tool, as release scripts read a package's version.
import { relative } from 'node:path';
import { listed } from '../../../../survey/rules/lists';
import { PYPROJECT } from '../../file-names';
import type { MoveContext, MoveRule } from './context';

const OPENS_FILE = /\b(open|read\w*|load\w*|parse\w*|Path|join)\b|\/ *["']$| = *["']$/;
const USED_BY_SCRIPTS = /\b(version|metadata|(install|python|extras)_requires?|classifiers)\b/i;
/** A test often makes a file of that name for itself. The project's own is found from the place of the test. */
const TEST_FILE = /(^|[\\/])((tests?|testing)[\\/]|test_)/;
const FROM_ROOT = /__file__|\b\w*(root|base|here|repo|project|top)\w*\b/i;

function patternsOf({ moves }: MoveContext): RegExp[] {
  return moves.flatMap(({ tools }) => tools.flatMap(({ otherReaders }) => otherReaders ?? []));
}

/** A program may open the file on one line, and look for a key on another. */
function isOpenedByProgram({ mention: { source, region, head, command } }: MoveContext): boolean {
  const isProgram = !/^(yaml|json|list)$/.test(source.kind) && !/\.(toml|cfg|ini)$/.test(source.name);
  return (
    isProgram &&
    !command &&
    region.kind === 'string' &&
    OPENS_FILE.test(head) &&
    (!TEST_FILE.test(relative(source.top, source.file.path)) ||
      FROM_ROOT.test(head) ||
      /["'[]metadata["'\]]|read_configuration/.test(source.text)) &&
    USED_BY_SCRIPTS.test(source.text)
  );
}

export const readerRules: MoveRule[] = [
  {
    rule: 'reads-metadata',
    class: 'obstacle',
    reason: "it reads or edits the package's metadata in this file",
    remedy: `Make it use ${PYPROJECT}.`,
    applies: (context) => {
      const { isProse, flag, line, mention } = context;
      const patterns = isProse || flag || mention.isPattern ? [] : patternsOf(context);
      return patterns.some((it) => it.test(line) || isOpenedByProgram(context));
    },
  },
  {
    rule: 'watches-metadata',
    class: 'review',
    reason: "it watches this file, which no longer has the package's requirements",
    remedy: `Name ${PYPROJECT} there too.`,
    applies: (context) => {
      const { isProse, allStay, line, mention } = context;
      return (
        allStay &&
        !isProse &&
        mention.source.kind === 'yaml' &&
        patternsOf(context).length > 0 &&
        !mention.source.around(mention.offset).includes(PYPROJECT) &&
        (/hashFiles|checksum/.test(line) || listed.applies(mention))
      );
    },
  },
];
