// Prints nothing on standard output, where pre-commit expects only the file name from `npm pack`.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, cpSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { build, type BuildOptions, type Plugin } from 'esbuild';

const TOOLS = 'src/dialects/python/tools';

/** Keeps each other dialect, and the converter of each large tool, in a file that only its own runs open. */
const separateDialects: Plugin = {
  name: 'separate-dialects',
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\/(node|python)$/ }, ({ path, importer }) =>
      importer.endsWith('registry.ts')
        ? { path: `./dialect-${path.slice(2)}.js`, external: true }
        : undefined,
    );
    bundler.onResolve({ filter: /^\.\/converter$/ }, ({ resolveDir }) => ({
      path: `./tool-${basename(resolveDir)}.js`,
      external: true,
    }));
  },
};

const OPTIONS: BuildOptions = {
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  // `import()` becomes a lazy `require`, which spares starting Node's ES module loader.
  supported: { 'dynamic-import': false },
  // These load only when a run needs them. The two parsers and diff load faster bundled.
  external: ['yargs', 'ini', 'picomatch', 'yaml'],
  // Less to read at start-up. Names stay as they are, for the profiler.
  minifySyntax: true,
  minifyWhitespace: true,
  plugins: [separateDialects],
  logOverride: { 'direct-eval': 'silent' },
  logLevel: 'warning',
};

async function buildAll(): Promise<void> {
  rmSync('dist', { recursive: true, force: true });
  const converters = readdirSync(TOOLS)
    .map((tool) => [`tool-${tool}`, `${TOOLS}/${tool}/converter.ts`] as const)
    .filter(([, path]) => existsSync(path));
  await build({
    ...OPTIONS,
    entryPoints: {
      ini2toml: 'bin/ini2toml.ts',
      cli: 'src/cli/main.ts',
      index: 'src/index.ts',
      'codemod-support': 'src/codemod-support.ts',
      'dialect-node': 'src/dialects/node/index.ts',
      'dialect-python': 'src/dialects/python/index.ts',
      ...Object.fromEntries(converters),
    },
  });
  cpSync('src/dialects/pants/target/catalogue', 'dist/catalogue', { recursive: true });
  cpSync('src/dialects/pants/upgrade/data', 'dist/data', { recursive: true });
  chmodSync('dist/ini2toml.js', 0o755);
  execFileSync(process.execPath, ['--require', 'tsx/cjs', 'scripts/warm-up.ts'], { stdio: 'pipe' });
  copyFileSync('node_modules/@iarna/toml/LICENSE', 'dist/iarna-toml.LICENSE');
  copyFileSync('node_modules/diff/LICENSE', 'dist/diff.LICENSE');
  copyFileSync('node_modules/yargs-parser/LICENSE.txt', 'dist/yargs-parser.LICENSE');
  const tsc = 'node_modules/typescript/bin/tsc';
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.types.json'], { stdio: ['ignore', 2, 2] });
}

buildAll().catch((failure: Error) => {
  console.error(failure.message);
  process.exitCode = 1;
});
