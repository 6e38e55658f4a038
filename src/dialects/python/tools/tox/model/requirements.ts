// Keys such as `deps` hold the lines of a requirements file, which tox does not split as it splits other text.
import { NotModelled } from './failures';
import { keyOf } from './keys';

export function holdsRequirements(name: string): boolean {
  return keyOf('env', name)?.kind === 'requirements';
}

/** Splits a line of `deps` into arguments: `a >= 1` stays one argument, and `-r dev.txt` becomes two. */
export function requirementWords(line: string): string[] {
  const text = line.trim();
  const [, option, path] = /^(-[rc](?!=)|-e )\s*([^\s'"\\]+)$/.exec(text) ?? [];
  if (option && path) return [option.trim(), path];
  if (/(^|\s)[-#]|\\/.test(text))
    throw new NotModelled("pip's options in a requirement that a command refers to");
  return text === '' ? [] : [text];
}
