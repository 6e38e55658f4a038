// The first release of tox that reads each thing which the rewriter can write.
import { allNodes, fieldOf, isList, type Node } from './nodes';

export interface Feature {
  version: string;
  /** Completes "the TOML needs that release for …". */
  name: string;
  /** The line of the INI that needs it. */
  line?: number;
}

export const BESIDE_SETUP_CFG: Feature = { version: '4.39', name: 'being found beside a setup.cfg' };
export const DOTTED_NAME: Feature = { version: '4.37', name: 'a name with a dot' };
export const BASE: Feature = { version: '4.39', name: 'base' };
export const CONDITION: Feature = { version: '4.42', name: 'a condition on factors' };
export const PRODUCT: Feature = { version: '4.43', name: 'a product' };
export const ENV_BASE: Feature = { version: '4.46', name: 'a name that only a condition has' };

/** A test of one node of a value, which also gets the key that the value is for. */
const FEATURES: (Feature & { isIn(node: Node, key: string): boolean })[] = [
  {
    version: '4.24.2',
    name: 'a set_env of several tables',
    isIn: (node, key) => key === 'set_env' && isList(node),
  },
  {
    version: '4.24.2',
    name: 'a file of variables',
    isIn: (node, key) => key === 'set_env' && fieldOf(node, 'file') !== undefined,
  },
  { version: '4.33', name: 'a marker', isIn: (node) => fieldOf(node, 'marker') !== undefined },
  {
    version: '4.37',
    name: 'install_command',
    isIn: (_, key) => /^(install|list_dependencies)_command$/.test(key),
  },
  { ...BASE, isIn: (_, key) => key === 'base' },
  {
    version: '4.39',
    name: 'a variable in set_env',
    isIn: (node, key) => key === 'set_env' && typeof node === 'string' && node.includes('{env:'),
  },
  {
    version: '4.40',
    name: 'an argument that a variable may leave out',
    isIn: (node) => fieldOf(node, 'condition') !== undefined && !/factor|env_name/.test(conditionOf(node)),
  },
  { version: '4.40', name: 'a glob', isIn: (node) => fieldOf(node, 'replace') === 'glob' },
  { ...CONDITION, isIn: (node, key) => /factor\./.test(conditionOf(node)) || key === 'default_base_python' },
  { ...PRODUCT, isIn: (node) => fieldOf(node, 'product') !== undefined },
  {
    version: '4.50',
    name: 'a condition on a factor with a dot',
    isIn: (node) => /\[|env_name/.test(conditionOf(node)),
  },
  {
    version: '4.56.1',
    name: 'an argument that may be empty',
    isIn: (node) =>
      fieldOf(node, 'extend') === true &&
      (fieldOf(node, 'replace') === 'env' || typeof fieldOf(node, 'then') === 'string'),
  },
];

function conditionOf(node: Node): string {
  return fieldOf(node, 'replace') === 'if' ? (fieldOf(node, 'condition') as string) : '';
}

export function featuresOf(key: string, value: Node | undefined, line: number): Feature[] {
  const nodes = allNodes(value);
  return FEATURES.filter((it) => nodes.some((node) => it.isIn(node, key))).map(({ version, name }) => ({
    version,
    name,
    line,
  }));
}
