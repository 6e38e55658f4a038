import { refuse } from '../diagnostics/diagnostic';
import type { Checkpoint } from '../run/task';
import type { Output } from './terminal';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const PAUSE_EVERY_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** Shows how far a long run is, and lets a signal end it between two files, never within one. */
export class Progress {
  /** The signal that stopped the run. */
  interruption: NodeJS.Signals | undefined;
  private readonly output: Output;
  private lastPause = Date.now();
  private isShown = false;

  constructor(output: Output) {
    this.output = output;
  }

  deferSignals(): void {
    for (const signal of SIGNALS) process.on(signal, () => (this.interruption ??= signal));
  }

  readonly checkpoint: Checkpoint = (activity, done, total) =>
    Date.now() - this.lastPause < PAUSE_EVERY_MS ? undefined : this.pause(activity, done, total);

  /** Clears the line, and lets signals act at once again. */
  finish(): void {
    if (this.isShown) this.output.write(CLEAR_LINE);
    for (const signal of SIGNALS) process.removeAllListeners(signal);
  }

  private async pause(activity: string, done: number, total: number | undefined): Promise<void> {
    if (this.output.isTerminal) {
      this.output.write(`${CLEAR_LINE}${activity}: ${done}${total ? ` of ${total}` : ''} files`);
      this.isShown = true;
    }
    // Signal handlers run only when the event loop does.
    await new Promise(setImmediate);
    this.lastPause = Date.now();
    if (this.interruption) {
      const hint = 'Every file is either done or untouched. Run the command again to finish.';
      refuse('interrupted', `stopped by ${this.interruption}`, hint);
    }
  }
}
