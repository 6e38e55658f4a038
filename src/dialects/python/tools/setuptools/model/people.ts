// setup.cfg has one text of names and one of addresses. pyproject.toml has entries, from which setuptools makes those texts.

export interface Person {
  name?: string;
  email?: string;
}

const NEEDS_QUOTES = /[()<>@,:;.\\"[\]]/;
const PLAIN_ADDRESS = /^[\w!#$%&'*+/=?^`{|}~-]+(\.[\w!#$%&'*+/=?^`{|}~-]+)*@[\w-]+(\.[\w-]+)+$/;
const PLAIN_NAME = /^(?!.*=\?)[^\s\0-\x1f\x7f-\x9f]+( [^\s\0-\x1f\x7f-\x9f]+)*$/;

export function isAddress(text: string): boolean {
  return /^[^@]+@[^@]+$/.test(text) && /.\../s.test(text.slice(text.indexOf('@') + 1));
}

/** Whether one entry can have both, and give them back unchanged. */
export function canJoin({ name = '', email = '' }: Person): boolean {
  return PLAIN_NAME.test(name) && PLAIN_ADDRESS.test(email);
}

/** The person as the field `Author-email` has them. */
export function addressOf({ name, email = '' }: Person): string {
  if (name === undefined) return email;
  return `${NEEDS_QUOTES.test(name) ? `"${name.replace(/["\\]/g, '\\$&')}"` : name} <${email}>`;
}

/** The members of a text of addresses. A comma between quotes divides nothing. */
export function addressesIn(text: string): string[] {
  const addresses = [''];
  for (const [piece] of text.matchAll(/"(?:[^"\\]|\\.)*"|[^",]+|./gs))
    addresses.push(piece === ',' ? '' : (addresses.pop() as string) + piece);
  return addresses.map((it) => it.trim());
}

export function personOf(address: string): Person {
  const open = address.endsWith('>') ? address.lastIndexOf('<') : -1;
  const written = address.slice(0, Math.max(open, 0)).trim();
  if (written === '') return { email: address };
  const name = /^".*"$/.test(written) ? written.slice(1, -1).replace(/\\(.)/g, '$1') : written;
  return { name, email: address.slice(open + 1, -1) };
}

/** The two texts, in a form that is the same whether the names stand apart or with their addresses. */
export function plainPeople(names: string, addresses: string): [names: string, addresses: string] {
  const plain = (text: string): string =>
    text
      .split(',')
      .map((it) => it.trim())
      .join(', ');
  const people = addressesIn(addresses).map(personOf);
  const named = people.map(({ name }) => name).join(', ');
  return people.every(({ name }) => name) && (names === '' || names === named)
    ? [plain(named), people.map(({ email }) => email).join(', ')]
    : [plain(names), plain(addresses)];
}
