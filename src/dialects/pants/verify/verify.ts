import { isError, warning } from '../../../diagnostics/diagnostic';
import type { TomlFile } from '../../../toml/nodes';
import type { Diagnostic, Difference, Proof } from '../../../types';
import type { Verdict } from '../../dialect';
import type { Reader, TomlReading } from '../readers/reader';
import { type Config, DEFAULT } from '../resolve/config';
import { resolveConfig } from '../resolve/resolver';
import { nestedScopes } from '../target/catalogue';
import { ComparisonRules } from './comparison-rules';
import { type Neighbours, type Pair, stacksOf } from './neighbours';
import { Prover } from './prover';
import { Pants1Rank, unequalSections } from './rank-pants-1';
import { pants2RankDifference, unequallySetSections } from './rank-pants-2';
import { refusedSections } from './refused';

/**
 * Compares every option of every section, in both directions, under each reader. It is given only the text of the
 * TOML, and nothing from the rewriter.
 */
export function verify(tomlText: string, rules: ComparisonRules): Verdict {
  const { ini, readers, neighbours } = rules;
  const file = rules.loadToml(tomlText);
  const readings = readers.map((reader) => readBeside(ini.config, file, reader, neighbours));
  const diagnostics = readings.flatMap((reading) => reading.diagnostics);
  if (diagnostics.some(isError))
    return { diagnostics: readings.find((it) => it.diagnostics.some(isError))?.diagnostics ?? [] };
  const proofs = readers.map((reader, index) => {
    const reading = readings[index] as TomlReading;
    const pair = { ini, toml: resolveConfig(reading.config) };
    const proof = new Prover(pair, rules, reader, diagnostics).prove();
    const differing = new Set(proof.differences.map(({ section }) => section));
    const more = [...rankDifferences(pair, differing, reader, rules), ...refusedSections(reading, rules)];
    // A difference in `DEFAULT` is reported once, and not again for each section.
    const told = new Set(
      proof.differences.flatMap(({ section, option }) => (section === DEFAULT ? option : [])),
    );
    for (const it of more) if (!differing.has(it.section) && !told.has(it.option)) proof.differences.push(it);
    return proof;
  });
  const proof = merge(proofs);
  if (proof.differences.length === 0) rules.provedText = tomlText;
  return { proof, diagnostics: [...diagnostics, ...lackedBuiltIns(rules)] };
}

/** Reads a TOML that is to replace this INI. The INI's sections tell a child scope from a dict. */
export function readBeside(
  ini: Config,
  { document, source }: TomlFile,
  reader: Reader,
  { main }: Neighbours,
): TomlReading {
  let scopes: Set<string> | undefined;
  const isSection = (name: string): boolean => (scopes ??= nestedScopes(ini.sections.keys())).has(name);
  return reader.read(document, source, { isSection, main: main?.config });
}

function rankDifferences(
  pair: Pair,
  differing: Set<string>,
  reader: Reader,
  rules: ComparisonRules,
): Difference[] {
  if (!reader.givesValues) return [];
  const isFlat = reader.rankOrder !== 'last-file';
  const unequal = isFlat
    ? new Map(unequallySetSections(pair).map((it) => [it, undefined]))
    : unequalSections(pair);
  const sections = [...unequal.keys()].filter((section) => !differing.has(section));
  if (sections.length === 0) return [];
  const finders = stacksOf(pair, rules.neighbours, rules.target, reader).map((pairs) => {
    const stack = isFlat ? undefined : new Pants1Rank(pairs, rules, reader);
    return (section: string) =>
      stack
        ? stack.differenceIn(section, unequal.get(section))
        : pants2RankDifference(pairs, section, rules, reader);
  });
  return sections.flatMap((section) => finders.flatMap((find) => find(section) ?? []).slice(0, 1));
}

/** Merges the proofs of several readers. An option is the same only if it is the same under every reader. */
function merge([proof, ...others]: Proof[]): Proof {
  const merged = proof as Proof;
  const keyOf = ({ section, option }: Pick<Difference, 'section' | 'option'>): string =>
    `${section}\n${option}`;
  for (const other of others) {
    const known = new Set(merged.differences.map(keyOf));
    for (const difference of other.differences)
      if (!known.has(keyOf(difference))) merged.differences.push(difference);
    if (other.assumed === 0) continue;
    const assumed = new Set(other.options.filter((option) => option.assumed).map(keyOf));
    for (const option of merged.options) {
      if (option.assumed || !assumed.has(keyOf(option))) continue;
      option.assumed = true;
      merged.assumed++;
    }
  }
  return merged;
}

function lackedBuiltIns({ ini, target }: ComparisonRules): Diagnostic[] {
  const { config, defaults, sections } = ini;
  const { name: release, lackedBuiltIns: lacked } = target.facts;
  return lacked.flatMap((name) => {
    const users = [defaults, ...sections.values()].flatMap(({ scope, options }) =>
      scope.reference(name) ? [] : [...options.values()],
    );
    const user = users.find((option) => option?.uses.includes(name));
    const hint = `Define ${name} in [DEFAULT], or give --pants-version 2.14 or later, for which that is done.`;
    const message = `${release} has no built-in %(${name})s`;
    return user ? warning('retired-built-in', message, hint, config.source.placeAt(user.setting.offset)) : [];
  });
}
