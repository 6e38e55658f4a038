// npm run catalogue: installs each release from PyPI, and writes down its scopes, options and types.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { catalogueOf } from './pants/catalogue';
import { RELEASES } from './pants/install';

async function writeCatalogue(): Promise<void> {
  for (const version of Object.keys(RELEASES)) {
    for (const { path, text } of await catalogueOf(version)) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    }
    console.log(`Wrote the catalogue of Pants ${version}.`);
  }
}

writeCatalogue().catch((failure: Error) => {
  console.error(failure.message);
  process.exitCode = 1;
});
