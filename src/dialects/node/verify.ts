import { parse } from 'ini';
import { warning } from '../../diagnostics/diagnostic';
import type { Source } from '../../diagnostics/source';
import type { AllowedEdits } from '../../gate/allowed-edits';
import { CommentsLeft } from '../../gate/comments';
import { requireProof } from '../../gate/gate';
import { differingItems, emptyProof, recordSame } from '../../proof';
import type { Diagnostic, Side } from '../../types';
import type { Verdict } from '../dialect';
import { layoutOf, lineOf } from './layout';
import { readLines, sourceOf } from './lines';
import { readToml } from './read-toml';
import { canonical, childOf, isTable, parseIni, type Table } from './values';

/** Proves that `ini.parse` of the INI is deeply equal to what @iarna/toml parses from the TOML. */
export function verify(iniText: string, tomlText: string): Verdict {
  const source = sourceOf(iniText);
  const lines = readLines(source);
  const ini = parseIni(source, lines);
  const toml = readToml(tomlText);
  const proof = emptyProof();
  let iniLineOf: ((path: string[]) => number) | undefined;

  const compareTables = (before: Table, after: Table, path: string[]): void => {
    const section = path.join('.');
    for (const option of new Set([...Object.keys(before), ...Object.keys(after)])) {
      const [a, b] = [childOf(before, option), childOf(after, option)];
      if (isTable(a) && isTable(b)) {
        compareTables(a, b, [...path, option]);
      } else if (canonical(a) === canonical(b)) {
        recordSame(proof, section, option, 'value');
      } else {
        iniLineOf ??= lineOf(layoutOf(lines));
        const items =
          Array.isArray(a) && Array.isArray(b) ? differingItems(a.map(canonical), b.map(canonical)) : [];
        proof.differences.push({
          section,
          option,
          reason: reasonFor(a, b),
          ini: sideOf(a, iniLineOf([...path, option]), items[0]),
          toml: sideOf(b, toml.lineOf([...path, option]), items[1]),
        });
      }
    }
  };
  compareTables(ini, toml.values, []);
  return { proof, diagnostics: byteOrderMarkWarnings(source, ini) };
}

export function checkWritten(ini: string, toml: string, edits: AllowedEdits): void {
  requireProof(verify(ini, toml).proof);
  new CommentsLeft([toml], edits).require(ini.split(/[\r\n]/), /(?<!\\)[#;]/);
}

function reasonFor(ini: unknown, toml: unknown): string {
  if (ini === undefined || toml === undefined)
    return `the ${ini === undefined ? 'INI' : 'TOML'} does not set it`;
  return typeof ini === 'string' && typeof toml !== 'string'
    ? 'the ini package gives a string'
    : 'the values differ';
}

function sideOf(value: unknown, line: number, items: string[] | undefined): Side | null {
  return value === undefined ? null : { value: canonical(value), line, ...(items && { items }) };
}

function byteOrderMarkWarnings(source: Source, clean: Table): Diagnostic[] {
  if (!source.text.startsWith('\uFEFF[') || canonical(clean) === canonical(parse(source.text))) return [];
  return [
    warning(
      'byte-order-mark',
      'unless your program strips the byte-order mark, the ini package takes this header for a key; the TOML has it as a section',
      'Check that the program does not look for these options at the top level.',
      source.placeAt(1),
    ),
  ];
}
