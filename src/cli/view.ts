import { plural } from '../words';
import type { Paint } from './terminal';

/** How a report is printed. */
export interface View {
  paint: Paint;
  /** Whether to list in full what the short report only counts. */
  verbose: boolean;
}

/** The first few of some lines, and a line that counts the rest. A single extra line is shown in place of its count. */
export function firstLines(lines: string[], most: number, { verbose }: View, noun?: string): string {
  const rest = lines.length - most;
  if (verbose || rest <= 1) return lines.join('');
  return `${lines.slice(0, most).join('')}  and ${noun ? plural(rest, noun) : `${rest} more`}, which --verbose lists\n`;
}
