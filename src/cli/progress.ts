import { error, Refusal } from '../diagnostics/diagnostic';
import type { Progress, Work } from '../work';
import type { Output } from './terminal';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const PAUSE_EVERY_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** Shows how far a long run is, and lets a signal end it between two files, never within one. */
export class ProgressDriver {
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

  async drive<Result>(work: Work<Result>): Promise<Result> {
    let step = work.next();
    while (!step.done) {
      if (Date.now() - this.lastPause >= PAUSE_EVERY_MS) await this.pause(step.value);
      await step.value.prepare?.();
      step = this.interruption ? work.throw(stoppedBy(this.interruption)) : work.next();
    }
    return step.value;
  }

  /** Clears the line, and lets signals act at once again. */
  finish(): void {
    if (this.isShown) this.output.write(CLEAR_LINE);
    for (const signal of SIGNALS) process.removeAllListeners(signal);
  }

  private async pause({ activity, done, total }: Progress): Promise<void> {
    if (this.output.isTerminal) {
      this.output.write(`${CLEAR_LINE}${activity}: ${done} of ${total}`);
      this.isShown = true;
    }
    // Signal handlers run only when the event loop does.
    await new Promise(setImmediate);
    this.lastPause = Date.now();
  }
}

function stoppedBy(signal: NodeJS.Signals): Refusal {
  const hint = 'Every file is either done or untouched. Run the command again to finish.';
  return new Refusal(error('interrupted', `stopped by ${signal}`, hint));
}
