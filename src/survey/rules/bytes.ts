import { dirname, join, posix } from 'node:path';
import { statIfAny } from '../../files/read';
import { escapeRegExp } from '../../words';
import { isRooted } from '../locate';
import type { Rule, Spot } from '../rule';

const NAMES_ONLY =
  /^(ls|stat|du|chmod|chown|chgrp|inotifywait|fswatch|git (add|ls-files|ls-tree|log|status|rev-list|update-index))$/;
const ARCHIVER = /^(tar|zip|jar|7z|git archive)$/;
/** One that is spelled out is compared with. After an `@` or a `:` it pins an action or an image. */
const DIGEST = /(?<![@:\w])[\da-f]{32,}\b/;
const PLAIN_FILTER = /^(cut|awk|head|tr|sort|sed|tee|wc|base64)$/;

export function isCopy(program: string): boolean {
  return /^(cp|mv|scp|rsync|install|COPY|ADD|docker cp|kubectl cp)$/.test(program);
}

export function isHash(program: string): boolean {
  return /^((sha\d*|md5|b2|ck)sum|md5|git hash-object)$/.test(program);
}

/** A copy is safe where the file keeps its name: under another, its reader would still expect INI. */
function isCopiedUnderItsName(spot: Spot): boolean {
  const { command, name, folders } = spot;
  if (!command || !isCopy(command.name) || command.word.redirect) return false;
  const operands = command.args
    .map(({ text }) => text.replace(/^\[|[,\]]$/g, ''))
    .filter((text) => /^[^-]/.test(text));
  const destination = operands.pop() ?? '';
  const hasName = (path: string): boolean => posix.basename(path.replace(/^.*:/, '')) === name;
  const source = operands.find(hasName);
  // From another place, the copy brings in some other file of this name.
  if (source === undefined || !isRooted(source.slice(0, -name.length))) return false;
  if (hasName(destination)) return true;
  const intoFolder = operands.length > 1 || command.args.some(({ text }) => text === '-t');
  return isRooted(folders) && (intoFolder || isFolder(destination, spot));
}

function isFolder(path: string, { page }: Spot): boolean {
  if (/(^|\/)\.{0,2}$|:$/.test(path)) return true;
  if (statIfAny(join(dirname(page.file.path), path))?.isDirectory()) return true;
  const last = posix.basename(path);
  const variable = /^\$\W?(\w+)\W?$/.exec(last)?.[1];
  if (variable === undefined)
    return !/\.|rc$|conf(ig)?$/.test(last) || page.text.includes(`mkdir -p ${path}`);
  const value = new RegExp(`\\b${escapeRegExp(variable)}=(.*)`).exec(page.text)?.[1] ?? '';
  return !/file|conf|ini|rc$/i.test(variable) && !/\.\w+"?$|mktemp(?!.* -\w*d)/.test(value);
}

function isHashed({ command, head, page, offset }: Spot): boolean {
  if (/\b(checksum ["']|hashFiles\([^)]*["'])[^"'\s]*$/.test(head)) return true;
  if (!command || command.word.redirect.includes('>')) return false;
  const [program = '', ...rest] =
    command.name === 'cat' ? command.pipeline : [command.name, ...command.pipeline];
  const checks =
    command.args.some(({ text }) => text === '-c' || text === '--check') || DIGEST.test(page.around(offset));
  return isHash(program) && !checks && rest.every((it) => isHash(it) || PLAIN_FILTER.test(it));
}

function isOnlyNamed({ command }: Spot): boolean {
  if (!command || command.word.redirect) return false;
  const { name, args, word, pipeline, isCaptured } = command;
  const flags = args.map(({ text }) => text);
  if (/^(test|\[\[?)$/.test(name)) return /^-[efrsw]$/.test(flags[args.indexOf(word) - 1] ?? '');
  if (name === 'git diff') return flags.some((flag) => /^--(quiet|name-only|stat|exit-code)$/.test(flag));
  if (ARCHIVER.test(name)) return !/^(-?[a-z]*x[a-z]*|--extract)$/.test(flags[0] ?? '');
  // What gets the name from it may go on to read the file.
  const ends = (program: string): boolean => program === 'entr' || program === 'wc' || isHash(program);
  const handsOn = pipeline.length > 0 ? !ends(pipeline[0] ?? '') : isCaptured && name !== 'stat';
  return NAMES_ONLY.test(name) && !(handsOn && /ls|stat/.test(name));
}

/** `host:container`, in `docker run -v` or a compose file. */
function isMountedUnderItsName({ head, tail, name }: Spot): boolean {
  const mount = /[^\s"']*$/.exec(head)?.[0] + name + /^[^\s"']*/.exec(tail)?.[0];
  const [from = '', to = '', mode = 'ro'] = mount.replace(/^--volume=/, '').split(':');
  const hasName = (path: string): boolean => path === name || path.endsWith(`/${name}`);
  return hasName(from) && to.startsWith('/') && hasName(to) && /^[a-z,]+$/i.test(mode);
}

export const COPIED = 'copied';

export const bytesRules: Rule[] = [
  {
    rule: COPIED,
    class: 'rename',
    reason: 'the file is copied under its own name',
    applies: (spot) => isCopiedUnderItsName(spot) || isMountedUnderItsName(spot),
  },
  { rule: 'hashed', class: 'rename', reason: 'the file is hashed', applies: isHashed },
  {
    rule: 'named',
    class: 'rename',
    reason: 'a command takes only its name or its bytes',
    applies: isOnlyNamed,
  },
];
