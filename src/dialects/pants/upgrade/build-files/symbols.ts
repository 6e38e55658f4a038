import { warning, type FileDiagnostic } from '../../../../diagnostics/diagnostic';
import { groupBy } from '../../../../groups';
import { memoize } from '../../../../memoize';
import { SourceFile } from '../../../../survey/source-file';
import type { Config } from '../../resolve/config';
import { loadedProviders } from '../../target/plugins';
import type { UpgradeContext } from '../context';
import { pluginsOf } from '../dead-names';
import type { UpgradedBuildFile } from './upgrade-build-file';

/** A call that starts a line, as the definition of a target does, or a call of `globs` and its kin. */
const CALL = /^[A-Za-z_]\w*(?=\s?\()|\b[rz]?globs(?=\s?\()/gm;
const PYTHON_WORDS = new Set([
  'print',
  'if',
  'elif',
  'for',
  'while',
  'with',
  'assert',
  'exec',
  'execfile',
  'map',
  'del',
  'raise',
  'list',
  'globals',
  'setattr',
]);

const DEFINITION = /\b(?:def|class|as) (\w+)|\bimport (.*)|^(\w+)\s*=/gm;

export interface SymbolUse {
  symbol: string;
  source: SourceFile;
  offset: number;
}

/** A call that the upgrade rewrites is no longer a use. */
export function symbolUsesIn(files: UpgradedBuildFile[]): Map<string, SymbolUse[]> {
  const uses = files.flatMap(({ file, isRewritten }) => {
    const source = new SourceFile(file, '');
    return [...file.text.matchAll(CALL)]
      .filter(({ index }) => !isRewritten(index))
      .map(({ 0: symbol, index }) => ({ symbol, source, offset: index }));
  });
  return groupBy(uses, ({ symbol }) => symbol);
}

/** Keeps the matches of one symbol that are real calls, and drops them all if the file defines that symbol itself. */
export function* realUses(uses: SymbolUse[]): Generator<SymbolUse> {
  const definedIn = memoize(
    ({ text }: SourceFile) =>
      new Set([...text.matchAll(DEFINITION)].flatMap(([, ...names]) => names.join(' ').match(/\w+/g) ?? [])),
  );
  for (const use of uses) {
    const { symbol, source, offset } = use;
    const isCall =
      !PYTHON_WORDS.has(symbol) && source.text[offset - 1] !== '.' && source.regionAt(offset).kind === 'code';
    if (isCall && !definedIn(source).has(symbol)) yield use;
  }
}

/** The calls in BUILD files that the target cannot read. */
export function missingSymbolWarnings(
  uses: Map<string, SymbolUse[]>,
  stack: Config[],
  context: UpgradeContext,
): FileDiagnostic[] {
  const { backends, to } = context;
  const plugins = pluginsOf(stack, context);
  const loaded = loadedProviders(stack, backends);
  return [...uses].flatMap(([symbol, all]) => {
    const [provider] = backends.neededForSymbol(symbol, loaded);
    if ((backends.hasSymbol(symbol) && !provider) || plugins.name(symbol)) return [];
    const isGlob = symbol.endsWith('globs');
    const unless = plugins.areUnseen && !isGlob ? ', unless a plugin defines it' : '';
    const message = `Pants ${to} cannot read a BUILD file that calls ${symbol}()${unless}`;
    const hint = isGlob
      ? `This call cannot be rewritten exactly. Write the patterns as a list, such as sources=['*.py', '!old.py'], with **/ for any depth.`
      : provider
        ? `Add ${provider.name} to ${provider.option}.`
        : symbol === 'source_root' || symbol === 'maven_layout'
          ? 'Take the call out. Pants finds the usual source roots itself, and [source] can list others.'
          : 'Replace it with a target type that "./pants targets" lists.';
    return [...realUses(all)].map(({ source, offset }) => ({
      file: source.file.path,
      ...warning('build-symbol', message, hint, source.placeAt(offset)),
    }));
  });
}
