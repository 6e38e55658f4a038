// Works out which lines stay in setup.cfg, and which comment lines belong to which key.
import { isCommentText, type Line, printLine } from '../../../../../ini/lines';
import { type IniOption, type IniTree, isOption, linesOf } from '../../../../../ini/tree';
import { linesOfSpan, spansOf, type Span } from '../../spans';
import { isOwnSection } from '../sections';
import type { Plan } from './key-decisions';

/** The comment lines around an option. */
export interface NearbyComments {
  above: Line[];
  below: Line[];
}

export function ownSpansOf(tree: IniTree): Span[] {
  return spansOf(tree).spans.filter(({ section }) => isOwnSection(section.name));
}

/** An indented comment belongs to the option above it, as do the comments at the end of a section. */
export function commentsByOption(spans: Span[]): Map<IniOption, NearbyComments> {
  const nearbyComments = new Map<IniOption, NearbyComments>();
  for (const { body } of spans) {
    let [waiting, last]: [Line[], NearbyComments | undefined] = [[], undefined];
    for (const node of body) {
      if (isOption(node)) {
        nearbyComments.set(node, (last = { above: waiting, below: [] }));
        waiting = [];
      } else if (isCommentText(node.text)) {
        (last && node.indent !== '' && waiting.length === 0 ? last.below : waiting).push(node);
      }
    }
    if (last) last.below = [...last.below, ...waiting];
  }
  return nearbyComments;
}

export function keptLinesOf({ tree, staying }: Plan): Set<number> {
  const spans = ownSpansOf(tree);
  const nearbyComments = commentsByOption(spans);
  const entries = staying.flatMap((it) => it.entries);
  const sections = new Set([...entries, ...staying].map(({ section }) => section));
  const headerLines = spans
    .filter(({ section }) => sections.has(section))
    .flatMap(({ section, above, body }) => {
      const rest = body.some(isOption)
        ? body.slice(-1).filter((it) => !isOption(it) && it.text === '')
        : body;
      return [...above, section.header, ...(rest as Line[])];
    });
  const options = entries.flatMap(({ option }) => {
    // An option inherited from [DEFAULT] has no entry here, because its lines stay with that section.
    const own = nearbyComments.get(option);
    return own ? [...own.above, ...option.lines, ...own.below] : [];
  });
  return new Set([...headerLines, ...options].map(({ number }) => number));
}

/** Returns setup.cfg with each moved line blanked, so that the remaining lines keep their numbers. */
export function textLeft(plan: Plan): string {
  const kept = keptLinesOf(plan);
  const own = new Set(ownSpansOf(plan.tree).flatMap(linesOfSpan));
  return linesOf(plan.tree)
    .map((line) => (own.has(line) && !kept.has(line.number) ? line.ending : printLine(line)))
    .join('');
}
