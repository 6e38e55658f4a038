import { type Change, applyChanges } from '../../../changes';
import { warning } from '../../../diagnostics/diagnostic';
import { SourceFile } from '../../../survey/source-file';
import { MAIN_TOML } from '../file-names';
import { handedValuesIn } from '../repository/handed';
import { readsConfigOverride } from '../target/targets';
import type { RewrittenText } from './context';

const OLD_NAME = /--config-override\b(?!-)|\bPANTS_(?:GLOBAL_)?CONFIG_OVERRIDE\b/g;
const NEW_VARIABLE = 'PANTS_CONFIG_FILES';
const STARTS_WITH_MAIN = /^\[\s*\\?["'](\.\/)?pants\.ini\\?["']/;

/** Rewrites a script so that it hands Pants the same overlays as `--config-override` and its variable did. */
export function upgradeConfigOverride(source: SourceFile, from: string | undefined): RewrittenText {
  const { text, file } = source;
  const result: RewrittenText = { text, changes: [], diagnostics: [] };
  const values = handedValuesIn(text);
  const wasRead = from === undefined || readsConfigOverride(from);
  const reason = wasRead
    ? 'Pants 1.6 and later take overlays under another name'
    : `Pants ${from} already ignored this name, so the overlay is read again from now on`;
  const edits: Change[] = [];
  for (const { 0: old, index } of source.kind === 'history' ? [] : text.matchAll(OLD_NAME)) {
    const place = source.placeAt(index);
    const isFlag = old.startsWith('--');
    const name = isFlag ? '--pants-config-files' : NEW_VARIABLE;
    const byHand = (cause: string): void => {
      const hint = `Use ${name}, and write a list as +[...], so that ${MAIN_TOML} is still read first.`;
      result.diagnostics.push({
        file: file.path,
        ...warning('upgrade-by-hand', `Pants no longer reads ${old}, and ${cause}`, hint, place),
      });
    };
    if (file.encoding !== 'utf8' || file.fromIndex)
      byHand(file.fromIndex ? 'this file is not checked out, or cannot be read' : 'this file is not UTF-8');
    else if (!isFlag && text.includes(NEW_VARIABLE)) byHand(`this file has ${NEW_VARIABLE} too`);
    else if (
      !/^(python|curly|hashed)$/.test(source.kind) ||
      !/\bregister\(\s*["']$/.test(source.head(index))
    ) {
      edits.push({ offset: index, length: old.length, text: name });
      const handed = values.find(({ start, markerStart }) => markerStart === index && start > index);
      // The old flag added to the main file. With the new flag, a plain list would replace the main file.
      const needsPlus = handed?.value[0] === '[' && !STARTS_WITH_MAIN.test(handed.value);
      if (needsPlus) edits.push({ offset: handed.start, length: 0, text: '+' });
      result.changes.push({
        file: file.path,
        line: place.line,
        kind: 'config-override',
        reason,
        old,
        new: needsPlus ? `${name}=+[...]` : name,
      });
    }
  }
  return { ...result, text: applyChanges(text, edits) };
}
