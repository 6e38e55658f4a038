import { isOption, optionsOf, type IniOption, type IniSection } from '../../../ini/tree';
import { reprString } from '../../../python/repr';
import { NoValue } from '../../../python/values';
import { DEFAULT, GLOBAL } from '../resolve/config';
import { meaningOf } from '../resolve/meaning';
import type { UpgradeContext, UpgradedFile } from './context';
import { IniEditor } from './editor';
import type { OptionSuccessor } from './records';

/** Gives each section and option that the target lacks the name of its successor, where it has one. */
export function applySuccessors(
  file: UpgradedFile,
  context: UpgradeContext,
  isUsable: (section: string) => boolean,
): void {
  const { editor } = file;
  for (const section of [...editor.sections]) renameSection(editor, section, context, isUsable);
  for (const section of [...editor.sections]) {
    const options = optionsOf(section);
    for (const option of options) renameOption(editor, section, option, context, isUsable);
    if (options.length > 0 && !section.body.some(isOption) && section.name !== DEFAULT)
      editor.removeHeader(section);
  }
}

function renameSection(
  editor: IniEditor,
  section: IniSection,
  { catalogue, records, to }: UpgradeContext,
  isUsable: (section: string) => boolean,
): void {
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
  // While Pants knew both names, a value under the old one won.
  for (const { name } of optionsOf(section)) {
    const rival = editor.find(successor.new, name);
    if (rival) supersede(editor, rival.section, rival.option, `[${section.name}] ${name}`);
  }
  editor.merge(section, existing);
}

function renameOption(
  editor: IniEditor,
  section: IniSection,
  option: IniOption,
  { catalogue, records, to }: UpgradeContext,
  isUsable: (section: string) => boolean,
): void {
  const scope = section.name === DEFAULT ? GLOBAL : section.name;
  const successor = records.optionSuccessorOf(scope, option.name);
  if (!successor || (catalogue.hasScope(scope) && catalogue.find(scope, option.name))) return;
  const [newScope = '', name = ''] = successor.new.split(' ');
  if (!isUsable(newScope) || !catalogue.find(newScope, name) || !fits(option.value, successor)) return;
  const destination = newScope === scope ? section.name : newScope;
  if (editor.find(destination, name)) return supersede(editor, section, option, `[${destination}] ${name}`);
  const { statedIn } = successor;
  editor.record(option.lines[0], {
    kind: 'renamed',
    reason: renamedIn(to),
    old: `[${section.name}] ${option.name}`,
    new: `[${destination}] ${name}`,
    statedIn,
  });
  editor.rename(option, name);
  // Without brackets the value would add to the default, where it used to replace that.
  if (successor.wasOneItem) editor.editValue(option, (text) => text && `[${reprString(text)}]`);
  if (destination !== section.name) editor.move(section, option, destination);
}

function fits(value: string, { type, wasOneItem }: OptionSuccessor): boolean {
  if (wasOneItem) return /^[^\n[]+$/.test(value);
  const meaning = meaningOf(value, type);
  return value.includes('%(') || !(meaning instanceof NoValue && meaning.kind === 'invalid');
}

function supersede(editor: IniEditor, section: IniSection, option: IniOption, winner: string): void {
  const reason = 'the option is set under two names, so the one that does not count is now a comment';
  editor.record(option.lines[0], {
    kind: 'superseded',
    reason,
    old: `[${section.name}] ${option.name}`,
    new: null,
  });
  editor.commentOut(section, option, `The value of ${winner} takes the place of this one.`);
}

function renamedIn(version: string): string {
  return `Pants ${version} has it under another name`;
}
