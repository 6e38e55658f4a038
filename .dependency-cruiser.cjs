// Each layer may import from those before it, and from none after it.
const LAYERS = [
  'diagnostics',
  'python-syntax',
  'ini',
  'toml',
  'files',
  'patch',
  'survey',
  'gate',
  'plan',
  'dialects',
  'run',
  'cli',
];

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    forbid('no-circle', {}, { circular: true }),
    forbid(
      'verifier-imports-no-rewriter',
      { path: '^src/dialects/[^/]+/(verify|resolve|readers|target|tools)' },
      { path: '^src/dialects/[^/]+/(rewrite|upgrade)', reachable: true },
    ),
    forbid(
      'model-of-a-tool-imports-no-writer',
      { path: '^src/dialects/python/(verify|(option-tool|tools/[^/]+)/model)/' },
      { path: '^src/(toml/editor|dialects/python/(option-tool|tools/[^/]+)/write)', reachable: true },
    ),
    forbid(
      'gate-imports-no-writer',
      { path: '^src/gate/|^src/dialects/(python/verify/|node/verify)' },
      {
        path: '^src/(dialects/.*/(rewrite|write|upgrade|repository)[/.]|toml/editor|plan/)',
        reachable: true,
      },
    ),
    forbid(
      'only-the-list-names-a-tool',
      { path: '^src/', pathNot: '^src/dialects/python/tools/([^/]+/|list\\.ts)' },
      { path: '^src/dialects/python/tools/[^/]+/' },
    ),
    forbid(
      'verifier-is-handed-its-tools',
      { path: '^src/dialects/python/verify/' },
      { path: '^src/dialects/python/tools/[^/]+/', reachable: true },
    ),
    forbid(
      'shared-code-knows-no-dialect',
      { path: '^src/(?!dialects/|codemod-support)' },
      { path: '^src/dialects/[^/]+/' },
    ),
    ...LAYERS.slice(0, -1).map((layer, index) =>
      forbid(
        `${layer}-imports-no-later-layer`,
        { path: `^src/${layer}/` },
        { path: `^src/(${LAYERS.slice(index + 1).join('|')})/` },
      ),
    ),
  ],
  // Imports of types count too.
  options: { tsPreCompilationDeps: true, includeOnly: '^(src|transforms)/' },
};
