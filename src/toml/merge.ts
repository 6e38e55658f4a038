import { append, type OutputLine } from './output';

/** A section as it stands in the INI: its header, and all lines up to the next. */
export interface Block {
  /** Blocks with the same key are written as one table. */
  key: string;
  header: OutputLine;
  /** The comment on the header's line. */
  headerComment: string;
  body: OutputLine[];
}

interface Table {
  lines: OutputLine[];
  /** The blank lines and comments between its last option and the next section. */
  gap: OutputLine[];
}

/**
 * Lays blocks out in order. TOML opens a table only once, so a repeated block goes under the first block of its name.
 */
export function mergeBlocks(preamble: OutputLine[], blocks: Block[]): OutputLine[] {
  const tables = new Map<string, Table>();
  const top: Table = { lines: [], gap: preamble };
  let previous = top;
  const withoutOrigin = ({ text }: OutputLine): OutputLine => ({ text });
  for (const { key, header, headerComment, body } of blocks) {
    const bodyEnd = body.findLastIndex((line) => !isTrivia(line)) + 1;
    const first = tables.get(key);
    if (!first) {
      const text = headerComment ? `${header.text}  ${headerComment}` : header.text;
      previous = {
        lines: [{ text, from: header.from }, ...body.slice(0, bodyEnd)],
        gap: body.slice(bodyEnd),
      };
      tables.set(key, previous);
      continue;
    }
    const moved = [{ text: '' }, ...takeLeadingComments(previous.gap)];
    if (headerComment) moved.push({ text: headerComment });
    append(moved, body.slice(0, bodyEnd));
    // Comments right under a section's last option are about that option, so they stay with it.
    if (first !== previous) append(first.lines, takeTrailingComments(first.gap));
    if (moved.length > 1) append(first.lines, moved.map(withoutOrigin));
    const gap = body.slice(bodyEnd);
    append(first.lines, takeTrailingComments(gap).map(withoutOrigin));
    while (gap[0]?.text === '' && previous.gap.at(-1)?.text === '') previous.gap.pop();
    append(previous.gap, gap);
  }
  return [top, ...tables.values()].flatMap(({ lines, gap }) => lines.concat(gap));
}

/**
 * Whether a line is blank or a comment. The closing line of a multi-line string is neither, even if it starts
 * with `#`.
 */
export function isTrivia({ text }: OutputLine): boolean {
  return text === '' || (text[0] === '#' && !/("""|''')$/.test(text));
}

/** Removes the comments that touch the header below the gap. */
function takeLeadingComments(gap: OutputLine[]): OutputLine[] {
  return gap.splice(gap.findLastIndex((line) => line.text === '') + 1);
}

/** Removes the comments that touch the option above the gap, unless they touch the header below too. */
function takeTrailingComments(gap: OutputLine[]): OutputLine[] {
  const firstBlank = gap.findIndex((line) => line.text === '');
  return gap.splice(0, Math.max(firstBlank, 0));
}
