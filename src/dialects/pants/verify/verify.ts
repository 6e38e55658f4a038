import { isError, warning } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import { loadToml } from '../../../toml/load';
import type { TomlDocument } from '../../../toml/nodes';
import type { Diagnostic, Difference, Proof } from '../../../types';
import type { Verdict } from '../../dialect';
import type { Reader, TomlReading } from '../readers/reader';
import { DEFAULT, type Config } from '../resolve/config';
import { resolveConfig, type Resolution } from '../resolve/resolver';
import { nestedScopes } from '../target/catalogue';
import { Prover } from './prover';
import { flatRankDifference, unequallySetSections } from './flat-rank';
import { stacksOf, type Neighbours, type Pair } from './neighbours';
import { Stack, unequalSections } from './rank';
import { refusedSections } from './refused';
import type { Standards } from './standards';

/** What a proof is about, besides the two files. */
export interface Terms {
  standards: Standards;
  readers: Reader[];
  neighbours: Neighbours;
}

/** Compares every option of every section, in both directions, under each reader. Of the TOML it gets only the text. */
export function verify(ini: Resolution, tomlText: string, terms: Terms): Verdict {
  const source = new Source(tomlText, 'toml');
  const document = loadToml(source);
  const readings = terms.readers.map((reader) =>
    readBeside(ini.config, document, source, reader, terms.neighbours),
  );
  const diagnostics = readings.flatMap((reading) => reading.diagnostics);
  if (diagnostics.some(isError))
    return { diagnostics: readings.find((it) => it.diagnostics.some(isError))?.diagnostics ?? [] };
  const proofs = terms.readers.map((reader, index) => {
    const reading = readings[index] as TomlReading;
    const pair = { ini, toml: resolveConfig(reading.config) };
    const proof = new Prover(pair, terms, reader, diagnostics).prove();
    const differing = new Set(proof.differences.map(({ section }) => section));
    const more = [
      ...rankDifferences(pair, differing, reader, terms),
      ...refusedSections(ini, reading, terms),
    ];
    // What differs in `DEFAULT` is not told again for a section.
    const told = new Set(
      proof.differences.flatMap(({ section, option }) => (section === DEFAULT ? option : [])),
    );
    for (const it of more) if (!differing.has(it.section) && !told.has(it.option)) proof.differences.push(it);
    return proof;
  });
  return { proof: merge(proofs), diagnostics: [...diagnostics, ...lackedBuiltIns(ini, terms)] };
}

/** A TOML, as a reader takes it where it stands for this INI. */
export function readBeside(
  ini: Config,
  document: TomlDocument,
  source: Source,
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
  { standards, neighbours }: Terms,
): Difference[] {
  if (!reader.givesValues) return [];
  const isFlat = reader.rankOrder !== 'last-file';
  const unequal = isFlat
    ? new Map(unequallySetSections(pair).map((it) => [it, undefined]))
    : unequalSections(pair);
  const sections = [...unequal.keys()].filter((section) => !differing.has(section));
  if (sections.length === 0) return [];
  const finders = stacksOf(pair, neighbours, standards.target, reader).map((pairs) => {
    const stack = isFlat ? undefined : new Stack(pairs, standards, reader);
    return (section: string) =>
      stack
        ? stack.differenceIn(section, unequal.get(section))
        : flatRankDifference(pairs, section, standards, reader);
  });
  return sections.flatMap((section) => finders.flatMap((find) => find(section) ?? []).slice(0, 1));
}

/** An option holds if it does under every reader. */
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

function lackedBuiltIns({ config, defaults, sections }: Resolution, { standards }: Terms): Diagnostic[] {
  const { name: release, lackedBuiltIns: lacked } = standards.target.facts;
  return lacked.flatMap((name) => {
    const users = [defaults, ...sections.values()].flatMap(({ scope, options }) =>
      scope.reference(name) ? [] : [...options.values()],
    );
    const user = users.find((option) => option?.uses.includes(name));
    const hint = `Define ${name} in [DEFAULT], or give --pants-version 2.14 or later, for which that is done.`;
    return user
      ? warning(
          'retired-built-in',
          `${release} has no built-in %(${name})s`,
          hint,
          config.source.placeAt(user.setting.offset),
        )
      : [];
  });
}
