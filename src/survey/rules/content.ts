import type { MentionRule, MentionContext } from '../rule';
import { dependsAfterArrow } from './lists';
import { isHash } from './bytes';
import { isCopy } from './copies';

const IN_PLACE_FLAG = /^(-[a-z]*i|--in-place|--set|--del)/;

const READER =
  /^([ef]?grep|rg|ag|sed|[gmn]?awk|cat|cut|head|tail|tr|sort|uniq|diff|cmp|perl|crudini|source|\.|envsubst|git (show|grep|config))$/;
const WRITER = /^(tee|touch|truncate|patch|rm|git rm)$/;
const WRITING_CALL =
  /(, ?|mode=)["'][wa]\+?[bt]?["'] ?[,)]|\b(write|appendFile|save|dump|create|output)(?!d)|put_contents|(Set|Add)-Content|Out-File/i;
const READING_CALL = /\b(open|read|load|parse|get-content)/i;

const EDITS_IN_PLACE = /^(sed|perl|crudini|gawk)$/;
const DOWNLOADS = /^(curl|wget)$/;
const OUTPUT_FLAG = /^(-\w*[oO]|--output(-document)?|--remote-name)(=|$)/;
/** The call that a string is an argument of, past any calls that only build a path. */
const ENCLOSING_CALL = /(\w+)\((?:[^()]|\([^()]*\))*$/;
const PATH_CALL = /\b(?:join|resolve|Path|str|abspath)\(/g;
const READS_AFTER = /^["']\)*\.(read|open\(\))/;

/** A call such as `out.write(open("pants.ini").read())` writes some other file. */
function writesInProgram({ head, tail }: MentionContext): boolean {
  const after = tail.slice(0, 40);
  if (!WRITING_CALL.test(head + after) || READS_AFTER.test(after)) return false;
  const call = ENCLOSING_CALL.exec(head.slice(-200).replace(PATH_CALL, ''))?.[1] ?? '';
  return !READING_CALL.test(call) || WRITING_CALL.test(after);
}

function writes(context: MentionContext): boolean {
  const { command, region } = context;
  if (dependsAfterArrow(context)) return false;
  if (!command) return region.kind === 'string' && writesInProgram(context);
  const { name, args, word } = command;
  if (word.redirect !== '') return word.redirect.includes('>');
  const hasFlag = (flag: RegExp): boolean => args.some(({ text }) => flag.test(text));
  if (DOWNLOADS.test(name)) return !word.text.includes('@') && (name === 'wget' || hasFlag(OUTPUT_FLAG));
  const isDestination = isCopy(name) && args.findLast(({ text }) => text[0] !== '-') === word;
  return WRITER.test(name) || (EDITS_IN_PLACE.test(name) && hasFlag(IN_PLACE_FLAG)) || isDestination;
}

export function reads({ command, head, region }: MentionContext): boolean {
  if (!command) return region.kind === 'string' && READING_CALL.test(head);
  return READER.test(command.name) || (command.word.redirect === '<' && !isHash(command.name));
}

export const WRITES_CONTENT = 'writes-content';

export const contentRules: MentionRule[] = [
  {
    rule: WRITES_CONTENT,
    class: 'obstacle',
    reason: 'it writes a file of this name',
    remedy: 'Make it write TOML, under the name of the TOML.',
    applies: writes,
  },
  {
    rule: 'reads-content',
    class: 'obstacle',
    reason: "it reads the INI's content",
    remedy: 'Make it read the TOML, where "=" follows each name and strings have quotes.',
    applies: reads,
  },
];
