import type { Mode, Settings } from '../dialects/settings';
import type { DialectName } from '../types';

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
  upgrade: boolean;
}
