#!/usr/bin/env node
import { loadCli } from '../src/cli/load';

void loadCli(__dirname, require)
  .main(process.argv.slice(2))
  .then((exitCode) => {
    process.exitCode = exitCode;
  });
