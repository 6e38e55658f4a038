import { dirname } from 'node:path';
import type { Checkout } from '../../../files/checkout';
import { ownerOfConfig } from '../../../files/foreign-configs';
import { iniPathOf, isTomlPath } from '../../../files/paired-paths';
import { PathIndex } from '../../../files/path-index';
import { isWithin } from '../../../files/paths';
import { statIfAny } from '../../../files/read';
import { foldersBefore, INSERTION } from '../../../survey/file-references';
import { locate } from '../../../survey/locate';
import { LOOKAROUND, SourceFile } from '../../../survey/source-file';
import { isRcName } from '../file-names';

/**
 * Every file that the survey has to read matches one of these. The last finds commands that search for
 * `pants_version:`.
 */
export const SEARCH_PATTERNS = [
  String.raw`\bini\b`,
  'config-(?:files|override)',
  'CONFIG_(?:FILES|OVERRIDE)',
  'pants_version(?<=.{14}) ?:',
];

const NO_FILES = new PathIndex([]);
const MARKER =
  /--(?:pants-config-files|config-override)|\bPANTS_(?:GLOBAL_)?(?:PANTS_)?CONFIG_(?:FILES|OVERRIDE)\b/g;
/** The text between the flag or variable and its value, in a shell, in YAML or in a program. */
const LINK = /^["'\]}]{0,2}(?:\s+value:|[ \t]*(?:[:+?]?=|:-?|,))?(?:\s|\\(?=\r?\n))*[fr]?(?:\\?["'])*/;
const VALUE = new RegExp(String.raw`^(?:\+?\[[^\]]*\]|(?:${INSERTION}|"(?=/)|[^\s"'\x60;&|<>)])+)`);
const FILE_NAME = /(?<![\w.@+$%{-])[\p{L}\w.@+-]+(?![\p{L}\w.@+/$%{*-])/gu;

/** The stretches of a text that are handed to Pants as its config files. */
export function handedValuesIn(
  text: string,
): { start: number; value: string; marker: string; markerStart: number }[] {
  if (!text.includes('-config-') && !text.includes('_CONFIG_')) return [];
  return [...text.matchAll(MARKER)].flatMap(({ 0: marker, index }) => {
    const rest = text.slice(index + marker.length, index + LOOKAROUND);
    const link = LINK.exec(rest)?.[0] ?? '';
    const value = VALUE.exec(rest.slice(link.length))?.[0];
    // `$PANTS_CONFIG_FILES` is a use of the variable, unless it goes on to give a default.
    const isUse = /\$\{?$/.test(text.slice(Math.max(index - 2, 0), index)) && !/^:[-=]/.test(link);
    return link && value && !isUse
      ? { start: index + marker.length + link.length, value, marker, markerStart: index }
      : [];
  });
}

/** The INI files of a checkout that one of its files hands to Pants, by their own name or by their TOML's. */
export function handedConfigsIn(checkout: Checkout): { ini: string; by: string }[] {
  return checkout.search(SEARCH_PATTERNS).flatMap((file) => {
    const values = handedValuesIn(file.text);
    const source = values.length > 0 ? new SourceFile(file, checkout.folder) : undefined;
    if (!source || source.kind === 'history') return [];
    return values.flatMap(({ start, value }) =>
      [...value.matchAll(FILE_NAME)].flatMap(({ 0: name, index }) => {
        const offset = start + index;
        const { paths, isElsewhere } = locate(
          { offset, name, folders: foldersBefore(file.text, offset) },
          source,
          NO_FILES,
        );
        const [path] = isElsewhere || isRcName(name) || ownerOfConfig(name) ? [] : paths;
        const ini = path !== undefined && isTomlPath(path) ? iniPathOf(path) : path;
        // In prose, a word after the flag need not be its value.
        const isFile = ini !== undefined && isWithin(ini, checkout.folder) && statIfAny(ini)?.isFile();
        const isNamed = name.includes('.') || source.regionAt(offset).kind !== 'prose';
        return isFile && isNamed ? { ini, by: dirname(file.path) } : [];
      }),
    );
  });
}
