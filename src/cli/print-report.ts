import type { Report } from '../run/report';
import { escapeText } from './escape';
import { showDifferences } from './show-differences';
import { showFindings } from './show-findings';
import { plain, type Output, type Paint } from './terminal';

export function printJson(report: Report, stdout: Output): void {
  stdout.write(`${escapeText(JSON.stringify(report, undefined, 2))}\n`);
}

/** Results go to standard output; diagnostics and the summary go to standard error. */
export function printReport(report: Report, verbose: boolean, stdout: Output, stderr: Output): void {
  // Control characters are escaped only for a terminal. A pipe gets the exact bytes.
  const forReader = (text: string): string =>
    stdout.isTerminal ? escapeText(text.replaceAll('\r\n', '\n')) : text;
  const results = [
    paintDiff(forReader(report.diff ?? ''), stdout.paint),
    ...report.files.map(
      (file) =>
        forReader(file.output ?? '') +
        showDifferences(file, { paint: stdout.paint, verbose: verbose || report.mode === 'check' }),
    ),
  ];
  if (!stdout.write(results.join(''))) return;
  stderr.write(showFindings(report, { paint: stderr.paint, verbose }));
}

function paintDiff(diff: string, paint: Paint): string {
  if (paint === plain) return diff;
  let inHunk = false;
  const lines = diff.split('\n').map((line) => {
    inHunk = line.startsWith('@@') || (inHunk && !line.startsWith('diff --git '));
    if (!inHunk) return line && paint('bold', line);
    const style = ({ '@': 'cyan', '-': 'red', '+': 'green' } as const)[line.charAt(0)];
    return style ? paint(style, line) : line;
  });
  return lines.join('\n');
}
