// Takes the requirements and the Python versions of a TOML file from its parse. Only the text inside a string, such
// as `pytest>=6` or a whole tox.ini, is left to the readers of text.
import { unlessRefused } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import type { TextFile } from '../../../files/text-file';
import { SourceFile } from '../../../survey/source-file';
import { loadToml } from '../../../toml/load';
import type { TomlFile, TomlNode } from '../../../toml/nodes';
import { type FoundString, offsetInSpelling, stringsIn } from '../../../toml/strings';
import { oldestAllowedBy, type PythonVersion, pythonsOfEnvironments, testedPythonsIn } from './pythons';
import {
  normalName,
  type Requirement,
  REQUIREMENTS_KEY,
  REQUIREMENTS_SECTION,
  requirementsIn,
} from './requirements';

/** In a list of requirements, these keys name a group or an extra, and no package. */
const NAMES_NO_PACKAGE = /(include-group|name|extra)$/;

export class TomlInstalls {
  private readonly source: SourceFile;
  private readonly strings: FoundString[];

  private constructor(
    private readonly file: TextFile,
    private readonly toml: TomlFile,
  ) {
    this.source = new SourceFile(file, '');
    this.strings = stringsIn(toml.document);
  }

  /** Nothing for a file that is not valid TOML 1.0. */
  static of(file: TextFile): TomlInstalls | undefined {
    // A space in place of a byte-order mark keeps every offset.
    const source = new Source(file.text.replace(/^\uFEFF/, ' '), 'toml');
    return unlessRefused(() => new TomlInstalls(file, { source, document: loadToml(source) }));
  }

  /** The releases of some packages in a lock file, which has a table with a `name` and a `version` for each. */
  locked(names: string[]): Requirement[] {
    const versions = new Map(this.stringsAt(/^version$/).map((it) => [it.parents.at(-1), it]));
    return this.stringsAt(/^name$/).flatMap((string) => {
      const name = normalName(string.node.value);
      const version = versions.get(string.parents.at(-1));
      const isPackage = string.path.length === 3 && names.includes(name);
      return isPackage && version
        ? { ...this.bare(name, 'lock', offsetOf(string, 0)), ...constraintOf(version) }
        : [];
    });
  }

  requirements(names: string[]): Requirement[] {
    const byKey = new Map<TomlNode, Requirement>();
    const inStrings = this.strings.flatMap((string) => {
      this.addToKeyed(string, names, byKey);
      return this.inString(string, names);
    });
    return [...byKey.values(), ...inStrings].sort((a, b) => a.start - b.start);
  }

  /** The oldest Python that the file allows. */
  declaredPython(): PythonVersion | undefined {
    // mypy's `python_version` says which Python to check the code for. Only Pipenv's says which Python runs.
    const keys =
      this.source.name === 'Pipfile' ? /^python(_version)?$/ : /^(requires[-_]python|python(_requires)?)$/;
    for (const { node, path, parents } of this.stringsAt(keys)) {
      // In an inline table, Poetry's `python` limits one requirement and not the project.
      const version =
        path.at(-1) === 'python' && parents.at(-1)?.spelling ? undefined : oldestAllowedBy(node.value);
      if (version) return { version, source: this.source, offset: node.offset };
    }
    return undefined;
  }

  /** The version that Pipenv runs, or those that the environments of tox are named for. */
  testedPythons(): PythonVersion[] {
    if (this.source.name === 'Pipfile') return [this.declaredPython() ?? []].flat();
    return this.strings.flatMap((string) => {
      const { value } = string.node;
      const isListed = string.path.some((key) => key === 'env_list' || key === 'envlist');
      const found = isListed
        ? pythonsOfEnvironments(value)
        : testedPythonsIn({ ...this.file, path: 'tox.ini', text: value });
      return found.map(({ version, offset }) => ({
        version,
        source: this.source,
        offset: offsetOf(string, offset),
      }));
    });
  }

  private stringsAt(key: RegExp): FoundString[] {
    return this.strings.filter(({ path }) => key.test(String(path.at(-1))));
  }

  /** Poetry and Pipenv write `name = "^1"`, or `name = { version = "^1", extras = ["x"] }`. */
  private addToKeyed(string: FoundString, names: string[], byKey: Map<TomlNode, Requirement>): void {
    const { path, parents } = string;
    const depth = path.findIndex((key) => names.includes(normalName(String(key))));
    const [table, value = string.node] = parents.slice(depth);
    const isInList =
      this.source.name === 'Pipfile' || REQUIREMENTS_SECTION.test(path.slice(0, depth).join('.'));
    if (depth < 0 || !isInList || value.kind === 'array') return;
    const name = String(path[depth]);
    const start = this.file.text.indexOf(name, value.offset);
    const requirement = byKey.get(value) ?? {
      ...this.bare(normalName(name), 'table', start),
      set: table?.offset ?? 0,
      toml: { file: this.toml, path: path.slice(0, depth + 1), node: value },
    };
    byKey.set(value, requirement);
    const field = path[depth + 1] ?? 'version';
    if (field === 'extras') requirement.extras.push(string.node.value);
    if (field === 'version') Object.assign(requirement, constraintOf(string));
  }

  private inString(string: FoundString, names: string[]): Requirement[] {
    const { node, path, parents } = string;
    const isListed =
      path.some((key) => REQUIREMENTS_KEY.test(String(key))) && !NAMES_NO_PACKAGE.test(String(path.at(-1)));
    const format = isListed ? 'list' : node.value.includes('\n') ? 'settings' : 'commands';
    const list = parents.findLast(({ kind, spelling }) => kind === 'array' && spelling !== '') ?? node;
    return requirementsIn({ ...this.file, text: node.value }, format, names).map((inValue) => ({
      ...inValue,
      source: this.source,
      start: offsetOf(string, inValue.start),
      constraintStart: offsetOf(string, inValue.constraintStart),
      set: isListed ? list.offset : string.start + inValue.set,
      toml: { file: this.toml, path, node, inValue },
    }));
  }

  /** A requirement that any version meets. */
  private bare(name: string, form: Requirement['form'], start: number): Requirement {
    const anyVersion = { constraint: '', constraintStart: start };
    return { name, source: this.source, form, start, extras: [], ...anyVersion, marker: '', set: 0 };
  }
}

/** The offset in the file of a character of a string's value. */
function offsetOf({ node, start }: FoundString, index: number): number {
  return start + offsetInSpelling(node, index);
}

function constraintOf(version: FoundString): Pick<Requirement, 'constraint' | 'constraintStart'> {
  return { constraint: version.node.value, constraintStart: offsetOf(version, 0) };
}
