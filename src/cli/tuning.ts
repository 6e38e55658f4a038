/** For fewer files, loading `node:v8` costs more than it saves. */
const MANY_FILES = 50;
const FLAGS = '--no-turbo-inlining --semi-space-growth-factor=16 --no-parallel-scavenge';

let isTuned = !process.versions.v8.startsWith('11.');

/**
 * V8 is tuned for programs that run for minutes: in a run of a second or two, inlining and collecting a small
 * heap take longer than they ever gain. The flags are for the V8 of Node 20, where they were measured.
 */
export function tuneFor(files: number): void {
  if (isTuned || files < MANY_FILES) return;
  isTuned = true;
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded only when it pays
  (require('node:v8') as typeof import('node:v8')).setFlagsFromString(FLAGS);
}
