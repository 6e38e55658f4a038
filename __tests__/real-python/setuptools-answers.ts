// Compares two answers of the real setuptools, up to the differences that docs/setuptools.md allows.
import { isDeepStrictEqual } from 'node:util';

function plainFields(given: Record<string, string[]>, hasExpression: boolean) {
  const fields = new Map(
    Object.entries(given).map(([name, values]) => [name, values.filter((it) => it && it !== 'UNKNOWN')]),
  );
  const take = (...names: string[]) =>
    names.flatMap((name) => {
      const values = fields.get(name) ?? [];
      fields.delete(name);
      return values;
    });
  take('Metadata-Version', 'Dynamic');
  const urls = [
    ...take('Home-page').map((url) => `Homepage, ${url}`),
    ...take('Download-URL').map((url) => `Download, ${url}`),
    ...take('Project-URL'),
  ].map((it) => it.replace(/^home.?page,/i, 'Homepage,').replace(/^download(.?url)?,/i, 'Download,'));
  fields.set('Project-URL', [...new Set(urls)]);
  for (const role of ['Author', 'Maintainer'])
    fields.set(
      role,
      take(role, `${role}-email`).flatMap((it) => it.match(/[^\s,<>"\\]+/g) ?? []),
    );
  for (const name of ['Keywords', 'Requires-Python'])
    fields.set(
      name,
      take(name).flatMap((it) => it.split(',').map((part) => part.trim())),
    );
  if (hasExpression) {
    const spell = (it: string) =>
      it.toLowerCase().replace(/\b(the|licen[cs]e|software|version)\b|[^a-z\d+]/g, '');
    fields.set('License', take('License', 'License-Expression').map(spell));
    fields.set(
      'Classifier',
      take('Classifier').filter((it) => !it.startsWith('License ::')),
    );
  }
  fields.set(
    'Content-Type',
    take('Description-Content-Type').filter((it) => it !== 'text/x-rst'),
  );
  return Object.fromEntries([...fields].map(([name, values]) => [name, values.filter(Boolean).sort()]));
}

function plainAnswer({ fields, buildRequires, requirements, ...rest }, hasExpression: boolean) {
  const others = buildRequires.filter((it) => !/^(setuptools|wheel)(?![\w-])/.test(it));
  return {
    ...plainFields(fields, hasExpression),
    ...rest,
    // Releases differ in the spaces that they print.
    requirements: JSON.stringify(requirements).replaceAll(' ', ''),
    buildRequires: [...new Set(others)].sort(),
  };
}

/**
 * Says how `after` differs from `before`. `meant` is what the newest release made of the INI: an old release that misread
 * the INI may come to agree with that.
 */
export function differenceOf(before, after, meant, ignored: string[]): string | undefined {
  if (after.error) return `fails with ${after.error}`;
  const hasExpression = 'License-Expression' in after.fields;
  const [old, now, newest] = [before, after, meant].map((it) => plainAnswer(it, hasExpression));
  const name = Object.keys({ ...old, ...now }).find(
    (it) =>
      !ignored.includes(it) &&
      ![old, newest].some((side) => isDeepStrictEqual(side[it] ?? [], now[it] ?? [])),
  );
  return name && `${name} was ${JSON.stringify(old[name])}, and is ${JSON.stringify(now[name])}`;
}
