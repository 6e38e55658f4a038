import { type Change, applyChanges } from '../../../../changes';
import { type FileDiagnostic, warning } from '../../../../diagnostics/diagnostic';
import type { TextFile } from '../../../../files/text-file';
import { SourceFile } from '../../../../survey/source-file';
import type { FileChange } from '../../../upgrader';
import { bansImports, takesSourceArgument } from '../../target/targets';
import type { RewrittenText, UpgradeContext } from '../context';
import { hasGlobArithmetic, rewriteGlobs } from './globs';
import { allCalls, allItems, bindingOf, type Call, type Item, type Node, parseStatements } from './syntax';

/** A file without any of these words needs no closer look. */
const OLD_SYNTAX = /globs\b|\bsource\s*=|\bresource(s|_targets)\s*=|\bimport\b/;
const TARGETS_WITH_RESOURCES = /^(java|scala|python|junit|jvm)_|^annotation_processor$/;
const RESOURCES_HINT = 'Put those files in a resources() target, and list that under dependencies.';
const LONGEST_QUOTE = 120;

export interface UpgradedBuildFile extends RewrittenText {
  /** The file before the upgrade. */
  file: TextFile;
  /** Whether the file imports a module. */
  hasImports: boolean;
  /** Whether the call that starts at an offset of the old text is rewritten. */
  isRewritten(offset: number): boolean;
}

/** The edits to one stretch of a file. */
interface Rewritten {
  start: number;
  end: number;
  changes: Change[];
  reason: string;
}

/** Rewrites the syntax of a BUILD file that the target cannot read, wherever that can be done exactly. */
export function upgradeBuildFile(
  file: TextFile,
  { to, backends }: Pick<UpgradeContext, 'to' | 'backends'>,
): UpgradedBuildFile {
  const { text, path } = file;
  const source = new SourceFile(file, '');
  const statements = (OLD_SYNTAX.test(text) && parseStatements(text)) || [];
  const defined = definedNames(statements);
  const calls = allCalls(statements).filter(({ callee }) => !defined.has(callee.text));
  const targets = calls.filter(({ callee }) => backends.hasSymbol(callee.text));

  const needsLists = !backends.hasSymbol('globs') || hasGlobArithmetic(statements);
  const reason = `Pants ${to} takes a list of patterns in place of globs(), rglobs() and zglobs()`;
  const lists =
    needsLists && !['globs', 'rglobs', 'zglobs'].some((name) => defined.has(name))
      ? rewriteGlobs(statements)
      : [];
  const rewritten: Rewritten[] = [
    ...lists.map(({ value, changes }) => ({
      ...spanOf(value),
      changes: withoutEmptiedLines(changes, text),
      reason,
    })),
    ...(takesSourceArgument(to) ? [] : targets.flatMap((call) => rewriteSource(call, to))),
  ].sort((a, b) => a.start - b.start);

  const imports = [...allItems(statements)].flatMap(({ nodes }) =>
    nodes.filter((node) => node.text === 'import'),
  );
  const resourceArguments = targets
    .filter(({ callee }) => TARGETS_WITH_RESOURCES.test(callee.text))
    .flatMap(({ args }) => args.items.flatMap((item) => bindingOf(item).name ?? []))
    .filter((name) => /^resource(s|_targets)$/.test(name.text));
  const tell = ({ start }: Node, what: string, hint: string): FileDiagnostic => {
    const message = `Pants ${to} cannot read a BUILD file that ${what}`;
    return { file: path, ...warning('build-symbol', message, hint, source.placeAt(start)) };
  };
  const diagnostics = [
    ...(bansImports(to) ? imports : []).map((it) =>
      tell(it, 'imports a module', 'Write the values out, or move that code into a plugin.'),
    ),
    ...resourceArguments.map((it) => tell(it, `gives a target ${it.text}=`, RESOURCES_HINT)),
  ];
  const callStarts = new Set(
    lists.flatMap(({ value }) => allCalls([{ nodes: value }]).map(({ callee }) => callee.start)),
  );
  return {
    file,
    text: applyChanges(
      text,
      rewritten.flatMap(({ changes }) => changes),
    ),
    changes: rewritten.map((it) => describe(it, source)),
    diagnostics,
    hasImports: imports.length > 0,
    isRewritten: (offset) => callStarts.has(offset),
  };
}

function definedNames(statements: Item[]): Set<string | undefined> {
  return new Set(
    statements.flatMap((item) =>
      /^(def|class)$/.test(item.nodes[0]?.text ?? '') ? item.nodes[1]?.text : bindingOf(item).name?.text,
    ),
  );
}

function spanOf(nodes: Node[]): { start: number; end: number } {
  return { start: (nodes[0] as Node).start, end: (nodes.at(-1) as Node).end };
}

/** `source='main.py'` becomes `sources=['main.py']`. */
function rewriteSource({ args }: Call, to: string): Rewritten[] {
  const bindings = args.items.map(bindingOf);
  const { name, value = [] } = bindings.find((it) => it.name?.text === 'source') ?? {};
  if (!name || value.length === 0 || bindings.some((it) => it.name?.text === 'sources')) return [];
  const { start, end } = spanOf(value);
  const insert = (offset: number, text: string): Change => ({ offset, length: 0, text });
  const brackets =
    value.length === 1 && value[0]?.text === 'None' ? [] : [insert(start, '['), insert(end, ']')];
  const reason = `Pants ${to} takes sources=[...] in place of source=`;
  return [{ start: name.start, end, changes: [insert(name.end, 's'), ...brackets], reason }];
}

/** Where the deletions leave nothing of a line, such as `exclude=[` or `],`, the whole line goes. */
function withoutEmptiedLines(changes: Change[], text: string): Change[] {
  const merged: Change[] = [];
  for (const change of changes.toSorted((a, b) => a.offset - b.offset)) {
    const last = merged.at(-1);
    if (last?.text === '' && change.text === '' && last.offset + last.length === change.offset)
      last.length += change.length;
    else merged.push({ ...change });
  }
  return merged.map((change) => {
    const end = change.offset + change.length;
    const indent = /\n([ \t]*)$/.exec(text.slice(Math.max(change.offset - 200, 0), change.offset))?.[1];
    const rest = /^[ \t]*\r?\n/.exec(text.slice(end, end + 200))?.[0];
    if (change.text !== '' || indent === undefined || rest === undefined) return change;
    return {
      offset: change.offset - indent.length,
      length: indent.length + change.length + rest.length,
      text: '',
    };
  });
}

function describe({ start, end, changes, reason }: Rewritten, source: SourceFile): FileChange {
  const old = source.text.slice(start, end);
  const now = applyChanges(
    old,
    changes.map((it) => ({ ...it, offset: it.offset - start })),
  );
  const oneLine = (text: string): string => text.slice(0, LONGEST_QUOTE).replace(/\s+/g, ' ');
  return {
    file: source.file.path,
    line: source.placeAt(start).line,
    kind: 'build-file',
    reason,
    old: oneLine(old),
    new: oneLine(now),
  };
}
