import type { MentionRule, MentionContext } from '../rule';

const COMPRESSOR = /^(gzip|bzip2|xz|zstd)$/;

const DIFF_WITHOUT_CONTENT = /^--(quiet|name-only|stat|exit-code)$/;

const HASH_FUNCTION_BEFORE = /\b(checksum ["']|hashFiles\([^)]*["'])[^"'\s]*$/;

const HASH_PROGRAM = /^((sha\d*|md5|b2|ck)sum|md5|git hash-object)$/;

const NAMES_ONLY =
  /^(ls|stat|du|chmod|chown|chgrp|inotifywait|fswatch|git (add|ls-files|ls-tree|log|status|rev-list|update-index))$/;
/** The first argument with which each program adds files to an archive. Any other may take them out of one. */
const ADDS_TO_ARCHIVE = new Map([
  ['tar', /^(-?[a-z]*[cru][a-z]*|--create|--append)$/],
  ['jar', /^(-?[a-z]*[cu][a-z]*|--create)$/],
  ['zip', /^(?!-[a-z]*d|--delete)/],
  ['7z', /^[au]$/],
  ['git archive', /^/],
]);
/**
 * A digest that is written out, which a hash is probably compared with. After `@` or `:` it only pins an action
 * or an image.
 */
const DIGEST = /(?<![@:\w])[\da-f]{32,}\b/;
const PLAIN_FILTER = /^(cut|awk|head|tr|sort|sed|tee|wc|base64)$/;

export function isHash(program: string): boolean {
  return HASH_PROGRAM.test(program);
}

function isHashed({ command, head, source, offset }: MentionContext): boolean {
  if (HASH_FUNCTION_BEFORE.test(head)) return true;
  if (!command || command.word.redirect.includes('>')) return false;
  const [program = '', ...rest] =
    command.name === 'cat' ? command.pipeline : [command.name, ...command.pipeline];
  const checks =
    command.args.some(({ text }) => text === '-c' || text === '--check') ||
    DIGEST.test(source.around(offset));
  return isHash(program) && !checks && rest.every((it) => isHash(it) || PLAIN_FILTER.test(it));
}

function isOnlyNamed({ command }: MentionContext): boolean {
  if (!command || command.word.redirect) return false;
  const { name, args, word, pipeline, isCaptured } = command;
  const flags = args.map(({ text }) => text);
  if (/^(test|\[\[?)$/.test(name)) return /^-[efrsw]$/.test(flags[args.indexOf(word) - 1] ?? '');
  if (name === 'git diff') return flags.some((flag) => DIFF_WITHOUT_CONTENT.test(flag));
  const adds = ADDS_TO_ARCHIVE.get(name);
  if (adds) return adds.test(flags[0] ?? '') && pipeline.every((it) => isHash(it) || COMPRESSOR.test(it));
  // If the output of `ls` goes to another program, that program may read the file.
  const ends = (program: string): boolean => program === 'entr' || program === 'wc' || isHash(program);
  const handsOn = pipeline.length > 0 ? !ends(pipeline[0] ?? '') : isCaptured && name !== 'stat';
  return NAMES_ONLY.test(name) && !(handsOn && /ls|stat/.test(name));
}

export const bytesRules: MentionRule[] = [
  { rule: 'hashed', class: 'rename', reason: 'the file is hashed', applies: isHashed },
  {
    rule: 'named',
    class: 'rename',
    reason: 'a command takes only its name or its bytes',
    applies: isOnlyNamed,
  },
];
