// A copy is safe to rename only where both ends are ours and the file keeps its name. Under another name, or in
// another system's folder, its reader would still expect the INI.
import { dirname, join, posix, resolve } from 'node:path';
import { statIfAny } from '../../files/read';
import { isWithin } from '../../files/terrain';
import { escapeRegExp } from '../../words';
import { isRooted, isSystemPath } from '../locate';
import type { Page } from '../page';
import type { Rule, Spot } from '../rule';

const ENDS_AS_FOLDER = /(^|\/)\.{0,2}$/;
const LEADING_VARIABLE = /^\$[{(]?(\w+)[})]?(?=\/|$)/;

export function isCopy(program: string): boolean {
  return /^(cp|mv|scp|rsync|install|COPY|ADD|docker cp|kubectl cp)$/.test(program);
}

function isCopiedUnderItsName({ command, name, page }: Spot): boolean {
  if (!command || !isCopy(command.name) || command.word.redirect) return false;
  const words = command.args.map(({ text }) => text.replace(/^\[|[,\]]$/g, ''));
  // The file then comes from another image, or the destination is not the last operand.
  if (words.some((word) => /^--(from|target-directory)\b/.test(word))) return false;
  const operands = words.filter((word, at) => /^[^-]/.test(word) && !/^-[mog]$/.test(words[at - 1] ?? ''));
  const [destination = ''] = operands.splice(
    words.includes('-t') ? operands.indexOf(words[words.indexOf('-t') + 1] ?? '') : -1,
    1,
  );
  const hasName = (path: string): boolean => posix.basename(path) === name;
  const source = operands.find(hasName);
  if (source === undefined || source.includes(':') || !isRooted(source.slice(0, -name.length), page))
    return false;
  if (!isOurDestination(destination, page)) return false;
  return hasName(destination) || operands.length > 1 || words.includes('-t') || isFolder(destination, page);
}

/** The image that a Dockerfile builds, the checkout, or a folder that the script makes for itself. */
function isOurDestination(path: string, page: Page): boolean {
  if (page.isDockerfile) return !isSystemPath(`${path}/`);
  if (path.includes(':')) return false;
  const variable = LEADING_VARIABLE.exec(path)?.[1];
  if (variable !== undefined && holdsScratchFolder(variable, page)) return true;
  if (path.startsWith('/tmp/')) return isMadeHere(path, page) || isMadeHere(posix.dirname(path), page);
  return (
    isRooted(path, page) &&
    (variable !== undefined || isWithin(resolve(dirname(page.file.path), path), page.top))
  );
}

function isFolder(path: string, page: Page): boolean {
  if (ENDS_AS_FOLDER.test(path) || isMadeHere(path, page)) return true;
  if (page.isDockerfile) return new RegExp(`^WORKDIR +${escapeRegExp(path)}/?\\s*$`, 'm').test(page.text);
  const [whole, variable = ''] = LEADING_VARIABLE.exec(path) ?? [];
  if (whole === path) return holdsScratchFolder(variable, page);
  // A script runs in its own folder or at the top of the checkout.
  const entries = [dirname(page.file.path), page.top].flatMap(
    (folder) => statIfAny(join(folder, path)) ?? [],
  );
  return entries.length > 0 && entries.every((entry) => entry.isDirectory());
}

function isMadeHere(path: string, page: Page): boolean {
  const folder = escapeRegExp(path.replace(/\/$/, ''));
  return new RegExp(`\\bmkdir [^\\n;&|]*?(?<=[\\s"'])${folder}(?![^\\s"'/;&])`).test(page.text);
}

function holdsScratchFolder(variable: string, page: Page): boolean {
  const values = [...page.text.matchAll(new RegExp(`\\b${variable}=(.*)`, 'g'))];
  return (
    values.length > 0 &&
    values.every(([, value = '']) => /^"?(\$\(|`)mktemp [^)`]*(?<= )-(\w*d|-directory)/.test(value))
  );
}

/** `host:container`, in `docker run -v` or a compose file. */
function isMountedUnderItsName({ head, tail, name, page }: Spot): boolean {
  const mount = /[^\s"']*$/.exec(head)?.[0] + name + /^[^\s"']*/.exec(tail)?.[0];
  const [from = '', to = '', mode = 'ro'] = mount.replace(/^--volume=/, '').split(':');
  const hasName = (path: string): boolean => path === name || path.endsWith(`/${name}`);
  const isOurs = isRooted(from.slice(0, -name.length), page) && to.startsWith('/') && !isSystemPath(to);
  return hasName(from) && hasName(to) && isOurs && /^[a-z,]+$/i.test(mode);
}

export const copied: Rule = {
  rule: 'copied',
  class: 'rename',
  reason: 'the file is copied under its own name',
  applies: (spot) => isCopiedUnderItsName(spot) || isMountedUnderItsName(spot),
};
