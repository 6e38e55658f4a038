import { dirname } from 'node:path';
import type { Checkout } from '../../../files/checkout';
import { PathIndex } from '../../../files/path-index';
import type { TextFile } from '../../../files/text-file';
import { SEARCH_PATTERNS } from '../repository/handed';
import type { RootFiles } from './root-files';

/** The files of a checkout that use `--config-override` or its variable. */
export class OverridingScripts {
  private readonly files: Map<string, TextFile>;
  private readonly index: PathIndex;

  constructor(checkout: Checkout) {
    const found = checkout.search(SEARCH_PATTERNS).filter(({ text }) => /config.override/i.test(text));
    this.files = new Map(found.map((file) => [file.path, file]));
    this.index = new PathIndex([...this.files.keys()]);
  }

  /** The scripts in one build root, and in the folders from which a config of that root is handed to Pants. */
  of(root: RootFiles, handedBy: string[]): TextFile[] {
    const paths = new Set([
      ...this.index.inFolder(root.folder).filter((path) => root.holds(path)),
      ...[...new Set(handedBy)].flatMap((folder) =>
        this.index.inFolder(folder).filter((path) => dirname(path) === folder),
      ),
    ]);
    return [...paths].sort().map((path) => this.files.get(path) as TextFile);
  }
}
