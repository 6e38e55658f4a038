// Finds the lines that install a package, in each kind of text that has such lines. TOML has a reader of its own.
import type { TextFile } from '../../../files/text-file';
import { SourceFile } from '../../../survey/source-file';
import type { TomlPath } from '../../../toml/edit';
import type { TomlFile, TomlNode } from '../../../toml/nodes';
import type { RequirementFormat } from './requirement-files';

export interface Requirement {
  /** The package's name in lower case, with `-` between its words. */
  name: string;
  source: SourceFile;
  /** `pip`: `name[extra]>=1`. `table`: `name = "^1"`, for Poetry and Pipenv. The others are named for their file. */
  form: 'pip' | 'table' | 'conda' | 'lock' | 'hook';
  /** The offset of the name. */
  start: number;
  extras: string[];
  /** Empty where any version will do. */
  constraint: string;
  constraintStart: number;
  /** The environment marker after the `;`. */
  marker: string;
  /** The requirements of one file that have the same `set` are installed together. */
  set: number;
  /** In a TOML file: the value that has the requirement, and for a string, the requirement as that string's text has it. */
  toml?: { file: TomlFile; path: TomlPath; node: TomlNode; inValue?: Requirement };
}

const VERSION = String.raw`\d+(?:\.\d+)*`;
const CLAUSE = String.raw`(?:===?|~=|<=?|>=?|!=)[ \t]*${VERSION}[\w.*]*`;
/** The text that follows a package's name in each format. The group `constraint` holds the demand on the version. */
const PIP_TAIL = new RegExp(
  String.raw`^(?:[ \t]*\[(?<extras>[\w, -]*)\])?(?:[ \t(]*(?<constraint>${CLAUSE}(?:[ \t]*,[ \t]*${CLAUSE})*)\)?)?(?:[ \t]*;(?<marker>.{0,200}))?`,
  'd',
);
const CONDA_TAIL = new RegExp(String.raw`^(?<constraint>=${VERSION})`, 'd');
const JSON_LOCK_TAIL = /^": \{[^{}]*?"version": "(?<constraint>[^"]+)"/d;
const HOOK_TAIL = new RegExp(
  String.raw`^(?:\.git)?["']?[ \t]*\r?\n(?:(?!.*repo:).*\r?\n){0,8}?[ \t]*rev:[ \t"']*(?:[\da-f]{40}\W+frozen: )?(?<constraint>v?\d+\.${VERSION})`,
  'd',
);
/** Pipenv lists the hashes of all of a release's files before its version. */
const LONGEST_LOCK_ENTRY = 20_000;
const LONGEST_TAIL = 1000;

const INSTALL_COMMAND = /\b(?:pip[\d.]*(?:\.exe)?|pipx|uv tool) +(?:-\S+ +)*install\b[^;&|\n]*$/;
const HEADER_OR_KEY = /^\[([^\n]*)\][ \t\r]*(?:#.*)?$|^([\w.-]+)[ \t]*[=:](?!=)/gm;
export const REQUIREMENTS_KEY = /dependenc|requires?$|^deps$/;
export const REQUIREMENTS_SECTION = /dependenc|extras_require|^(dev-)?packages$/;
const PYTHON_CONTEXT =
  /(requir|extras|deps|dependenc|\binstall\()|keywords|packages|\b(run|notify|session)\(|\bdef /gi;

export function normalName(spelled: string): string {
  return spelled.toLowerCase().replaceAll('_', '-');
}

/** The requirements of a file, for the packages of some names. */
export function requirementsIn(file: TextFile, format: RequirementFormat, names: string[]): Requirement[] {
  const words = names.map((name) => name.replaceAll('-', '[-_]')).join('|');
  const pattern = new RegExp(String.raw`(?:(?<![\w.-])|(?<=/mirrors-))(?:${words})(?![\w-])`, 'gi');
  const finder = new RequirementFinder(new SourceFile(file, ''), format);
  return [...file.text.matchAll(pattern)].flatMap(({ 0: name, index }) => finder.at(index, name) ?? []);
}

/** A key of an INI file, and the section that it is in. */
interface Key {
  offset: number;
  name: string;
  section: string;
}

class RequirementFinder {
  private readonly keys: Key[] = [];
  /** The finder is asked in the order of the file, so its place among the keys only moves forward. */
  private keyIndex = -1;

  constructor(
    private readonly source: SourceFile,
    private readonly format: RequirementFormat,
  ) {
    let section = '';
    for (const match of format === 'settings' ? source.text.matchAll(HEADER_OR_KEY) : []) {
      section = match[1] ?? section;
      this.keys.push({ offset: match.index, name: match[2] ?? '', section });
    }
  }

  at(start: number, spelled: string): Requirement | undefined {
    const { source, format } = this;
    const end = start + spelled.length;
    const head = source.head(start);
    const read = (
      form: Requirement['form'],
      tail: RegExp,
      set = 0,
      length = LONGEST_TAIL,
    ): Requirement | undefined => {
      const match = tail.exec(source.text.slice(end, end + length));
      if (!match) return undefined;
      const { extras = '', constraint = '', marker = '' } = match.groups ?? {};
      const constraintStart = end + (match.indices?.groups?.constraint?.[0] ?? 0);
      return {
        name: normalName(spelled),
        source,
        form,
        start,
        extras: extras.match(/[\w-]+/g) ?? [],
        constraint,
        constraintStart,
        marker,
        set,
      };
    };

    if (/(^|\s)#/.test(head)) return undefined;
    if (format === 'lock')
      return head.endsWith('"') ? read('lock', JSON_LOCK_TAIL, 0, LONGEST_LOCK_ENTRY) : undefined;
    if (/\/(mirrors-)?$/.test(head))
      return format === 'hooks' && head.includes('repo:') ? read('hook', HOOK_TAIL) : undefined;
    if (format === 'conda' && /^\s*- $/.test(head) && !this.isUnderPip(start, head))
      return read('conda', CONDA_TAIL) ?? read('conda', PIP_TAIL);

    const set = this.setAt(start, end, head, this.keyAt(start));
    const requirement = read('pip', PIP_TAIL, set ?? start);
    // A name with a version is a requirement wherever it stands. A bare name may be a command or a keyword.
    return set !== undefined || requirement?.constraint ? requirement : undefined;
  }

  /**
   * The start of the list or the command that installs the name at an offset, if the name stands in such a list or
   * command.
   */
  private setAt(start: number, end: number, head: string, key: Key | undefined): number | undefined {
    const { source, format } = this;
    const after = source.text.slice(end, end + LONGEST_TAIL).replace(PIP_TAIL, '');
    const before = source
      .before(start)
      .replace(/\\\r?\n/g, (continuation) => ' '.repeat(continuation.length));
    const command = INSTALL_COMMAND.exec(before);
    if (command && /\s["']?$/.test(head) && /^(["'\s]|$)/.test(after)) return start - command[0].length;

    const endsLine = /^[ \t\\]*(#|--hash|\r?\n|$)/.test(after);
    const isWholeString = /["']$/.test(head) && /^(["'](?!\s*[:\]]\s*[=[(])|\r?\n)/.test(after);
    if (format === 'list' || format === 'conda') return endsLine && /^\s*(- )?$/.test(head) ? 0 : undefined;
    if (format === 'python' && isWholeString) {
      const context = [...before.matchAll(PYTHON_CONTEXT)].at(-1);
      return context?.[1]
        ? start - before.length + Math.max(before.lastIndexOf('['), context.index)
        : undefined;
    }
    if (
      !key ||
      key.offset === start ||
      !(REQUIREMENTS_KEY.test(key.name) || REQUIREMENTS_SECTION.test(key.section))
    )
      return undefined;
    const isWholeLine = endsLine && /^([\w.-]+\s*=)?\s*([\w!,{}.-]+:\s*)?$/.test(head);
    return isWholeString || isWholeLine ? key.offset : undefined;
  }

  private keyAt(offset: number): Key | undefined {
    while ((this.keys[this.keyIndex + 1]?.offset ?? Infinity) <= offset) this.keyIndex++;
    return this.keys[this.keyIndex];
  }

  /** conda hands the items that are indented under `- pip:` to pip. */
  private isUnderPip(start: number, head: string): boolean {
    const indents = [...this.source.before(start).matchAll(/^([ \t]*)- pip:/gm)];
    return (indents.at(-1)?.[1]?.length ?? Infinity) < head.indexOf('-');
  }
}
