// Spells the fields of [project] that are made from several keys, or whose form depends on their value.
import { INDENT, WIDEST_LINE } from '../../../../../toml/array-layout';
import { commentOut, escapeBasic, spellString } from '../../../../../toml/spell';
import { URL_LABELS } from '../model/compare';
import { splitAddresses, formatAddress, canShareEntry, type Person, parsePerson } from '../model/people';
import { contentTypeOf, USUAL_CONTENT_TYPE } from '../model/pyproject';
import type { Files, Pairs } from '../model/values';
import { inlineTable, shortArray } from './rows';

/** A name that matches this may be several people. It is kept apart from the address, so no pairing is guessed. */
const MAY_BE_SEVERAL = /[,<&]| and /;

export function peopleLines(field: string, name: string, addresses: string): string[] {
  const people = splitAddresses(addresses)
    .filter(Boolean)
    .map((address): Person => {
      const person = parsePerson(address);
      return canShareEntry(person) && formatAddress(person) === address ? person : { email: address };
    });
  const joined = { name, email: addresses };
  const all =
    canShareEntry(joined) && !MAY_BE_SEVERAL.test(name) ? [joined] : [...(name ? [{ name }] : []), ...people];
  const entries = all.map((person) => inlineTable(Object.entries(person)));
  const line = `${field} = [${entries.join(', ')}]`;
  return entries.length === 1 || line.length <= WIDEST_LINE
    ? [line]
    : [`${field} = [`, ...entries.map((it) => `${INDENT}${it},`), ']'];
}

/** Writes the `readme` field, for a readme that is either one file or literal text. */
export function readmeLines(value: string | Files, type = USUAL_CONTENT_TYPE): string[] {
  const typed = `content-type = ${spellString(type)}`;
  if (typeof value !== 'string') {
    const [file = ''] = value.file;
    return [
      `readme = ${contentTypeOf(file) === type ? spellString(file) : `{ file = ${spellString(file)}, ${typed} }`}`,
    ];
  }
  const text = value.includes('\n')
    ? `"""\n${value.split('\n').map(escapeBasic).join('\n')}"""`
    : spellString(value);
  return [`readme.${typed}`, `readme.text = ${text}`];
}

/** Only the first line of a description reaches the metadata. */
export function descriptionLines(text: string): string[] {
  const [first = '', ...rest] = text.trim().split('\n');
  const note =
    rest.length > 0
      ? ['# setuptools takes only the first line of a description. It went on:', ...rest.map(commentOut)]
      : [];
  return [`description = ${spellString(first)}`, ...note];
}

export function filesDirective({ file }: Files, type?: string): string {
  const files = file.length === 1 ? spellString(file[0] as string) : shortArray(file);
  return `{ file = ${files}${type === undefined ? '' : `, content-type = ${spellString(type)}`} }`;
}

/** Picks an unused label for `url` or `download_url`. Returns undefined if `project_urls` already has the link. */
export function labelFor(key: string, url: string, others: Pairs<string>): string | undefined {
  const { label = '', spellings = /$^/ } = URL_LABELS.get(key) ?? {};
  if (others.some(([name, it]) => spellings.test(name) && it === url)) return undefined;
  const choices = key === 'url' ? [label, 'Home-page', 'Home page'] : [label, 'Download-URL', 'Download URL'];
  return choices.find((it) => !others.some(([name]) => name === it));
}
