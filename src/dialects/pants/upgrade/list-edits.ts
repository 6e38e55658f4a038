import type { IniOption } from '../../../ini/tree';
import { shapeOf } from '../resolve/meaning';
import { IniEditor } from './editor';

/** A string literal, or the comment that ends the line. */
const STRING_OR_COMMENT = /(['"])((?:(?!\1)[^\\])*)\1(\s*,\s?)?|#.*/g;

/**
 * Replaces the items of a list that are written as plain strings. `replace` gives an item's new text, or `null` to
 * take it out.
 */
export function replaceItems(
  editor: IniEditor,
  option: IniOption,
  replace: (item: string) => string | null,
): void {
  if (shapeOf(option.value.trimStart()) !== 'list') {
    // Pants takes a text without brackets for one item to add.
    editor.editValue(option, (text) => replace(text) ?? '+[]');
    return;
  }
  editor.editValue(option, (text) =>
    text
      .replace(STRING_OR_COMMENT, (all, quote?: string, item = '', comma = '') => {
        const replaced = quote === undefined ? item : replace(item);
        return replaced === item ? all : replaced === null ? '' : `${quote}${replaced}${quote}${comma}`;
      })
      .replace(/^\s+/, ''),
  );
}

/**
 * Puts items at the start of a `[GLOBAL]` list, and adds the option if it is missing. Returns false if the list is
 * computed or a reference.
 */
export function addItems(editor: IniEditor, name: string, items: string[]): boolean {
  const spelled = items.map((item) => `'${item}'`);
  const option = editor.findGlobal(name);
  if (!option) {
    editor.addGlobal(name, `+[${spelled.join(', ')}]`);
    return true;
  }
  const start = option.value.trimStart();
  if (!/^([+-]?\[|[\w.=<>-]+$)/.test(start)) return false;
  let isDone = false;
  editor.editValue(option, (text) => {
    if (isDone || text === '') return text;
    isDone = true;
    const [, opener, rest = ''] = /^(\+?\[)\s*(.*)$/.exec(text) ?? [];
    if (!opener)
      return text.startsWith('-[')
        ? `+[${spelled.join(', ')}],${text}`
        : `+[${spelled.join(', ')}, '${text}']`;
    if (rest === '' || rest[0] === '#') return text + spelled.map((item) => `\n${item},`).join('');
    return `${opener}${spelled.join(', ')}${rest[0] === ']' ? '' : ', '}${rest}`;
  });
  return true;
}
