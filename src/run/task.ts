import type { DialectName } from '../types';
import type { Mode } from './report';

/** What the command line asks for. */
export interface Task {
  mode: Mode;
  paths: string[];
  dialect: DialectName;
  encoding: string | undefined;
  json: boolean;
  exact: boolean;
  force: boolean;
  deleteIni: boolean;
  updateReferences: boolean;
}

/** Called between files. It shows progress, and throws a `Refusal` once the user has interrupted. */
export type Checkpoint = (activity: string, done: number, total?: number) => Promise<void> | undefined;
