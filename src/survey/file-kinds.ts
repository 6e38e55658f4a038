/** What sort of file a mention stands in. */
export type FileKind =
  | 'history'
  | 'prose'
  /** Lines of commands: a shell script, a Dockerfile. */
  | 'shell'
  | 'make'
  | 'yaml'
  | 'json'
  | 'build'
  /** A file with one path or pattern on each line. */
  | 'list'
  | 'settings'
  | 'markup'
  | 'python'
  /** A program with `//` and block comments. */
  | 'curly'
  /** A program with `#` comments. */
  | 'hashed'
  | 'batch'
  | 'unknown';

const BY_NAME: [RegExp, FileKind][] = [
  [/^(BUILD|WORKSPACE)(\.(?!md$|txt$|rst$)[\w-]+)?$|\.bzl$/, 'build'],
  [/^(GNU)?[Mm]akefile(\.\w+)?$|\.mk$/, 'make'],
  [/^(Docker|Container)file|\.[Dd]ockerfile$|\.(sh|bash|zsh|ksh|bats|env|envrc)$|^\.env\./, 'shell'],
  [/^\.\w+ignore$|^(MANIFEST\.in|CODEOWNERS|\.gitattributes|\.editorconfig)$/, 'list'],
  [
    /^CMakeLists\.txt$|^(Rake|Vagrant|Gem|Proc)file$|\.(rb|pl|pm|r|ps1|psm1|tf|nix|cmake|exs?|fish)$/,
    'hashed',
  ],
  [/^(requirements|constraints).*\.txt$|\.(ini|cfg|conf|toml|properties|rc)$|\.ini\./, 'settings'],
  [/\.(md|markdown|mdx|rst|txt|adoc|asc|asciidoc|org|textile|wiki|html?)(\.(mustache|j2|in))?$/i, 'prose'],
  [/^(README|CONTRIBUTING|INSTALL|HACKING|NOTICE|LICEN[CS]E|TODO|FAQ|AUTHORS)$/, 'prose'],
  [/\.ya?ml$/, 'yaml'],
  [/\.json[c5]?$/, 'json'],
  [/\.(xml|xsd|xslt?|plist|iml|svg)$/, 'markup'],
  [/\.py[iw]?$/, 'python'],
  [/^Jenkinsfile|\.([cm]?[jt]sx?|vue|svelte|java|scala|sbt|kts?|groovy|gradle|go|rs|swift)$/, 'curly'],
  [/\.(c|cc|cpp|h|hpp|cs|php|dart|proto|thrift)$/, 'curly'],
  [/\.(bat|cmd)$/i, 'batch'],
];

const BY_INTERPRETER: [RegExp, FileKind][] = [
  [/^#!.*\b(ba|z|k|da)?sh\b/, 'shell'],
  [/^#!.*\bpython/, 'python'],
  [/^#!.*\bnode\b/, 'curly'],
  [/^#!/, 'hashed'],
];

const HISTORY_NAME =
  /^(change(s|[-_]?log)|history|news|release[-_]?notes|releases)([-_.]v?[\d.x]+)?(\.[a-z]+)?$/i;
const HISTORY_FOLDER = /(^|\/)((changelogs?(\.d)?|release[-_]?notes)\/|notes\/(v?\d[^/]*|master\.\w+)$)/i;

/** `path` is relative to its repository, with `/` between its parts. */
export function kindOf(path: string, text: string): FileKind {
  const name = path.slice(path.lastIndexOf('/') + 1);
  const start = text.slice(0, 200);
  const kind =
    BY_NAME.find(([pattern]) => pattern.test(name))?.[1] ??
    BY_INTERPRETER.find(([pattern]) => pattern.test(start))?.[1] ??
    (/(^|\/)\.husky\//.test(path) ? 'shell' : 'unknown');
  const mayBeHistory = kind === 'prose' || (kind === 'unknown' && !name.includes('.'));
  return mayBeHistory && (HISTORY_NAME.test(name) || HISTORY_FOLDER.test(path)) ? 'history' : kind;
}
