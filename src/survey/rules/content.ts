import type { MentionRule, MentionContext } from '../rule';
import { isHash } from './bytes';
import { isCopy } from './copies';

const IN_PLACE_FLAG = /^(-[a-z]*i|--in-place|--set|--del)/;

const READER =
  /^([ef]?grep|rg|ag|sed|[gmn]?awk|cat|cut|head|tail|tr|sort|uniq|diff|cmp|perl|crudini|source|\.|envsubst|git (show|grep|config))$/;
const WRITER = /^(tee|touch|truncate|patch|curl|wget|rm|git rm)$/;
const WRITING_CALL =
  /(, ?|mode=)["'][wa]\+?[bt]?["'] ?[,)]|\b(write|appendFile|save|dump|create|output)(?!d)|put_contents|(Set|Add)-Content|Out-File/i;
const READING_CALL = /\b(open|read|load|parse|get-content)/i;

function writes({ command, head, tail, region }: MentionContext): boolean {
  if (!command) return region.kind === 'string' && WRITING_CALL.test(head + tail.slice(0, 40));
  const { name, args, word } = command;
  const isInPlace = args.some(({ text }) => IN_PLACE_FLAG.test(text));
  const isDestination = isCopy(name) && args.findLast(({ text }) => text[0] !== '-') === word;
  return (
    word.redirect.includes('>') ||
    WRITER.test(name) ||
    (READER.test(name) && isInPlace && !/grep/.test(name)) ||
    isDestination
  );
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
