import type { MentionContext, MentionRule } from '../../../../survey/rule';
import { flagBefore, type HandingFlag } from '../flags';
import type { MoveFacts } from '../move-facts';

/** Looks up the facts of an INI by its path. They are absent if the run does not migrate that file. */
export type FactsOf = (path: string) => MoveFacts | undefined;

/** A mention, with what the run does to the files that it may mean. */
export interface MoveContext {
  mention: MentionContext;
  moves: MoveFacts[];
  isProse: boolean;
  /** True if every file that the mention may mean keeps some sections, and so is not deleted. */
  allStay: boolean;
  /** True if the mention is itself on a line that moves into the TOML. */
  isOnMovedLine: boolean;
  /** True if that line holds a command. */
  isInCommand: boolean;
  /** The facts of the file that the mention is in, if the run migrates that file. */
  own: MoveFacts | undefined;
  /** The flag whose value the mention is. */
  flag: HandingFlag | undefined;
  line: string;
}

export interface MoveRule extends Omit<MentionRule, 'applies'> {
  applies(context: MoveContext): boolean;
}

export function moveContextOf(mention: MentionContext, factsOf: FactsOf): MoveContext {
  const { source, offset, name, inis, region, head, tail } = mention;
  const moves = inis.flatMap((ini) => factsOf(ini) ?? []);
  return {
    mention,
    moves,
    isProse: region.kind === 'prose',
    allStay: moves.every(({ isDeleted }) => !isDeleted),
    isOnMovedLine: factsOf(source.file.path)?.lines.has(source.placeAt(offset).line) === true,
    isInCommand: factsOf(source.file.path)?.commandLines.has(source.placeAt(offset).line) === true,
    own: factsOf(source.file.path),
    flag: flagBefore(source.text, offset, name),
    line: head + name + tail,
  };
}
