import { type IniOption, type IniSection, optionsOf } from '../../../ini/tree';
import { DEFAULT, type Config } from '../resolve/config';
import type { Provider } from '../target/backends';
import { isPartOfPants, listedIn, loadsPlugins } from '../target/plugins';
import { stackOf, type UpgradeContext, type UpgradedFile } from './context';
import type { Cause } from './editor';
import { successorIn } from './successors';

/** The names that plugins from outside Pants may define. */
interface Plugins {
  exist: boolean;
  /** Whether the source of any such plugin has this name as a string. */
  name(word: string): boolean;
  /** Whether any such plugin is installed from elsewhere, so that its source cannot be read. */
  areUnseen: boolean;
}

/** Makes comments of the sections and options that would stop the target from starting. */
export function commentOutDeadNames(
  file: UpgradedFile,
  missingFor: (section: string) => Provider | undefined,
): void {
  const { editor, catalogue, records, to } = file;
  const plugins = pluginsOf(stackOf(file), file);
  const { builtIns } = editor.config();
  const gone = (kind: 'retired' | 'unknown', what: string): Cause => ({
    kind,
    reason:
      kind === 'retired'
        ? `Pants ${to} no longer has it, and its history names no successor, so it is now a comment`
        : `Pants ${to} does not know it, so it is now a comment`,
    comment: `Pants ${to} ${kind === 'retired' ? 'no longer has' : 'does not know'} this ${what}.`,
  });

  /**
   * The verdict on a name that the target has, itself or as a successor, but only through a plugin that is not
   * loaded.
   */
  const notLoaded = (scope: string | undefined, what: string): Cause | undefined => {
    const provider = scope !== undefined && catalogue.hasScope(scope) ? missingFor(scope) : undefined;
    return (
      provider && {
        kind: 'not-loaded',
        reason: `Pants ${to} refuses it unless ${provider.name} is loaded, so it is now a comment`,
        comment: `This ${what} needs ${provider.name} in ${provider.option}.`,
      }
    );
  };

  const judgeSection = (section: IniSection): Cause | undefined => {
    const { name } = section;
    if (plugins.name(name.slice(name.lastIndexOf('.') + 1))) return undefined;
    if (catalogue.hasScope(name)) return notLoaded(name, 'section');
    if (!records.hadSection(name)) return plugins.exist ? undefined : gone('unknown', 'section');
    const homes = [
      records.sectionSuccessorOf(name)?.new,
      ...optionsOf(section).map((it) => successorIn(file, name, it)?.scope),
    ];
    return homes.map((scope) => notLoaded(scope, 'section')).find(Boolean) ?? gone('retired', 'section');
  };
  const judgeOption = (section: string, option: IniOption): Cause | undefined => {
    const { name } = option;
    if (builtIns.values.has(name) || plugins.name(`--${name.replaceAll('_', '-')}`)) return undefined;
    const isElsewhere = catalogue.findAll(name).length > 0;
    // Pants does not check a name that `DEFAULT` has too.
    if (section === DEFAULT ? isElsewhere : catalogue.allows(section, name) || editor.find(DEFAULT, name))
      return undefined;
    if (isElsewhere || records.hadOption(name) || records.optionSuccessorOf(section, name))
      return notLoaded(successorIn(file, section, option)?.scope, 'option') ?? gone('retired', 'option');
    // Any other name under `DEFAULT` is a helper.
    return plugins.areUnseen || section === DEFAULT ? undefined : gone('unknown', 'option');
  };

  // `DEFAULT` goes first, since a name that stays under `DEFAULT` is allowed in every section.
  const isDefault = ({ name }: IniSection): number => Number(name === DEFAULT);
  for (const section of editor.sections.toSorted((a, b) => isDefault(b) - isDefault(a))) {
    const dead = section.name === DEFAULT ? undefined : judgeSection(section);
    if (dead) {
      editor.commentOutSection(section, dead);
      continue;
    }
    if (section.name !== DEFAULT && !catalogue.hasScope(section.name)) continue;
    for (const option of optionsOf(section)) {
      const cause = judgeOption(section.name, option);
      if (cause) editor.commentOut(section, option, cause);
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
