/** A line of the TOML being written. */
export interface OutputLine {
  text: string;
  /** The number of the INI line that this line stands for. Absent if the line is new or has moved. */
  from?: number;
}

export function printOutput(lines: OutputLine[]): string {
  const end = lines.findLastIndex((line) => line.text !== '') + 1;
  let text = '';
  for (let index = 0; index < end; index++) text += `${(lines[index] as OutputLine).text}\n`;
  return text;
}

/** Unlike `push(...lines)`, this takes any number of lines. */
export function append(lines: OutputLine[], more: OutputLine[]): void {
  for (const line of more) lines.push(line);
}
