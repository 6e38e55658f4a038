import { join } from 'node:path';
import { diagnosticOf, type FileDiagnostic, Refusal } from '../../../diagnostics/diagnostic';
import { Source } from '../../../diagnostics/source';
import { isTomlPath } from '../../../files/paired-paths';
import type { TextFile } from '../../../files/text-file';
import type { IniTree } from '../../../ini/tree';
import { memoize } from '../../../memoize';
import { loadToml } from '../../../toml/load';
import type { TomlFile } from '../../../toml/nodes';
import type { Diagnostic, Proof } from '../../../types';
import { SHARED_FILES } from '../file-names';
import { programOfSection } from '../other-programs';
import type { FoundTable } from '../tools/facts';
import { headerNamesIn, type IniTable, readIni } from '../tools/ini-readers';
import type { ToolIni, ProjectFiles } from '../tools/model';
import { withTomlPassed } from '../tools/passed-flags';
import type { ProjectSearch, Release } from '../tools/release';
import type { Tool, Toolset } from '../tools/tool';
import { type EmbeddedIni, embeddedIniIn } from './embedded-ini';

/** The sections of one INI that one tool reads. */
export interface ToolSections extends Omit<ToolIni, 'folder'> {
  tool: Tool;
}

/** What is known of the checkout around a folder, and of the run. */
interface Project extends ProjectSearch {
  isPinnedBefore(release: Release): boolean;
  deletesIni: boolean;
}

/** What has been worked out from a project's texts. A folder shares it with those that are derived from it. */
class Results {
  readonly tomlOf = memoize((text: string): TomlFile => {
    const source = new Source(text.replaceAll('\r\n', '\n'), 'toml');
    return { source, document: loadToml(source) };
  });
  readonly treesOf = memoize((tool: Tool) =>
    memoize((text: string) => readIni(text, tool.reader, tool.name)),
  );
  readonly proofsOf = memoize<IniTree, Map<TomlFile, Proof>>(() => new Map());
}

/** The config files of one project. Each text is read and parsed once, when a tool first looks at it. */
export class Folder implements ProjectFiles {
  readonly textOf: (name: string) => string | undefined;

  constructor(
    /** Absent for texts that are in no folder. */
    readonly path: string | undefined,
    textOf: (name: string) => string | undefined,
    readonly tools: Toolset,
    private readonly project?: Project,
    private readonly results = new Results(),
  ) {
    this.textOf = memoize((name: string) => this.about(name, () => textOf(name)));
  }

  /** The folder with other texts for some files. A file with no text is gone. */
  with(texts: Map<string, string | undefined>): Folder {
    const textOf = (name: string): string | undefined =>
      texts.has(name) ? texts.get(name) : this.textOf(name);
    return new Folder(this.path, textOf, this.tools, this.project, this.results);
  }

  /** The folder with other tools chosen for one of its files. */
  withToolsIn(fileName: string, tools: Tool[]): Folder {
    const toolset = { ...this.tools, inFile: new Map([[fileName, tools]]) };
    return new Folder(this.path, this.textOf, toolset, this.project, this.results);
  }

  toolsIn(fileName: string): Tool[] {
    return this.tools.inFile?.get(fileName) ?? this.tools.chosen;
  }

  /** A file that is missing reads as an empty one. With `text`, that is parsed in place of the file's own text. */
  tomlFile(name: string, text = this.textOf(name) ?? ''): TomlFile {
    return this.about(name, () => this.results.tomlOf(text));
  }

  treeOf(name: string, tool: Tool): IniTree {
    return this.about(name, () =>
      this.results.treesOf(tool)(this.embeddedIni(name, tool)?.text ?? this.textOf(name) ?? ''),
    );
  }

  embeddedIni(name: string, tool: Tool): EmbeddedIni | undefined {
    const path = tool.iniStrings?.[name];
    if (!path || !this.textOf(name)?.includes(path.at(-1) as string)) return undefined;
    return this.about(name, () => embeddedIniIn(this.tomlFile(name), path));
  }

  iniTables(name: string, tool: Tool): IniTable[] {
    const isTaken = (section: string): boolean =>
      programOfSection(section)?.file !== undefined ||
      this.tools.all.some((it) => it !== tool && it.isMeantFor(section));
    return this.about(name, () => tool.tablesOfIni(this.treeOf(name, tool), name, isTaken));
  }

  tomlTables(tool: Tool, name = tool.output): FoundTable[] {
    const { document, source } = this.tomlFile(name);
    return this.about(name, () => tool.tablesOfToml(document.root, source, name));
  }

  /** Compares what a tool reads from an INI with what it reads from this folder's TOML. */
  compare({ tool, tree, fileName, tables }: ToolSections): Proof {
    return tool.loadModel().compare({ tree, fileName, tables, folder: this }, this.tomlFile(tool.output));
  }

  hasSameInToml(sections: ToolSections): boolean {
    return this.tomlTables(sections.tool).length > 0 && this.compare(sections).differences.length === 0;
  }

  proveOnce(tree: IniTree, toml: TomlFile, prove: () => Proof): Proof {
    const known = this.results.proofsOf(tree);
    if (!known.has(toml)) known.set(toml, prove());
    return known.get(toml) as Proof;
  }

  withTomlsPassed(words: string[]): string[] {
    const isCopied = (tool: Tool, fileName: string): boolean => {
      const tables =
        !isTomlPath(fileName) && this.hasSectionFor(fileName, tool) ? this.iniTables(fileName, tool) : [];
      return (
        tables.length > 0 && this.hasSameInToml({ tool, tables, tree: this.treeOf(fileName, tool), fileName })
      );
    };
    return this.tools.all.reduce(
      (all, tool) =>
        withTomlPassed(
          all,
          tool,
          memoize((name: string) => isCopied(tool, name)),
        ),
      words,
    );
  }

  search(pattern: string): TextFile[] {
    return this.project?.search(pattern) ?? [];
  }

  get deletesIni(): boolean {
    return this.project?.deletesIni ?? false;
  }

  isPinnedBefore(release: Release): boolean {
    return this.project?.isPinnedBefore(release) ?? false;
  }

  /**
   * The files that a tool takes its settings from: the first file that has settings for it, or all such files if the
   * tool merges them.
   */
  filesReadBy(tool: Tool): string[] {
    const counts = (name: string): boolean => {
      if (this.textOf(name) === undefined) return false;
      if (tool.countsIfEmpty.includes(name)) return true;
      if (isTomlPath(name)) return this.tomlTables(tool, name).length > 0;
      return this.hasSectionFor(name, tool) && this.iniTables(name, tool).length > 0;
    };
    return tool.merges ? tool.files.filter(counts) : [tool.files.find(counts) ?? []].flat();
  }

  /** Whether a file is the tool's own, or has a header that is meant for it. No other file can count for the tool. */
  hasSectionFor(name: string, tool: Tool): boolean {
    if (isTomlPath(name)) return this.embeddedIni(name, tool) !== undefined;
    const text = tool.files.includes(name) ? this.textOf(name) : undefined;
    return text !== undefined && (!SHARED_FILES.includes(name) || headerNamesIn(text).some(tool.isMeantFor));
  }

  /** A diagnostic with the path of the file that it is about. */
  inFile(name: string, diagnostic: Diagnostic): FileDiagnostic {
    return this.path === undefined ? diagnostic : { file: join(this.path, name), ...diagnostic };
  }

  /** Runs work on one file, and has its refusal name that file. */
  about<Result>(name: string, work: () => Result): Result {
    try {
      return work();
    } catch (thrown) {
      throw new Refusal(this.inFile(name, diagnosticOf(thrown)));
    }
  }
}
