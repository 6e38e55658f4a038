// The rules for an INI whose sections go into a file other than pyproject.toml, or into several files, as tox.ini's do.
import { basename, dirname } from 'node:path';
import type { Mention } from '../../../../survey/mention';
import { copied } from '../../../../survey/rules/copies';
import { PYPROJECT } from '../../file-names';
import { newNameAt } from '../files-in-commands';
import { flagBefore } from '../flags';
import type { MoveFacts } from '../move-facts';
import type { FactsOf, MoveContext, MoveRule } from './context';

function isSplit({ destinations, isDeleted }: MoveFacts): boolean {
  return isDeleted && new Set(destinations.values()).size > 1;
}

/** Whether every INI that a mention may mean is deleted, and replaced by a TOML other than pyproject.toml. */
export function hasOwnOutput({ moves }: MoveContext): boolean {
  return moves.length > 0 && moves.every(({ output, isDeleted }) => isDeleted && output !== PYPROJECT);
}

/** Whether a command that moves into the TOML has got the file's new name already. */
export function isRenamedInCommand({ isInCommand, own, mention }: MoveContext): boolean {
  const { source, offset, name, inis } = mention;
  const isBeside = inis.every((ini) => dirname(ini) === dirname(source.file.path));
  return (
    isInCommand &&
    isBeside &&
    own?.findDestination !== undefined &&
    newNameAt(source.text, offset, name, own.findDestination) !== undefined
  );
}

export const destinationRules: MoveRule[] = [
  {
    rule: 'in-a-value',
    class: 'leave',
    reason: 'it is in a command that moves, where --update-references --delete-ini renames it',
    applies: ({ isInCommand, own, flag, moves }) =>
      isInCommand &&
      !own?.findDestination &&
      flag !== undefined &&
      (flag.isForOtherProgram || moves.every(({ destinations }) => destinations.has(flag.program ?? ''))),
  },
  {
    rule: 'in-a-command',
    class: 'obstacle',
    reason: 'a setting that moves names this file, which is to be deleted',
    remedy: 'Take the name out, or put the file that holds those settings in its place.',
    applies: ({ isInCommand, allStay, mention }) => isInCommand && !allStay && !mention.isPattern,
  },
  {
    rule: 'handed-to-tool',
    class: 'rename',
    reason: 'the file is handed to its tool',
    applies: ({ flag, moves, mention, isOnMovedLine }) =>
      !mention.isPattern &&
      !isOnMovedLine &&
      moves.some(isSplit) &&
      moves.every(
        ({ destinations }) =>
          destinations.get(flag?.program ?? '') === moves[0]?.destinations.get(flag?.program ?? ''),
      ) &&
      !/^$|\.toml$/.test(moves[0]?.destinations.get(flag?.program ?? '') ?? ''),
  },
  {
    rule: 'split-file',
    class: 'obstacle',
    reason: 'the sections of this file go into several files, and the line may need more than one of them',
    remedy: 'Name the files that it needs. A --dry-run shows where each section goes.',
    applies: ({ flag, moves, mention, isProse, line }) => {
      const otherSections = moves
        .filter(isSplit)
        .flatMap(({ destinations, output }) =>
          [...destinations].flatMap(([program, file]) => (file === output ? [] : program)),
        );
      const mayBeForOther = flag !== undefined || otherSections.some((it) => line.toLowerCase().includes(it));
      return (
        otherSections.length > 0 &&
        !isProse &&
        !mention.isPattern &&
        !flag?.tool &&
        (mayBeForOther || copied.applies(mention))
      );
    },
  },
];

/** Gives each mention the name of the file that its program reads from now on. */
export function withNewNames(mentions: Mention[], factsOf: FactsOf): Mention[] {
  return mentions.map((mention) => {
    const { file, offset, name, inis, reason, remedy } = mention;
    const moves = inis.flatMap((ini) => factsOf(ini) ?? []);
    if (moves.every(({ output }) => output === PYPROJECT)) return mention;
    const program = flagBefore(file.text, offset, name)?.program ?? '';
    const [newName = '', other] = new Set(
      moves.map(({ destinations, output }) => destinations.get(program) ?? output),
    );
    if (other !== undefined && mention.class === 'rename') {
      const cause = `it may mean one ${basename(inis[0] ?? '')} that becomes ${newName}, and another that becomes ${other}`;
      return {
        ...mention,
        rule: 'ambiguous',
        class: mention.isProse ? 'review' : 'obstacle',
        reason: cause,
        remedy: 'Rename it by hand.',
      };
    }
    if (mention.class === 'rename' && moves.some(({ waiting }) => waiting.includes(program))) {
      const cause = `the settings of ${program} stay in the INI until --delete-ini, which renames this too`;
      return { ...mention, newName, rule: 'file-stays', class: 'leave', reason: cause };
    }
    // The rules are worded for the usual output.
    return {
      ...mention,
      newName,
      reason: reason.replaceAll(PYPROJECT, newName),
      remedy: remedy?.replaceAll(PYPROJECT, newName),
    };
  });
}
