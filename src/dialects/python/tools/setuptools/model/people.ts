// Converts between setup.cfg's `author` and `author_email` strings and pyproject.toml's list of `{ name, email }`.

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

/** Whether setuptools would keep both the name and the address unchanged, if they shared one entry. */
export function canShareEntry({ name = '', email = '' }: Person): boolean {
  return PLAIN_NAME.test(name) && PLAIN_ADDRESS.test(email);
}

/** Formats a person as the `Author-email` field does: `Ann Lee <ann@example.org>`. */
export function formatAddress({ name, email = '' }: Person): string {
  if (name === undefined) return email;
  return `${NEEDS_QUOTES.test(name) ? `"${name.replace(/["\\]/g, '\\$&')}"` : name} <${email}>`;
}

/** Splits a list of addresses at the commas that are outside quotes. */
export function splitAddresses(text: string): string[] {
  const addresses = [''];
  for (const [piece] of text.matchAll(/"(?:[^"\\]|\\.)*"|[^",]+|./gs))
    addresses.push(piece === ',' ? '' : (addresses.pop() as string) + piece);
  return addresses.map((it) => it.trim());
}

export function parsePerson(address: string): Person {
  const open = address.endsWith('>') ? address.lastIndexOf('<') : -1;
  const written = address.slice(0, Math.max(open, 0)).trim();
  if (written === '') return { email: address };
  const name = /^".*"$/.test(written) ? written.slice(1, -1).replace(/\\(.)/g, '$1') : written;
  return { name, email: address.slice(open + 1, -1) };
}

/** Normalises names and addresses, so that `Ann` with `a@b.org` equals no name with `Ann <a@b.org>`. */
export function normalisePeople(names: string, addresses: string): [names: string, addresses: string] {
  const plain = (text: string): string =>
    text
      .split(',')
      .map((it) => it.trim())
      .join(', ');
  const people = splitAddresses(addresses).map(parsePerson);
  const named = people.map(({ name }) => name).join(', ');
  return people.every(({ name }) => name) && (names === '' || names === named)
    ? [plain(named), people.map(({ email }) => email).join(', ')]
    : [plain(names), plain(addresses)];
}
