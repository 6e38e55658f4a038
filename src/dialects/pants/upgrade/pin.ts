import type { IniOption } from '../../../ini/tree';
import { DEFAULT, GLOBAL } from '../resolve/config';
import { globalOption } from '../resolve/global-option';
import type { UpgradedFile } from './context';

const REASON = 'pants_version decides which Pants runs, and 1.26 is the first that reads TOML';

/** Sets the `pants_version` that Pants reads, and adds the option to a main file that lacks it. */
export function setPin(file: UpgradedFile): void {
  const { editor, isMain, to } = file;
  setPinsIn([GLOBAL, DEFAULT], file);
  if (!isMain || editor.findGlobal('pants_version')) return;
  editor.addGlobal('pants_version', to);
  editor.record(undefined, { kind: 'pin', reason: REASON, old: null, new: `pants_version ${to}` });
}

/**
 * Sets the last `pants_version` in each of some sections. An earlier repeat becomes a comment in the TOML, and keeps
 * its text.
 */
export function setPinsIn(sections: string[], { editor, to }: UpgradedFile): void {
  const pins = [...new Set(sections)].flatMap(
    (section) => editor.find(section, 'pants_version')?.option ?? [],
  );
  const isSet = (pin: IniOption): boolean =>
    pin.value === to ||
    (pin === editor.findGlobal('pants_version') &&
      globalOption(editor.config(), 'pants_version')?.text === to);
  for (const pin of pins.filter((it) => !isSet(it))) {
    editor.record(pin.lines[0], {
      kind: 'pin',
      reason: REASON,
      old: `pants_version ${pin.value.trim()}`,
      new: to,
    });
    // Pants takes a comment beside the value for a part of it, so the comment gets a line of its own.
    editor.editValue(pin, (text, index) =>
      index === 0
        ? to + text.replace(/^.*?(?:\s+([#;].*))?$/, (_, comment) => (comment ? `\n${comment}` : ''))
        : '',
    );
  }
}
