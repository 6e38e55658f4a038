import * as api from '../src';

const { migrate, resolve, verify } = api;

test('the API is three functions', () => {
  expect(Object.keys(api).sort()).toEqual(['migrate', 'resolve', 'verify']);
});

test('resolve lists own and inherited options, with built-in names left symbolic', () => {
  const options = [
    {
      section: 'DEFAULT',
      option: 'out',
      value: '%(buildroot)s/%(name)s',
      inherited: false,
      problem: '%(name)s is not defined',
    },
    { section: 's', option: 'name', value: 'x', inherited: false },
    { section: 's', option: 'out', value: '%(buildroot)s/x', inherited: true },
  ];
  expect(resolve('[DEFAULT]\nout: %(buildroot)s/%(name)s\n[s]\nname: x', 'ini')).toEqual({
    ok: true,
    options,
    diagnostics: [],
  });
  expect(resolve('[DEFAULT]\nout = "%(buildroot)s/%(name)s"\n[s]\nname = "x"', 'toml')).toEqual({
    ok: true,
    options,
    diagnostics: [],
  });
});

test('INI references nest ten deep, and no deeper', () => {
  const chain = (length: number) =>
    `[s]\n${Array.from({ length }, (_, n) => `a${n}: %(a${n + 1})s\n`).join('')}a${length}: end`;
  expect(resolve(chain(10), 'ini')).toHaveProperty('options.0', {
    section: 's',
    option: 'a0',
    value: 'end',
    inherited: false,
  });
  expect(resolve(chain(11), 'ini')).toHaveProperty(
    'options.0.problem',
    'its references nest more than 10 deep',
  );
});

test('bad text is a result that names its side', () => {
  expect(verify('x', '')).toMatchObject({ ok: false, diagnostics: [{ format: 'ini', line: 1 }] });
  expect(verify('', '[s]\nx = ')).toMatchObject({
    ok: false,
    diagnostics: [{ format: 'toml', code: 'toml-syntax', line: 2 }],
  });
  expect(resolve('[s]\nx = [1, "a"]', 'toml')).toMatchObject({
    ok: false,
    diagnostics: [{ code: 'toml-misread' }],
  });
});

test('a wrong argument is a TypeError', () => {
  expect(() => migrate(Buffer.from('') as never)).toThrow(TypeError);
  expect(() => migrate('', { dialect: 'php' as never })).toThrow(TypeError);
  expect(() => migrate('', null as never)).toThrow(new TypeError('options must be an object, or left out'));
  expect(() => verify('', null as never)).toThrow(/^toml must be a string/);
  expect(() => resolve('', 'yaml' as never)).toThrow(TypeError);
});
