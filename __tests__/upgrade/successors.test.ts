import { Targets } from '../../src/dialects/pants/target/targets';
import { convertValue } from '../../src/dialects/pants/upgrade/convert-value';
import defaults from '../../src/dialects/pants/upgrade/data/defaults.json';
import successors from '../../src/dialects/pants/upgrade/data/successors.json';

const catalogues = ['1.26.0', '1.27.0', '1.28.0', '1.29.0', '1.30.4'].map(
  (version) => new Targets(undefined, undefined).of(version).catalogues()[0],
);
const RELEASE = /^[01]\.\d+\.\d+/;

test.each(successors.sections)(
  '[$old] is gone from a target that has [$new]',
  ({ old, new: name, statedIn }) => {
    expect(catalogues.some((it) => it.hasScope(name) && !it.hasScope(old))).toBe(true);
    expect(statedIn).toMatch(RELEASE);
  },
);

test.each(successors.options)(
  '$old is gone from a target that has $new, and takes its values',
  (successor) => {
    const [[oldScope, oldName], [scope, name]] = [successor.old, successor.new].map((it) =>
      it.replace('*', 'compile.rsc').split(' '),
    );
    const isGoneFrom = (it) =>
      successor.old === successor.new || !(it.hasScope(oldScope) && it.find(oldScope, oldName));
    const target = catalogues.find((it) => it.hasScope(scope) && it.find(scope, name) && isGoneFrom(it));
    expect(target).toBeDefined();
    expect(successor.statedIn).toMatch(RELEASE);
    const values: string[] = Object.values(successor.values ?? {});
    expect(target.choicesOf(scope, name) ?? values).toEqual(expect.arrayContaining(values));
  },
);

test.each(defaults)('each old default of $option is a value that a target takes', ({ option, before }) => {
  const [scope, name] = option.split(' ');
  const [target] = catalogues;
  const values: string[] = Object.values(before);
  const unchanged = { old: option, new: option, statedIn: '' };
  expect(values.map((it) => convertValue(it, unchanged, target.find(scope, name).kind.type))).toEqual(values);
  expect(target.choicesOf(scope, name) ?? values).toEqual(expect.arrayContaining(values));
});
