import fc from 'fast-check';
import { pythonLiterals } from './python';
import { concat, joined, oddCharacter, pick, punctuation, weighted, word } from './text';

const NAMES = ['a', 'b', 'base', 'opts', 'Dir', 'tool-dir', 'py_version'];
const reference = pick(...NAMES, 'buildroot', 'homedir', 'USER').map((name) => `%(${name})s`);
const percent = weighted(
  [24, reference],
  [8, pick('%%', '90%%')],
  [1, pick('%', '%%(a)s', '%(x', '%(nope)s')],
  [1, oddCharacter],
);
const python = pythonLiterals(percent, reference);

const plain = joined(weighted([6, word], [3, punctuation], [3, percent]), 4);
const edit = concat(pick('+', '-'), python.list);
const value = weighted(
  [5, plain],
  [1, joined(plain, 3, '\n')],
  [4, pick('True', 'false', 'TRUE', '8', '-3', '0', '022', '1.5', '1.10', '1e3', '9007199254740993', '')],
  [5, python.list],
  [2, edit],
  [1, joined(edit, 3, ',', 2)],
  [1, concat(edit, pick(', ', ',\n', ',\n# between\n'), edit)],
  [3, concat(pick('', '', '+'), python.dict)],
  [2, concat(reference, ' + ', python.strings)],
  [1, concat(pick('', '+'), reference)],
  [1, concat(fc.oneof(python.list, python.dict), '  ', python.comment)],
);

const name = weighted(
  [30, pick(...NAMES)],
  [
    1,
    pick('x.y', 'two words', '12', "it's", 'say "x"', 'back\\slash', 'é', '__proto__', 'add', 'zinc', 'user'),
  ],
);
const comment = concat(pick('', '', '  '), pick('#', '# ', ';', ';; '), plain);
const option = fc
  .tuple(
    name,
    pick(': ', ': ', ' = ', '=', ':\t', ' :'),
    value,
    pick('  ', '    ', '\t', ' ', '\u3000'),
    pick('', '', '', ' ', '\t'),
  )
  .map(
    ([key, delimiter, text, indent, trailing]) =>
      key + delimiter + text.replaceAll('\n', `${trailing}\n${indent}`),
  );

const scope = weighted(
  [10, pick('DEFAULT')],
  [24, pick('GLOBAL', 'jvm', 'cache', 'cache.zinc', 'cache.zinc.deep', 'test.junit', 'jvm.run')],
  [1, pick('two words', 'cache.a', 'constructor', ' pad ', "o'x", 'a]b', 'a#b.c', 'é', 'x."y"', 'a\\b')],
);
const header = concat(
  '[',
  scope,
  ']',
  weighted([12, pick('')], [1, pick('  # why', '  # as [jvm]', ':', ' ; note', ' ')]),
);
const section = concat(
  header,
  '\n',
  joined(concat(weighted([6, option], [2, comment], [1, pick('', '  ')]), '\n'), 5),
);

/** Most names have a default, so that most references lead somewhere. */
const defaults = fc
  .subarray(
    [
      'a: 4',
      "base: ['-x', 'y']",
      'dir: %(buildroot)s/d',
      'tool-dir: %(dir)s/t',
      'b: false',
      "opts: [\n  'p',\n  ]",
      'py_version: 3.10',
    ],
    { minLength: 4 },
  )
  .map((lines) => `[DEFAULT]\n${lines.join('\n')}\n`);

export const pantsIni = fc
  .tuple(
    joined(concat(comment, '\n'), 1),
    weighted([4, defaults], [1, pick('')]),
    joined(section, 4),
    weighted([9, pick('\n')], [1, pick('\r\n')]),
    fc.boolean(),
  )
  .map(([top, first, rest, lineEnd, endsWhole]) => {
    const text = top + first + rest;
    return (endsWhole ? text : text.replace(/\n$/, '')).replaceAll('\n', lineEnd);
  });

export const iniSoup = joined(
  weighted(
    [4, pick('\n', '\n', '\n  ', '\r\n', '[s]', 'k: ', 'k = ', '[DEFAULT]\n')],
    [3, word],
    [3, punctuation],
    [1, percent],
    [1, oddCharacter],
  ),
  14,
).map((text) => `[s]\nk: ${text}`);
