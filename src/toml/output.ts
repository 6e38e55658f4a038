/** A line of the TOML being written. */
export interface OutputLine {
  text: string;
  /** The INI line that it stands for. Absent where it is new or has moved. */
  from?: number;
}

export function printOutput(lines: OutputLine[]): string {
  const end = lines.findLastIndex((line) => line.text !== '') + 1;
  return end === 0
    ? ''
    : `${lines
        .slice(0, end)
        .map((line) => line.text)
        .join('\n')}\n`;
}

/** Unlike `push(...lines)`, this takes any number of lines. */
export function append(lines: OutputLine[], more: OutputLine[]): void {
  for (const line of more) lines.push(line);
}
