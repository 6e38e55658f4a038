#!/usr/bin/env node
import { loadCli } from '../src/cli/load';

void loadCli(__dirname, require)
  .main(process.argv.slice(2))
  .then((exitCode) => {
    process.exitCode = exitCode;
    // Exiting at once spares taking the heap apart. Only a terminal on Windows may still have output to write.
    if (process.platform !== 'win32') process.exit();
  });
