import fc from 'fast-check';
import { resolve } from '../../src';
import { diagnosticOf } from '../../src/diagnostics/diagnostic';
import { parseIni } from '../../src/dialects/pants/parse-ini';
import { printTree } from '../../src/ini/tree';
import { parsePython } from '../../src/python-syntax/parse';
import { attempt, NoValue } from '../../src/python-syntax/values';
import { iniSoup, pantsIni } from '../generators/pants-ini';
import { pythonLiterals } from '../generators/python';
import { damaged, oddCharacter, pick, punctuation, word } from '../generators/text';
import { askPython, describeWithPython } from '../support/outside';
import { checkInBatches } from '../support/property';
import { taggedPython, textOf } from '../support/tagged';
import { checkAcceptedToml } from '../support/toml-properties';

const anyIni = fc.oneof(
  pantsIni,
  iniSoup,
  damaged(pantsIni, fc.oneof(punctuation, oddCharacter, pick('\n', '\n ', '\r'))),
);

test('any text prints back unchanged, or gets a diagnostic with a line', () => {
  const share = checkInBatches(fc.oneof(anyIni, fc.string({ unit: 'binary' })), (texts) =>
    texts.map((input) => {
      try {
        return printTree(parseIni(input)) === input ? 'unchanged' : { fault: 'changed', input };
      } catch (thrown) {
        return diagnosticOf(thrown).line ? 'refused' : { fault: 'no line', input };
      }
    }),
  );
  expect(share('unchanged')).toBeGreaterThan(0.4);
  expect(share('refused')).toBeGreaterThan(0.05);
});

describeWithPython('our readers, against Python', () => {
  test('INI reads as in configparser', () => {
    // Unlike Pants, we skip a byte-order mark, and end lines at CR in a file without LF.
    const asPantsSplitsIt = (text: string) =>
      text[0] !== '\uFEFF' && (!text.includes('\r') || text.slice(0, -1).includes('\n'));
    const sorted = (options) =>
      JSON.stringify(options?.map((option) => JSON.stringify(option)).sort() ?? null);
    const share = checkInBatches(anyIni.filter(asPantsSplitsIt), (texts) =>
      askPython('ini', texts).map((expected, index) => {
        const result = resolve(texts[index], 'ini');
        const options = result.ok
          ? result.options.map((it) => [it.section, it.option, it.problem ? null : it.value])
          : null;
        if (sorted(options) !== sorted(expected)) return { fault: sorted(options), input: texts[index] };
        return result.ok ? 'read' : 'error';
      }),
    );
    expect(share('read')).toBeGreaterThan(0.6);
    expect(share('error')).toBeGreaterThan(0.03);
  });

  const literal = pythonLiterals(word).any;
  const checkLiterals = (texts: string[]) =>
    askPython('python', texts).map((expected, index) => {
      const value = attempt(() => parsePython(texts[index]));
      if (value instanceof NoValue && value.kind === 'unsupported')
        return `unsupported (${typeof expected === 'string' ? expected : 'value'})`;
      const actual = value instanceof NoValue ? 'error' : taggedPython(value);
      // Outside our language, Python's `ast` does not say whether evaluating the text would fail.
      if (actual === 'error' && expected === 'outside') return 'error (outside)';
      if (textOf(actual) !== textOf(expected))
        return { fault: `${textOf(actual)} for ${textOf(expected)}`, input: texts[index] };
      return actual === 'error' ? 'error' : 'value';
    });

  test('literals read as in ast', () => {
    const share = checkInBatches(literal, checkLiterals);
    expect(share('value')).toBeGreaterThan(0.9);
    expect(share('unsupported (value)')).toBe(0);
  });

  test('damaged literals are errors where they are in ast', () => {
    const insertion = fc.oneof(
      punctuation,
      oddCharacter,
      pick('\n', '\n ', 'b', '0', '_', 'e', '*', ' if ', '\\x', '\\N', '\\\n'),
    );
    const share = checkInBatches(damaged(literal, insertion), checkLiterals);
    expect(share('error')).toBeGreaterThan(0.15);
    expect(share('value')).toBeGreaterThan(0.15);
  });

  test('TOML that we accept reads the same in the library that Pants uses, and in tomllib', () => {
    checkAcceptedToml('0.10.2');
  });
});
