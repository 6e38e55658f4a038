import { isOption, optionsOf, type IniOption, type IniSection } from '../../../ini/tree';
import { DEFAULT, GLOBAL } from '../resolve/config';
import type { OptionType } from '../resolve/meaning';
import type { OptionKind } from '../target/catalogue';
import type { UpgradeContext, UpgradedFile } from './context';
import { convertValue } from './convert-value';
import { IniEditor } from './editor';
import type { OptionSuccessor } from './records';

/** Whether the target has a section, with the backends that are loaded or that the upgrade may load. */
type IsUsable = (section: string) => boolean;

/** Gives each section and option that the target lacks the name of its successor, where it has one. */
export function applySuccessors(file: UpgradedFile, isUsable: IsUsable): void {
  const { editor } = file;
  for (const section of [...editor.sections]) renameSection(file, section, isUsable);
  for (const section of [...editor.sections]) {
    const options = optionsOf(section);
    for (const option of options) renameOption(file, section, option, isUsable);
    if (options.length > 0 && !section.body.some(isOption) && section.name !== DEFAULT)
      editor.removeHeader(section);
  }
}

function renameSection(file: UpgradedFile, section: IniSection, isUsable: IsUsable): void {
  const { editor, catalogue, records, to } = file;
  const successor = catalogue.hasScope(section.name) ? undefined : records.sectionSuccessorOf(section.name);
  if (!successor) return;
  // The new section may be gone too, while its options live on elsewhere.
  const hasMovedOptions = optionsOf(section).some(({ name }) =>
    records.optionSuccessorOf(successor.new, name),
  );
  if (!isUsable(successor.new) && (catalogue.hasScope(successor.new) || !hasMovedOptions)) return;
  const { statedIn } = successor;
  editor.record(section.header, {
    kind: 'renamed',
    reason: renamedIn(to),
    old: `[${section.name}]`,
    new: `[${successor.new}]`,
    statedIn,
  });
  const existing = editor.sections.findLast(({ name }) => name === successor.new);
  if (!existing) return editor.renameSection(section, successor.new);
  // While Pants knew both names, a value under the old name won.
  for (const { name } of optionsOf(section)) {
    const rival = editor.find(successor.new, name);
    if (rival) supersede(editor, rival.section, rival.option, `[${section.name}] ${name}`);
  }
  editor.merge(section, existing);
}

function renameOption(file: UpgradedFile, section: IniSection, option: IniOption, isUsable: IsUsable): void {
  const { editor, to } = file;
  const found = successorIn(file, section.name, option);
  if (!found || (found.scope !== DEFAULT && !isUsable(found.scope))) return;
  const { successor, scope, name, type } = found;
  const { statedIn, caveat } = successor;
  const destination = scope === GLOBAL && section.name === DEFAULT ? DEFAULT : scope;
  const [old, now] = [`[${section.name}] ${option.name}`, `[${destination}] ${name}`];
  if (now !== old && editor.find(destination, name)) return supersede(editor, section, option, now);

  const value = convertValue(option.value, successor, type);
  if (value === undefined) {
    const reason = `Pants ${to} has another option in its place, to which you have to carry the value, so it is now a comment`;
    const comment = `${now} has taken the place of this option of [${section.name}].`;
    return editor.commentOut(section, option, { kind: 'replaced', reason, comment, new: now, statedIn });
  }
  const isConverted = value !== option.value;
  editor.record(option.lines[0], {
    kind: 'renamed',
    reason: renamedIn(to) + (caveat ? `, and ${caveat}` : ''),
    old,
    new: isConverted ? `${now}: ${value}` : now,
    ...(caveat && { caveat }),
    statedIn,
  });
  editor.rename(option, name);
  if (isConverted) editor.setValue(option, value);
  if (destination !== section.name) editor.move(section, option, destination);
}

/** The target's option that replaces an option which the target lacks, or whose value the target no longer takes. */
export function successorIn(
  { catalogue, records }: UpgradeContext,
  section: string,
  option: Pick<IniOption, 'name' | 'value'>,
): { successor: OptionSuccessor; scope: string; name: string; type: OptionType } | undefined {
  const kindOf = (scope: string, name: string): OptionKind | undefined => {
    if (scope === DEFAULT) return catalogue.findAll(name)[0]?.kind;
    return catalogue.hasScope(scope) ? catalogue.find(scope, name)?.kind : undefined;
  };
  const successor = records.optionSuccessorOf(section, option.name);
  if (!successor) return undefined;
  const [scope = '', name = ''] = successor.new.split(' ');
  const isSameOption = successor.old === successor.new;
  const value = option.value.trim();
  const isGone = isSameOption
    ? Object.keys(successor.values ?? {}).includes(value) &&
      !catalogue.choicesOf(scope, name)?.includes(value)
    : !kindOf(section, option.name);
  const kind = isGone ? kindOf(scope, name) : undefined;
  return kind && { successor, scope, name, type: kind.type };
}

function supersede(editor: IniEditor, section: IniSection, option: IniOption, winner: string): void {
  const reason = 'the option is set under two names, so the one that does not count is now a comment';
  const comment = `The value of ${winner} takes the place of this one.`;
  editor.commentOut(section, option, { kind: 'superseded', reason, comment });
}

function renamedIn(version: string): string {
  return `Pants ${version} has it under another name`;
}
