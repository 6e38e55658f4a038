import { invalid, unsupported, type PythonDict, type PythonSequence, type PythonValue } from './values';

/** `left + right`. It may reuse `left`, so that a long chain stays linear. */
export function add(left: PythonValue, right: PythonValue): PythonValue {
  if ((left.type === 'list' || left.type === 'tuple') && right.type === left.type) {
    for (const item of right.items) left.items.push(item);
    return left;
  }
  if ((left.type === 'str' || left.type === 'bytes') && right.type === left.type) {
    return { type: left.type, text: left.text + right.text };
  }
  return isNumeric(left) && isNumeric(right)
    ? unsupported('arithmetic')
    : invalid(`a ${right.type} cannot be added to a ${left.type}`);
}

/** The strings that `'sep'.join(argument)` joins. */
export function joinedParts(argument: PythonValue): string[] {
  if (argument.type !== 'list' && argument.type !== 'tuple') unsupported(`joining a ${argument.type}`);
  return argument.items.map((item) => (item.type === 'str' ? item.text : invalid('join takes only strings')));
}

/** A repeated key keeps its first place and its last value. */
export function makeDict(pairs: PythonDict['entries']): PythonDict {
  const byIdentity = new Map<string, [PythonValue, PythonValue]>();
  for (const pair of pairs) {
    const identity = identityOf(pair[0]);
    const first = byIdentity.get(identity);
    if (first) first[1] = pair[1];
    else byIdentity.set(identity, pair);
  }
  return { type: 'dict', entries: byIdentity.size === pairs.length ? pairs : [...byIdentity.values()] };
}

export function makeSet(items: PythonValue[]): PythonSequence {
  const { entries } = makeDict(items.map((item) => [item, item]));
  return { type: 'set', items: entries.map(([key]) => key) };
}

function isNumeric({ type }: PythonValue): boolean {
  return type === 'int' || type === 'float' || type === 'bool';
}

/** A text that is equal for keys that Python treats as the same key, such as `1`, `1.0` and `True`. */
function identityOf(key: PythonValue): string {
  switch (key.type) {
    case 'str':
    case 'bytes':
      return `${key.type}${key.text.length}:${key.text}`;
    case 'tuple':
      return `(${key.items.map(identityOf).join()})`;
    case 'bool':
      return key.text === 'True' ? '1' : '0';
    case 'float':
      return Number.isInteger(Number(key.text)) ? BigInt(Number(key.text)).toString() : key.text;
    case 'int':
    case 'NoneType':
      return key.text;
    default:
      return invalid(`a ${key.type} cannot be a key or a member of a set`);
  }
}
