// The small edits that a run may make to a file. They are worked out from the file's own text, and not taken from the
// code that edits it.
import { basename, dirname, relative } from 'node:path';
import { groupBy } from '../groups';
import { nameFinder } from '../survey/file-references';
import { escapeRegExp } from '../words';

export interface AllowedEdit {
  offset: number;
  length: number;
  /** What may take the place of that stretch. A pattern must be sticky. */
  text: string | RegExp;
}

export interface EditedFile {
  path: string;
  before: string;
  after: string;
}

/** Lists the edits that a dialect allows. `newNames` has the names that may replace the name of each INI. */
export type EditFinder = (file: EditedFile, newNames: Map<string, string[]>) => AllowedEdit[];

export class AllowedEdits {
  private readonly newNames = new Map<string, string[]>();
  private readonly moves: Map<string, string[]>;
  private readonly findNames: ReturnType<typeof nameFinder>;
  private readonly anyName: RegExp;
  private readonly findMore: EditFinder | undefined;

  /** `moves` has the files that each INI's settings go into. With no arguments, no edit is allowed. */
  constructor(moves = new Map<string, string[]>(), findMore?: EditFinder) {
    for (const [name, same] of groupBy(moves, ([ini]) => basename(ini)))
      this.newNames.set(name, [...new Set(same.flatMap(([, outputs]) => outputs.map((it) => basename(it))))]);
    this.moves = moves;
    this.findNames = nameFinder(this.newNames.keys());
    const names = [...this.newNames].flat(2).sort((a, b) => b.length - a.length);
    this.anyName = new RegExp(names.map(escapeRegExp).join('|') || '(?!)', 'g');
    this.findMore = findMore;
  }

  /** The same renames, and those of some more INI files. Only the names are copied, since a run may have many moves. */
  with(moves: [string, string[]][]): AllowedEdits {
    const known = [...this.newNames].map(([name, outputs]) => [`./${name}`, outputs] as const);
    return new AllowedEdits(new Map([...known, ...moves]), this.findMore);
  }

  /** Whether some choice among the allowed edits turns `before` into `after`. They may be parts of the file at `path`. */
  explain(before: string, after: string, path = ''): boolean {
    if (before === after) return true;
    const edits = [
      ...this.findNames(before).flatMap(({ offset, name }) =>
        (this.newNames.get(name) ?? []).map((text) => ({ offset, length: name.length, text })),
      ),
      ...this.ignoreEntriesFor(before, path),
      ...(this.findMore?.({ path, before, after }, this.newNames) ?? []),
    ];
    return canBecome(before, after, edits);
  }

  /** A text with one mark for the name of each INI and each output, so that no rename changes it. */
  withoutNames(text: string): string {
    return text.replace(this.anyName, '\0');
  }

  /** A list of the files to leave out may gain an output: by its path, or spelled like the entry above it. */
  private ignoreEntriesFor(text: string, path: string): AllowedEdit[] {
    if (!/ignore$|\bpackage\.json$/.test(path)) return [];
    // An entry may have escapes before any sign in the path.
    const paths = [...this.moves.values()]
      .flat()
      .map((it) => relative(dirname(path), it).replace(/\W/g, '\\\\*[^\\w\\n]'));
    const entry = new RegExp(String.raw`\r?\n/(${paths.join('|')})|, "!(${paths.join('|')})"`, 'y');
    return [...text.matchAll(path.endsWith('.json') ? /"(\\.|[^"\\])*"/g : /.+/g)].flatMap(
      ({ 0: old, index }) => {
        const alike = (this.newNames.get(basename(old.trim())) ?? []).map(
          (name) => new RegExp(`\r?\n${escapeRegExp(old.replace(/[^/]*$/, '') + name)}`, 'y'),
        );
        return [entry, ...alike].map((added) => ({ offset: index + old.length, length: 0, text: added }));
      },
    );
  }
}

/** Walks both texts while they agree, and also goes on from the end of each edit that fits where it stands. */
function canBecome(before: string, after: string, edits: AllowedEdit[]): boolean {
  const editsAt = groupBy(edits, ({ offset }) => offset);
  const starts = new Map<string, [number, number]>([['0 0', [0, 0]]]);
  for (let [from, to] of starts.values()) {
    do {
      for (const { length, text } of editsAt.get(from) ?? []) {
        const end = endOfMatch(text, after, to);
        if (end !== undefined) starts.set(`${from + length} ${end}`, [from + length, end]);
      }
      if (from === before.length && to === after.length) return true;
    } while (from < before.length && before[from++] === after[to++]);
  }
  return false;
}

function endOfMatch(wanted: string | RegExp, text: string, offset: number): number | undefined {
  if (typeof wanted === 'string') return text.startsWith(wanted, offset) ? offset + wanted.length : undefined;
  wanted.lastIndex = offset;
  return wanted.test(text) ? wanted.lastIndex : undefined;
}
