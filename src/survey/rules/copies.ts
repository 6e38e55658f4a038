// A copy is safe to rename only where both ends are ours and the file keeps its name. Under another name, or in
// another system's folder, its reader would still expect the INI.
import { dirname, join, posix, resolve } from 'node:path';
import { isWithin } from '../../files/paths';
import { statIfAny } from '../../files/read';
import { escapeRegExp } from '../../words';
import { isRooted, isSystemPath } from '../locate';
import type { MentionContext, MentionRule } from '../rule';
import type { SourceFile } from '../source-file';

const MAKES_SCRATCH_FOLDER = /^"?(\$\(|`)mktemp [^)`]*(?<= )-(\w*d|-directory)/;

const COPY_PROGRAM = /^(cp|mv|scp|rsync|install|COPY|ADD|docker cp|kubectl cp)$/;

const ENDS_AS_FOLDER = /(^|\/)\.{0,2}$/;
const LEADING_VARIABLE = /^\$[{(]?(\w+)[})]?(?=\/|$)/;

export function isCopy(program: string): boolean {
  return COPY_PROGRAM.test(program);
}

/** The operands of a command that copies files. */
function copyOf({
  command,
}: MentionContext): { operands: string[]; destination: string; hasFolderFlag: boolean } | undefined {
  if (!command || !isCopy(command.name) || command.word.redirect) return undefined;
  const words = command.args.map(({ text }) => text.replace(/^\[|[,\]]$/g, ''));
  // The file then comes from another image, or the destination is not the last operand.
  if (words.some((word) => /^--(from|target-directory)\b/.test(word))) return undefined;
  const operands = words.filter((word, at) => /^[^-]/.test(word) && !/^-[mog]$/.test(words[at - 1] ?? ''));
  const [destination = ''] = operands.splice(
    words.includes('-t') ? operands.indexOf(words[words.indexOf('-t') + 1] ?? '') : -1,
    1,
  );
  return { operands, destination, hasFolderFlag: words.includes('-t') };
}

/** Where a copy or a mount puts the file, as the line spells it. */
export function destinationOf(context: MentionContext): string {
  return copyOf(context)?.destination ?? /^:([^\s"':]*)/.exec(context.tail)?.[1] ?? '';
}

function isCopiedUnderItsName(context: MentionContext): boolean {
  const { name, source } = context;
  const { operands = [], destination = '', hasFolderFlag = false } = copyOf(context) ?? {};
  const hasName = (path: string): boolean => posix.basename(path) === name;
  const from = operands.find(hasName);
  if (from === undefined || from.includes(':') || !isRooted(from.slice(0, -name.length), source))
    return false;
  if (!isOurDestination(destination, source)) return false;
  return hasName(destination) || operands.length > 1 || hasFolderFlag || isFolder(destination, source);
}

/** The image that a Dockerfile builds, the checkout, or a folder that the script makes for itself. */
function isOurDestination(path: string, source: SourceFile): boolean {
  if (source.isDockerfile) return !isSystemPath(`${path}/`);
  if (path.includes(':')) return false;
  const variable = LEADING_VARIABLE.exec(path)?.[1];
  if (variable !== undefined && holdsScratchFolder(variable, source)) return true;
  if (path.startsWith('/tmp/')) return isMadeHere(path, source) || isMadeHere(posix.dirname(path), source);
  return (
    isRooted(path, source) &&
    (variable !== undefined || isWithin(resolve(dirname(source.file.path), path), source.top))
  );
}

function isFolder(path: string, source: SourceFile): boolean {
  if (ENDS_AS_FOLDER.test(path) || isMadeHere(path, source)) return true;
  if (source.isDockerfile) return new RegExp(`^WORKDIR +${escapeRegExp(path)}/?\\s*$`, 'm').test(source.text);
  const [whole, variable = ''] = LEADING_VARIABLE.exec(path) ?? [];
  if (whole === path) return holdsScratchFolder(variable, source);
  // A script runs in its own folder or at the top of the checkout.
  const entries = [dirname(source.file.path), source.top].flatMap(
    (folder) => statIfAny(join(folder, path)) ?? [],
  );
  return entries.length > 0 && entries.every((entry) => entry.isDirectory());
}

function isMadeHere(path: string, source: SourceFile): boolean {
  const folder = escapeRegExp(path.replace(/\/$/, ''));
  return new RegExp(`\\bmkdir [^\\n;&|]*?(?<=[\\s"'])${folder}(?![^\\s"'/;&])`).test(source.text);
}

function holdsScratchFolder(variable: string, source: SourceFile): boolean {
  const values = [...source.text.matchAll(new RegExp(`\\b${variable}=(.*)`, 'g'))];
  return values.length > 0 && values.every(([, value = '']) => MAKES_SCRATCH_FOLDER.test(value));
}

/** `host:container`, in `docker run -v` or a compose file. */
function isMountedUnderItsName({ head, tail, name, source }: MentionContext): boolean {
  const mount = /[^\s"']*$/.exec(head)?.[0] + name + /^[^\s"']*/.exec(tail)?.[0];
  const [from = '', to = '', mode = 'ro'] = mount.replace(/^--volume=/, '').split(':');
  const hasName = (path: string): boolean => path === name || path.endsWith(`/${name}`);
  const isOurs = isRooted(from.slice(0, -name.length), source) && to.startsWith('/') && !isSystemPath(to);
  return hasName(from) && hasName(to) && isOurs && /^[a-z,]+$/i.test(mode);
}

export const copied: MentionRule = {
  rule: 'copied',
  class: 'rename',
  reason: 'the file is copied under its own name',
  applies: (context) => isCopiedUnderItsName(context) || isMountedUnderItsName(context),
};
