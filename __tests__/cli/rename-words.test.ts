import { INI, reportOf } from '../support/cli';
import { makeFolder } from '../support/folders';

const each = (words: string, make: (word: string) => [name: string, text: string]) =>
  words.split(/,\s*/).map((word) => [word, ...make(word)]);
const script = (line: string): [string, string] => ['ci.sh', line];
const step = (action: string, key: string) =>
  `steps:\n  - uses: ${action}\n    with:\n      ${key}: pants.ini`;

/** For each rule that renames: every word that makes it apply, in a file that uses the word. */
const WORDS = {
  copied: [
    ...each('cp, mv, scp, rsync, install, docker cp, kubectl cp', (it) => script(`${it} pants.ini out/`)),
    ...each('COPY, ADD', (it) => ['Dockerfile', `${it} pants.ini /app/`]),
  ],
  hashed: [
    ...each('sha1sum, sha256sum, shasum, md5sum, b2sum, cksum, md5, git hash-object', (it) =>
      script(`${it} pants.ini`),
    ),
    ...each('cut, awk, head, tr, sort, sed, tee, wc, base64', (it) => script(`md5sum pants.ini | ${it}`)),
    ...each(`checksum "pants.ini", hashFiles('pants.ini')`, (it) => ['ci.yml', `key: v1-{{ ${it} }}`]),
  ],
  named: [
    ...each('ls, stat, du, chmod, chown, chgrp, inotifywait, fswatch', (it) => script(`${it} pants.ini`)),
    ...each('add, ls-files, ls-tree, log, status, rev-list, update-index', (it) =>
      script(`git ${it} pants.ini`),
    ),
    ...each('--quiet, --name-only, --stat, --exit-code', (it) => script(`git diff ${it} pants.ini`)),
    ...each('test -e, [ -f, [[ -r, test -s, test -w', (it) => script(`${it} pants.ini`)),
    ...each('tar cf, tar -rf, tar uf, tar --create, tar --append', (it) => script(`${it} out pants.ini`)),
    ...each('jar cf, jar uf, jar --create, zip, 7z a, 7z u, git archive', (it) =>
      script(`${it} out pants.ini`),
    ),
    ...each('gzip, bzip2, xz, zstd', (it) => script(`tar c pants.ini | ${it}`)),
    ...each('entr, wc', (it) => script(`ls pants.ini | ${it}`)),
  ],
  listed: [
    ...each(
      `paths, paths-ignore, files, key_files, changes, exists, include, includes, exclude, excludes, ignore, watch,
      sources, inputs, assets, artifacts, artifact_paths, cache-dependency-path, sparse-checkout, extraResources`,
      (it) => ['ci.yml', `${it}:\n  - pants.ini`],
    ),
    ...each('source, sources, srcs, data, dependencies, deps, fileset', (it) => [
      'BUILD',
      `f(${it}=['pants.ini'])`,
    ]),
    ...each('cache, upload-artifact, checkout, setup-python, changed-files, paths-filter', (it) => [
      'ci.yml',
      step(`actions/${it}@v4`, 'path'),
    ]),
    ...each('MANIFEST.in, CODEOWNERS, .gitattributes', (it) => [it, 'pants.ini x']),
  ],
  label: each('name, displayName, description, label', (it) => ['ci.yml', `${it}: Check pants.ini`]),
  'handed-to-pants': [
    ...each('--pants-config-files, --config-override', (it) => script(`./pants ${it}=pants.ini`)),
    ...each('CONFIG_FILES, PANTS_CONFIG_FILES, GLOBAL_PANTS_CONFIG_FILES, CONFIG_OVERRIDE', (it) =>
      script(`export PANTS_${it}=pants.ini`),
    ),
  ],
};

test.each(Object.entries(WORDS))('every word of the rule %s lets a mention be renamed', (rule, cases) => {
  const files = cases.flatMap(([, name, text], index) => [
    [`${index}/pants.ini`, INI],
    [`${index}/${name}`, `${text}\n`],
  ]);
  const { references } = reportOf(makeFolder(Object.fromEntries(files)), [
    '.',
    '--dry-run',
    '--update-references',
  ]);
  const found = cases.map(([word, name], index) => {
    const reference = references.find(({ file }) => file === `${index}/${name}`);
    return [word, reference?.rule, reference?.status];
  });
  expect(found).toEqual(cases.map(([word]) => [word, rule, 'updated']));
});
