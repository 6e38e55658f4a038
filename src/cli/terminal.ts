import { fstatSync, statSync, writeSync } from 'node:fs';
import { errorCodeOf, onDisk, whenReady } from '../files/disk-errors';

const STYLES = { bold: 1, red: 31, green: 32, yellow: 33, cyan: 36 };

export type Style = keyof typeof STYLES;
export type Paint = (style: Style, text: string) => string;

export const plain: Paint = (_style, text) => text;

/** Standard output or error. Node's own streams are slow to load, so only a terminal goes through them. */
export class Output {
  readonly isTerminal: boolean;
  readonly paint: Paint;
  private readonly descriptor: number;

  constructor(private readonly name: 'stdout' | 'stderr') {
    this.descriptor = name === 'stdout' ? 1 : 2;
    this.isTerminal = mayBeTerminal(this.descriptor) && process[name].isTTY === true;
    this.paint = wantsColour(this.isTerminal)
      ? (style, text) => `\x1b[${STYLES[style]}m${text}\x1b[0m`
      : plain;
  }

  /** False if the reader has closed the pipe. Throws a `Refusal` on any other failure. */
  write(text: string): boolean {
    if (this.isTerminal) {
      process[this.name].write(text);
      return true;
    }
    const bytes = Buffer.from(text);
    return onDisk('write', () => {
      try {
        for (let sent = 0; sent < bytes.length;)
          sent += whenReady(() => writeSync(this.descriptor, bytes, sent));
        return true;
      } catch (thrown) {
        if (errorCodeOf(thrown) === 'EPIPE' || errorCodeOf(thrown) === 'ECONNRESET') return false;
        throw thrown;
      }
    });
  }
}

function mayBeTerminal(descriptor: number): boolean {
  const stats = fstatSync(descriptor);
  return (
    stats.isCharacterDevice() && (process.platform === 'win32' || stats.rdev !== statSync('/dev/null').rdev)
  );
}

function wantsColour(isTerminal: boolean): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return isTerminal && !NO_COLOR && TERM !== 'dumb';
}
