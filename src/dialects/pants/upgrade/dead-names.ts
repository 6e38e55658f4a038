import { optionsOf } from '../../../ini/tree';
import type { UpgradeKind } from '../../../types';
import { DEFAULT, type Config } from '../resolve/config';
import type { Provider } from '../target/backends';
import { isPartOfPants, listedIn, loadsPlugins } from '../target/plugins';
import { stackOf, type UpgradeContext, type UpgradedFile } from './context';

/** What the plugins that are not part of Pants may define. */
interface Plugins {
  exist: boolean;
  /** Whether the source of one has this name as a string. */
  name(word: string): boolean;
  /** Whether one is installed from elsewhere, so that its source cannot be read. */
  areUnseen: boolean;
}

interface Verdict {
  kind: UpgradeKind;
  reason: string;
  comment: string;
}

/** Makes comments of the sections and options that would stop the target from starting. */
export function commentOutDeadNames(
  file: UpgradedFile,
  context: UpgradeContext,
  missingFor: (section: string) => Provider | undefined,
): void {
  const { editor } = file;
  const { catalogue, records, to } = context;
  const plugins = pluginsOf(stackOf(file), context);
  const { defaults, builtIns } = editor.config();
  const gone = (kind: 'retired' | 'unknown', what: string): Verdict => ({
    kind,
    reason:
      kind === 'retired'
        ? `Pants ${to} no longer has it, and nothing has taken its place, so it is now a comment`
        : `Pants ${to} does not know it, so it is now a comment`,
    comment: `Pants ${to} ${kind === 'retired' ? 'no longer has' : 'does not know'} this ${what}.`,
  });

  const judgeSection = (name: string): Verdict | undefined => {
    if (plugins.name(name.slice(name.lastIndexOf('.') + 1))) return undefined;
    if (!catalogue.hasScope(name))
      return records.hadSection(name)
        ? gone('retired', 'section')
        : plugins.exist
          ? undefined
          : gone('unknown', 'section');
    const provider = missingFor(name);
    return (
      provider && {
        kind: 'not-loaded',
        reason: `Pants ${to} refuses it unless ${provider.name} is loaded, so it is now a comment`,
        comment: `This section needs ${provider.name} in ${provider.option}.`,
      }
    );
  };
  const judgeOption = (section: string, name: string): Verdict | undefined => {
    // Pants does not check a name that `DEFAULT` has too.
    if (catalogue.allows(section, name) || defaults.has(name) || builtIns.values.has(name)) return undefined;
    if (plugins.name(`--${name.replaceAll('_', '-')}`)) return undefined;
    if (
      records.hadOption(name) ||
      records.optionSuccessorOf(section, name) ||
      catalogue.findAll(name).length > 0
    )
      return gone('retired', 'option');
    return plugins.areUnseen ? undefined : gone('unknown', 'option');
  };

  for (const section of editor.sections.filter(({ name }) => name !== DEFAULT)) {
    const dead = judgeSection(section.name);
    if (dead) {
      editor.record(section.header, {
        kind: dead.kind,
        reason: dead.reason,
        old: `[${section.name}]`,
        new: null,
      });
      editor.commentOutSection(section, dead.comment);
      continue;
    }
    for (const option of catalogue.hasScope(section.name) ? optionsOf(section) : []) {
      const verdict = judgeOption(section.name, option.name);
      if (!verdict) continue;
      editor.record(option.lines[0], {
        kind: verdict.kind,
        reason: verdict.reason,
        old: `[${section.name}] ${option.name}`,
        new: null,
      });
      editor.commentOut(section, option, verdict.comment);
    }
  }
}

export function pluginsOf(stack: Config[], { sourceOf }: UpgradeContext): Plugins {
  const own = stack.flatMap(listedIn).filter((item) => !isPartOfPants(item));
  const sources = own.map(({ option, name }) => (option.startsWith('plugins') ? undefined : sourceOf(name)));
  const exist = stack.some(loadsPlugins);
  return {
    exist,
    name: (word) => sources.some((source) => source?.includes(`'${word}'`) || source?.includes(`"${word}"`)),
    areUnseen: exist && (own.length === 0 || sources.includes(undefined)),
  };
}
