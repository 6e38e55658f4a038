import type { FileReport } from '../run/report';
import type { Difference, Side } from '../types';
import { codePointName } from '../words';
import { escapeLine } from './escape';
import { excerpt, showPath } from './show-diagnostic';
import { firstLines, type View } from './view';

const MOST_ITEMS = { short: 2, verbose: 20 };
const MOST_DIFFERENCES = 2;
/** Characters that look like a space or like nothing, so that two different values would be shown alike. */
const HARD_TO_SEE = /(?! )[\p{Z}\p{Cf}\p{M}\t]/gu;

/** For each difference: the option, and both values with their lines. */
export function showDifferences(file: FileReport, view: View): string {
  const shown = (file.proof?.differences ?? []).map((difference) => show(difference, file, view));
  return firstLines(shown, MOST_DIFFERENCES, view, 'more difference');
}

function show({ section, option, reason, ini, toml }: Difference, file: FileReport, view: View): string {
  const { paint, verbose } = view;
  const most = verbose ? MOST_ITEMS.verbose : MOST_ITEMS.short;
  const name = escapeLine(section === '' ? option : `[${section}] ${option}`.trimEnd());
  const rows = [
    { label: labelOf(file.ini ?? '', ini), values: valuesOf(ini, toml, most), colour: 'red' as const },
    { label: labelOf(file.toml ?? '', toml), values: valuesOf(toml, ini, most), colour: 'green' as const },
  ];
  const width = Math.max(...rows.map(({ label }) => label.length));
  const lines = rows.flatMap(({ label, values, colour }) =>
    values.map((value, index) => `  ${(index === 0 ? label : '').padEnd(width)}  ${paint(colour, value)}\n`),
  );
  return `${paint('bold', name)}: ${escapeLine(reason)}\n${lines.join('')}`;
}

function labelOf(path: string, side: Side | null): string {
  return side ? `${showPath(path)}:${side.line}` : showPath(path);
}

function valuesOf(side: Side | null, other: Side | null, most: number): string[] {
  if (!side) return ['(not set)'];
  if (!side.items) return [showValue(side.value, other?.value ?? '')];
  if (side.items.length === 0) return ['(no other items)'];
  const shown = side.items.slice(0, most).map((item, index) => showValue(item, other?.items?.[index] ?? ''));
  return side.items.length > most ? [...shown, `(and ${side.items.length - most} more)`] : shown;
}

/**
 * Shows the part of a long value where it first differs from the other. A value with spaces at its ends gets
 * quotes.
 */
function showValue(value: string, other: string): string {
  let parting = 0;
  while (parting < value.length && value[parting] === other[parting]) parting++;
  const text = excerpt(value, parting).text.replace(HARD_TO_SEE, (char) => `<${codePointName(char)}>`);
  return value === '' || value !== value.trim() ? `"${text}"` : text;
}
