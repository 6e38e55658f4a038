import { error, Refusal } from '../diagnostics/diagnostic';
import { FIRST_WRITE } from '../run/run-task';
import type { Progress, Work } from '../work';
import type { Output } from './terminal';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const SHOW_EVERY_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/**
 * Shows how far a long run is. Until the first write, a signal has no handler, and so ends the process at once. From
 * then on the first signal stops the run between two files, and a second one ends the process.
 */
export class ProgressDriver {
  /** The signal that stopped the run. */
  interruption: NodeJS.Signals | undefined;
  private lastShown = Date.now();
  private isShown = false;
  private defersSignals = false;

  constructor(private readonly output: Output) {}

  async drive<Result>(work: Work<Result>): Promise<Result> {
    for (let step = work.next(); ;) {
      // Signal handlers run only when the event loop does.
      if (this.defersSignals) await new Promise(setImmediate);
      if (step.done) return step.value;
      if (this.interruption) {
        this.finish();
        step = work.throw(stoppedBy(this.interruption));
        continue;
      }
      this.show(step.value);
      if (step.value.activity === FIRST_WRITE) this.deferSignals();
      await step.value.prepare?.();
      step = work.next();
    }
  }

  /** Clears the line, and lets signals act at once again. */
  finish(): void {
    if (this.isShown) this.output.write(CLEAR_LINE);
    for (const signal of SIGNALS) process.removeAllListeners(signal);
    this.isShown = this.defersSignals = false;
  }

  private deferSignals(): void {
    const onSignal = (signal: NodeJS.Signals): void => {
      if (this.interruption) {
        this.finish();
        process.kill(process.pid, signal);
      }
      this.interruption = signal;
    };
    for (const signal of SIGNALS) process.on(signal, onSignal);
    this.defersSignals = true;
  }

  private show({ activity, done, total }: Progress): void {
    if (Date.now() - this.lastShown < SHOW_EVERY_MS || !this.output.isTerminal) return;
    this.output.write(`${CLEAR_LINE}${activity}: ${done} of ${total}`);
    this.isShown = true;
    this.lastShown = Date.now();
  }
}

function stoppedBy(signal: NodeJS.Signals): Refusal {
  const hint = 'Every file is either done or untouched. Run the command again to finish.';
  return new Refusal(error('interrupted', `stopped by ${signal}`, hint));
}
