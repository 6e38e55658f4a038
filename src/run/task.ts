import type { Settings } from '../dialects/dialect';
import type { DialectName } from '../types';
import type { Mode } from './report';

/** What the command line asks for. */
export interface Task extends Settings {
  mode: Mode;
  paths: string[];
  exclude: string[];
  dialect: DialectName;
  /** Whether the user chose the dialect, and so vouches that it fits the files. */
  isDialectGiven: boolean;
  encoding: string | undefined;
  json: boolean;
  force: boolean;
  deleteIni: boolean;
  updateReferences: boolean;
}

export interface Progress {
  activity: string;
  done: number;
  total: number;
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
