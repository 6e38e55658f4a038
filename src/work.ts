export interface Progress {
  activity: string;
  done: number;
  total: number;
  /**
   * Does slow work ahead of the next steps. A driver that cannot wait skips this, and the steps then do the work
   * themselves.
   */
  prepare?(): Promise<void>;
}

/** Work that pauses between files. Its driver may show the progress, or throw a `Refusal` in to stop it. */
export type Work<Result = void> = Generator<Progress, Result, void>;

/** Runs work without a pause. */
export function complete<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
