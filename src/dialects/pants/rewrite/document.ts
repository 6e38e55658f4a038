import type { Line } from '../../../ini/lines';
import { mergeBlocks, type Block } from '../../../toml/merge';
import { append, type OutputLine } from '../../../toml/output';
import { commentOut, spellComment } from '../../../toml/spell';
import { headerTrailer, isOption, type IniOption, type IniSection, type IniTree } from '../ini/tree';
import { stripStart } from '../python/whitespace';
import { headerFor } from './names';
import type { Ladder } from './rungs';

/** The whole TOML. An option without a ladder is overridden further down, and becomes a comment. */
export function renderDocument(tree: IniTree, ladders: Map<IniOption, Ladder>): OutputLine[] {
  const blocks = tree.sections.map((section): Block => {
    const body: OutputLine[] = [];
    for (const node of section.body) {
      if (!isOption(node)) body.push(trivia(node));
      else append(body, ladders.get(node)?.spelling() ?? node.lines.map(overridden));
    }
    const header = { text: headerFor(section, tree.source), from: section.header.number };
    return { key: section.name, header, headerComment: headerComment(section), body };
  });
  return mergeBlocks(tree.preamble.map(trivia), blocks);
}

function trivia({ text, number }: Line): OutputLine {
  return { text: spellComment(text), from: number };
}

function overridden({ indent, text, number }: Line): OutputLine {
  return { text: commentOut(indent + text), from: number };
}

/** Pants ignores what follows a header. Words there are kept; a stray mark, as in `[name]:`, is not. */
function headerComment(section: IniSection): string {
  const trailer = stripStart(headerTrailer(section));
  if (/^[#;]/.test(trailer)) return spellComment(trailer);
  return /^[:,.]?$/.test(trailer) ? '' : commentOut(trailer);
}
