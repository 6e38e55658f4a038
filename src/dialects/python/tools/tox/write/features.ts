// Lists the TOML features that the writer can use, each with the first release of tox that reads it.
import { isProcessorFactor } from '../model/factors';
import { keyOf } from '../model/keys';
import { FIRST_WITH_TOML } from '../releases';
import { allNodes, fieldOf, isList, type Node } from './nodes';
import { INSTALLER_PLACEHOLDER } from './templates';

export interface Feature {
  version: string;
  /** Completes "an older release cannot read …". */
  name: string;
  /** The line of the INI that needs the feature. */
  line?: number;
}

export const BESIDE_SETUP_CFG: Feature = { version: '4.39', name: 'a tox.toml beside a setup.cfg' };
export const DOTTED_NAME: Feature = { version: '4.37', name: 'a name with a dot' };
export const BASE: Feature = { version: '4.39', name: 'the key base, by which environments share settings' };
export const ENV_BASE: Feature = { version: '4.46', name: 'a name that only a condition has' };

/** Whether one node of a value needs a feature. `key` is the key that the value is for, and `ini` the whole INI. */
type Test = (node: Node, key: string, ini: string) => boolean;

const inText =
  (pattern: RegExp): Test =>
  (node) =>
    typeof node === 'string' && pattern.test(node);
const inSetEnv =
  (test: Test): Test =>
  (node, key, ini) =>
    key === 'set_env' && test(node, key, ini);
const hasField =
  (name: string): Test =>
  (node) =>
    fieldOf(node, name) !== undefined;
const refersToEnv =
  (kinds: RegExp): Test =>
  (node) =>
    fieldOf(node, 'env') !== undefined &&
    kinds.test(keyOf('env', fieldOf(node, 'key') as string)?.kind ?? '');
const countVariableFiles = (node: Node): number => allNodes(node).filter((it) => fieldOf(it, 'file')).length;

/** `{env:X}` expands the value of X a second time, and an old tox then takes its escaped braces for a substitution. */
const hasReusedBraces: Test = (node, _, ini) =>
  typeof node === 'object' &&
  node.members.some(
    ({ key, value }) => typeof value === 'string' && /\\[{[]/.test(value) && ini.includes(`{env:${key}`),
  );

const FEATURES: [version: string, name: string, isIn: Test][] = [
  ['4.24.2', 'a set_env of several tables', inSetEnv(isList)],
  ['4.24.2', 'a file of variables', inSetEnv(hasField('file'))],
  ['4.26', '{py_free_threaded}', inText(/\{py_free_threaded\}/)],
  ['4.33', 'a marker', hasField('marker')],
  ['4.37', 'install_command', (_, key) => /^(install|list_dependencies)_command$/.test(key)],
  ['4.37', 'a placeholder of the installer', inText(INSTALLER_PLACEHOLDER)],
  [BASE.version, BASE.name, (_, key) => key === 'base'],
  ['4.39', 'a variable in set_env', inSetEnv(inText(/\{env:/))],
  [
    '4.39',
    'a file of variables among other tables',
    inSetEnv((node) => isList(node) && countVariableFiles(node) > 0),
  ],
  [
    '4.40',
    'an argument that a variable may leave out',
    (node) => /^(?!.*(factor|env_name))./.test(conditionOf(node)),
  ],
  [
    '4.40',
    'a glob',
    (node, ...rest) => fieldOf(node, 'replace') === 'glob' || inText(/\{glob:/)(node, ...rest),
  ],
  [
    '4.42',
    'a condition on factors',
    (node, key) => /factor\./.test(conditionOf(node)) || key === 'default_base_python',
  ],
  ['4.42', '{env_site_packages_dir_plat}', inText(/\{env_site_packages_dir_plat\}/)],
  ['4.43', 'a product', hasField('product')],
  ['4.46', 'a condition on the processor', (node) => conditionOf(node).split(/\W+/).some(isProcessorFactor)],
  ['4.48.1', "a reference to another environment's command", refersToEnv(/^command$/)],
  ['4.50', 'a condition on a factor with a dot', (node) => /\[|env_name/.test(conditionOf(node))],
  [
    '4.56.1',
    'an argument that may be empty',
    (node) => fieldOf(node, 'extend') === true && typeof fieldOf(node, 'then') === 'string',
  ],
  // tox 4.56.1 mistakes a second use of the same variable for a circular reference.
  ['4.56.2', 'a variable that may be empty', (node) => fieldOf(node, 'replace') === 'env'],
  ['4.57', '{py_debug}', inText(/\{py_debug\}/)],
  ['4.60', '{home} or {tox_root_name}', inText(/\{(home|tox_root_name)\}/)],
  [
    '4.61.5',
    'a set_env that may have no table',
    inSetEnv(
      (node) =>
        isList(node) &&
        node.members.every(({ value }) => !value || (fieldOf(value, 'extend') && conditionOf(value))),
    ),
  ],
  ['4.64.3', 'several files of variables', inSetEnv((node) => countVariableFiles(node) > 1)],
  ['4.64.8', "a reference to another environment's requirements", refersToEnv(/^requirements$/)],
  ['4.67.1', "a reference to another environment's commands", refersToEnv(/^commands$/)],
  ['4.67.3', "a reference to another environment's path", refersToEnv(/^path$/)],
  [
    '4.67.3',
    'a substitution in a glob',
    (node) =>
      fieldOf(node, 'replace') === 'glob' &&
      allNodes(node).some((it) => typeof it === 'string' && it.includes('{')),
  ],
  ['4.67.5', 'braces in a default', inText(/(?<!\\)\{(env|posargs|tty):[^}]*\\[{[]/)],
  ['4.67.5', 'braces in a variable that is used elsewhere', inSetEnv(hasReusedBraces)],
];

/** Every release that the writer may put in `requires` as the minimum. */
export const RELEASES_WITH_FEATURES = [FIRST_WITH_TOML, ...FEATURES.map(([version]) => version)];

function conditionOf(node: Node): string {
  return fieldOf(node, 'replace') === 'if' ? (fieldOf(node, 'condition') as string) : '';
}

export function featuresOf(key: string, value: Node | undefined, line: number, ini: string): Feature[] {
  const nodes = allNodes(value);
  return FEATURES.flatMap(([version, name, isIn]) =>
    nodes.some((node) => isIn(node, key, ini)) ? { version, name, line } : [],
  );
}
