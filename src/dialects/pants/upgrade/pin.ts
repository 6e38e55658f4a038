import { optionsOf, type IniOption } from '../../../ini/tree';
import { globalOption } from '../resolve/global-option';
import type { UpgradeContext, UpgradedFile } from './context';

const REASON = 'pants_version decides which Pants runs, and 1.26 is the first that reads TOML';

/** Sets every `pants_version` of a file. A main file that has none gets one. */
export function setPin({ editor }: UpgradedFile, isMain: boolean, { to }: UpgradeContext): void {
  const pins = editor.sections.flatMap(optionsOf).filter(({ name }) => name === 'pants_version');
  const isSet = (pin: IniOption): boolean =>
    pin.value === to ||
    (pin === editor.findGlobal('pants_version')?.option &&
      globalOption(editor.config(), 'pants_version')?.text === to);
  for (const pin of pins.filter((it) => !isSet(it))) {
    editor.record(pin.lines[0], {
      kind: 'pin',
      reason: REASON,
      old: `pants_version ${pin.value.trim()}`,
      new: to,
    });
    let lines = 0;
    // Pants takes a comment beside the value for a part of it, so the comment gets a line of its own.
    editor.editValue(pin, (text) =>
      lines++ === 0
        ? to + text.replace(/^.*?(?:\s+([#;].*))?$/, (_, comment) => (comment ? `\n${comment}` : ''))
        : '',
    );
  }
  if (!isMain || editor.findGlobal('pants_version')) return;
  editor.addGlobal('pants_version', to);
  editor.record(undefined, { kind: 'pin', reason: REASON, old: null, new: `pants_version ${to}` });
}
