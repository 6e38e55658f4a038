// Reads how CI starts tox: on which Python, and with which names of environments.
import type { Node, YAMLMap } from 'yaml';
import type { TextFile } from '../../../../../files/text-file';
import { SourceFile } from '../../../../../survey/source-file';
import { type PythonVersion, testedPythonsIn } from '../../../target/pythons';

const RUNS_TOX = /(?<![\w./-])tox(?![\w.:/[-])/;
const INSTALLS_TOX = /\bpip[\d.]* +(?:-\S+ +)*install\b(?:\\\r?\n|[^\n;&|])*(?<![\w.-])tox\b/;
const UV_TOOL = /\b(?:uv +tool +(?:install|run)|uvx)\b[^\n;&|]*\btox\b[^\n;&|]*/;
const PIPX = /\bpipx +(?:install|run)\b[^\n;&|]*\btox\b[^\n;&|]*/;
const VERSION = /^(?:pypy-?)?([23]\.\d+)/;
const CHOSEN_NAMES = /(?:\btox\b[^\n;&|]*?\s-\w*e|\bTOXENV["']?[ \t]*[:=])[ \t=]*["']?([^\s"']+)/g;

/** The Pythons that tox itself is installed on, which need not be the Pythons under test. */
export function pythonsThatRunTox(file: TextFile): PythonVersion[] {
  const source = new SourceFile(file, '');
  if (source.inCode(new RegExp(RUNS_TOX, 'g')).length === 0) return [];
  // CI services other than GitHub Actions run a whole job on one Python, so tox runs on the tested version.
  if (!/[/\\]\.github[/\\]workflows[/\\]/.test(file.path))
    return UV_TOOL.test(file.text) ? [] : testedPythonsIn(file);
  return new Workflow(source).pythons();
}

/** Whether CI runs only listed environments, or a plain `py312` that no condition in the INI mentions. */
export function runsOnlyListed(files: TextFile[], listed: string[], factors: string[]): boolean {
  const names = files.flatMap(({ text }) =>
    [...text.matchAll(CHOSEN_NAMES)].flatMap(([, list = '']) => list.split(',')),
  );
  return names.every((name) => listed.includes(name) || (/^py\d*$/.test(name) && !factors.includes(name)));
}

/** A workflow of GitHub Actions. */
class Workflow {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a workflow that runs tox needs it
  private readonly yaml = require('yaml') as typeof import('yaml');
  private readonly root: unknown;

  constructor(private readonly source: SourceFile) {
    this.root = this.yaml.parseDocument(source.text, {
      schema: 'failsafe',
      uniqueKeys: false,
      prettyErrors: false,
    }).contents;
  }

  pythons(): PythonVersion[] {
    const jobs = this.at(this.root, 'jobs');
    return this.yaml.isMap(jobs) ? jobs.items.flatMap(({ value }) => this.pythonsOfJob(value)) : [];
  }

  private pythonsOfJob(job: unknown): PythonVersion[] {
    const steps = this.itemsOf(this.at(job, 'steps'));
    const scripts = steps.map((step) => this.textOf(this.at(step, 'run')).replace(/^\s*#.*/gm, ''));
    const installing = scripts.findIndex((script) =>
      [INSTALLS_TOX, UV_TOOL, PIPX].some((it) => it.test(script)),
    );
    const index = installing >= 0 ? installing : scripts.findIndex((script) => RUNS_TOX.test(script));
    if (index < 0) return [];
    const script = scripts[index] ?? '';
    const [isolated] = UV_TOOL.exec(script) ?? PIPX.exec(script) ?? [];
    const chosen = isolated && /\s(?:--python|-p)[ =]["']?(\$\{\{.*?\}\}|[^\s"']+)/.exec(isolated)?.[1];
    if (chosen) return this.versionsOf(chosen, this.at(steps[index], 'run'), job);
    // pipx uses the runner's own Python, whose version the workflow does not state.
    if (isolated && !isolated.includes('uv')) return [];
    const action = isolated?.includes('only-managed') ? /\/setup-uv\b/ : /\/setup-(python|uv|miniconda)\b/;
    const setting = steps
      .slice(0, index)
      .filter((step) => action.test(this.textOf(this.at(step, 'uses'))))
      .map((step) => this.at(step, 'with', 'python-version'))
      .findLast(Boolean);
    // If the step installs several versions, the last version is the default `python`.
    return this.versionsOf(this.textOf(setting).trim().split('\n').at(-1)?.trim() ?? '', setting, job);
  }

  /** Finds the versions that a text means, following `${{ matrix.python }}` and `${{ env.X }}` to their values. */
  private versionsOf(text: string, node: unknown, job: unknown, depth = 0): PythonVersion[] {
    const version = VERSION.exec(text)?.[1];
    const [start = 0] = (node as Node | undefined)?.range ?? [];
    if (version)
      return [
        { version, source: this.source, offset: Math.max(this.source.text.indexOf(version, start), start) },
      ];
    const matrix = this.at(job, 'strategy', 'matrix');
    return [...(depth < 2 ? text.matchAll(/\b(matrix|env)\.([\w.-]+)/g) : [])].flatMap(
      ([, kind, path = '']) => {
        const [key = '', ...inner] = path.split('.');
        const values =
          kind === 'env'
            ? [this.at(job, 'env', key) ?? this.at(this.root, 'env', key)]
            : [
                ...this.itemsOf(this.at(matrix, key)),
                ...this.itemsOf(this.at(matrix, 'include')).map((it) => this.at(it, key)),
              ];
        return values
          .map((it) => this.at(it, ...inner))
          .flatMap((it) => this.versionsOf(this.textOf(it), it, job, depth + 1));
      },
    );
  }

  private at(node: unknown, ...path: string[]): unknown {
    return path.reduce(
      (parent, key) => (this.yaml.isMap(parent) ? (parent as YAMLMap).get(key, true) : undefined),
      node,
    );
  }

  private itemsOf(node: unknown): unknown[] {
    return this.yaml.isSeq(node) ? node.items : [];
  }

  private textOf(node: unknown): string {
    return this.yaml.isScalar(node) ? String(node.value) : '';
  }
}
