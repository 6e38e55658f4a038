import { refuse, warning, type Place } from '../../diagnostics/diagnostic';
import type { Source } from '../../diagnostics/source';
import { refuseConflictMarker } from '../../ini/conflict-marker';
import { controlCharacterWarnings } from '../../ini/control-characters';
import { mergeBlocks, type Block } from '../../toml/merge';
import { append, printOutput, type OutputLine } from '../../toml/output';
import { commentOut, spellComment } from '../../toml/spell';
import type { Diagnostic, DiagnosticCode } from '../../types';
import type { Draft } from '../dialect';
import { ArrayWriter } from './arrays';
import { layoutOf, pathKey, type Layout, type Section } from './layout';
import { inlineCommentOf, keyOf, readLines, sourceOf, type IniLine } from './lines';
import { isInheritedName } from './read-toml';
import { besideComment, spellName, spellValue } from './spell-value';
import { surprisingValues } from './surprises';
import { parseIni, valueAt, type Table } from './values';
import { verify } from './verify';

const CHECK_IT = 'Check that this is meant.';

export function migrate(iniText: string): Draft {
  const source = sourceOf(iniText);
  const iniLines = readLines(source);
  for (const line of iniLines) refuseConflictMarker(line, source);
  const values = parseIni(source, iniLines);
  const layout = layoutOf(iniLines);
  const rewriter = new Rewriter(source, values, layout);
  const lines = rewriter.rewrite();
  const toml = printOutput(lines);

  const { proof, diagnostics } = verify(iniText, toml);
  const difference = proof?.differences[0];
  if (!proof || difference) {
    const line = iniLines[(difference?.ini?.line ?? 1) - 1];
    refuse(
      'unproved',
      `TOML cannot hold what the ini package makes of ${difference?.option}`,
      'Check that no section has the name of an option.',
      source.placeAt(line?.offset ?? 0),
    );
  }
  const all = [
    ...diagnostics,
    ...controlCharacterWarnings(source),
    ...rewriter.warnings,
    ...surprisingValues(iniLines, source),
  ];
  return { toml, lines, proof, diagnostics: all.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)) };
}

/** Takes the shape of the TOML from the lines, and every value from the package's own result. */
class Rewriter {
  readonly warnings: Diagnostic[] = [];
  private readonly arrays: ArrayWriter;

  constructor(
    private readonly source: Source,
    private readonly values: Table,
    private readonly layout: Layout,
  ) {
    this.arrays = new ArrayWriter(source, layout.lines);
  }

  rewrite(): OutputLine[] {
    const preamble: OutputLine[] = [];
    const blocks: Block[] = [];
    const opened = new Set<string>();
    for (const section of this.layout.sections) {
      const { header, path } = section;
      if (header && path) {
        if (opened.has(pathKey(path))) {
          this.warn('repeated-section', header, 'this section is a repeat, and is merged into the first');
        }
        opened.add(pathKey(path));
        const clash = path.find(isInheritedName);
        if (clash) {
          const message = `@iarna/toml misreads a table named ${clash}`;
          refuse('unsupported-name', message, 'Rename the section.', this.source.placeAt(header.offset));
        }
        const text = `[${path.map((name) => spellName(name, this.placeOf(header))).join('.')}]`;
        const headerComment = spellComment(inlineCommentOf(header).trimStart());
        blocks.push({ key: pathKey(path), header: { text, from: header.number }, headerComment, body: [] });
      }
      append(blocks.at(-1)?.body ?? preamble, path ? this.bodyOf(section, path) : this.dropped(section));
    }
    return mergeBlocks(preamble, blocks);
  }

  private dropped({ header, lines }: Section): OutputLine[] {
    if (!header) return [];
    this.warn(
      'ignored-line',
      header,
      'the ini package drops this section because of its name, so it becomes comments',
    );
    return [header, ...lines].map(asComment);
  }

  private bodyOf({ lines }: Section, path: string[]): OutputLine[] {
    return lines.flatMap((line) => {
      if (this.arrays.hasTaken(line)) return [];
      return line.kind === 'trivia' ? asComment(line) : this.option(line, path);
    });
  }

  private option(line: IniLine, sectionPath: string[]): OutputLine[] {
    const { key } = keyOf(line);
    const path = [...sectionPath, key];
    const value = valueAt(this.values, path);
    const setters = this.layout.setters.get(pathKey(path));
    if (line.kind === 'ignored' || !setters || value === undefined || this.layout.tables.has(pathKey(path))) {
      this.warn('ignored-line', line, 'the ini package drops this line, so it becomes a comment');
      return [asComment(line)];
    }
    const counting = this.arrays.linesThatCount(setters);
    if (line !== counting[0]) {
      this.warn('repeated-option', line, `${key} is set again further down, so this one becomes a comment`);
      return [asComment(line)];
    }
    if (/^\[[^\]]*\]\s*([;#].*)?$/.test(line.text)) {
      const message =
        'the ini package takes this for a key: a header must start its line, with nothing after it';
      const hint = 'It stays a key. If a section was meant, mend the INI and migrate again.';
      this.warn('not-a-section', line, message, hint);
    }
    const name = spellName(key, this.placeOf(line));
    if (Array.isArray(value) && (counting.length > 1 || keyOf(line).appends))
      return this.arrays.write(name, counting, value);
    return [
      { text: `${name} = ${spellValue(value, this.placeOf(line))}${besideComment(line)}`, from: line.number },
    ];
  }

  private placeOf(line: IniLine): () => Place {
    return () => this.source.placeAt(line.offset);
  }

  private warn(code: DiagnosticCode, line: IniLine, message: string, hint = CHECK_IT): void {
    this.warnings.push(warning(code, message, hint, this.source.placeAt(line.offset)));
  }
}

function asComment({ kind, text, number }: IniLine): OutputLine {
  return { text: kind === 'trivia' ? spellComment(text) : commentOut(text), from: number };
}
