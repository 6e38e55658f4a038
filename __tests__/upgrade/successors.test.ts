import { Targets } from '../../src/dialects/pants/target/targets';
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

test.each(successors.options)('$old is gone from a target that has $new, of type $type', (successor) => {
  const [[oldScope, oldName], [scope, name]] = [successor.old.split(' '), successor.new.split(' ')];
  const targets = catalogues.filter(
    (it) => it.find(scope, name) && !(it.hasScope(oldScope) && it.find(oldScope, oldName)),
  );
  expect(new Set(targets.map((it) => it.find(scope, name)?.kind.type))).toEqual(new Set([successor.type]));
  expect(successor.statedIn).toMatch(RELEASE);
});
