import { escapeRegExp } from '../../words';
import type { MentionRule, MentionContext } from '../rule';

const END_OF_ASSIGNMENT = /^[}"']*\s*(#.*)?$/;

const ASSIGNED_VARIABLE = /^\s*(?:(?:local|readonly) )?(\w+) ?[:?]?= ?[^\s=]*$/;

/** Where a file uses a variable of the shell or of make. */
export function usesOf(variable: string, { source }: MentionContext): [number, number][] {
  const uses = source.inCode(new RegExp(`\\$(?:${variable}\\b|[{(]${variable}\\b[^})\\n]*[})])`, 'g'));
  return uses.map(({ 0: use, index }) => [index, index + use.length]);
}

function isOnlyUsedSafely(context: MentionContext): boolean {
  const { source, head, tail } = context;
  if ((source.kind !== 'shell' && source.kind !== 'make') || !END_OF_ASSIGNMENT.test(tail)) return false;
  // An exported variable reaches other programs, and we cannot see what they do with it.
  const variable = ASSIGNED_VARIABLE.exec(head)?.[1];
  if (variable === undefined || new RegExp(`\\bexport\\b.*\\b${variable}\\b|\\bset -\\w*a`).test(source.text))
    return false;
  const uses = usesOf(variable, context).filter(
    ([start]) => start < context.offset - head.length || start > context.end,
  );
  const isSourced = (): boolean => context.isInOtherFile(variable, new RegExp(escapeRegExp(source.name)));
  const isSafe = ([start, end]: [number, number]): boolean =>
    !/[%#/]/.test(source.text.slice(start, end)) && context.classifyAt(start, end).class === 'rename';
  return uses.length > 0 && uses.every(isSafe) && !isSourced();
}

export const followedVariable: MentionRule = {
  rule: 'followed-variable',
  class: 'rename',
  reason: 'it is held in a variable, and each use of that is safe',
  applies: isOnlyUsedSafely,
};
