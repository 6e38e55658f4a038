import { join } from 'node:path';
import { askPants } from './ask';

interface Scope {
  options: Record<string, { type: string; isHandedDown: boolean; isPassive: boolean }>;
  successor: string | null;
}

export function cataloguePath(version: string): string {
  const release = version.split('.', 2).join('.');
  return join(__dirname, '../../src/dialects/pants/target/catalogue', `${release}.txt`);
}

/** The text of a release's catalogue, in the form that `target/catalogue.ts` reads. */
export async function catalogueOf(version: string): Promise<string> {
  const [scopes = {}] = await askPants<Record<string, Scope>>(version, 'catalogue', [null]);
  const names = Object.keys(scopes).sort();
  const lines = new Map<string, string[]>();
  for (const [name, { options, successor }] of names.map((it) => [it, scopes[it] as Scope] as const)) {
    const words = Object.entries(options)
      .map(
        ([option, { type, isHandedDown, isPassive }]) =>
          `${option}:${isHandedDown ? type.toUpperCase() : type}${isPassive ? '!' : ''}`,
      )
      .sort();
    if (successor) words.push(`>${successor}`);
    const [top = ''] = name.split('.');
    if (words.length > 0 || top === name) lines.set(name, words);
    else if (!names.some((other) => other.startsWith(`${name}.`)))
      lines.get(top)?.push(name.slice(top.length));
  }
  return [...lines].map(([name, words]) => `${[name, ...words].join(' ')}\n`).join('');
}
