import { isUtf8 } from 'node:buffer';

/** A file's text, in an encoding that gives back the very same bytes. */
export interface TextFile {
  text: string;
  encoding: BufferEncoding;
}

export function isUtf16(bytes: Buffer): boolean {
  return bytes[0] === 0xff && bytes[1] === 0xfe && bytes.length % 2 === 0;
}

/** Nothing for a binary file. */
export function textFileOf(bytes: Buffer): TextFile | undefined {
  const encoding = isUtf16(bytes) ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  const text = bytes.toString(encoding);
  return text.includes('\0') ? undefined : { text, encoding };
}

const CHANGELOG_NAME =
  /^(change(s|[-_]?log)|history|news|release[-_]?notes|releases)([-_.][\d.x]+)?(\.(md|markdown|rst|txt|adoc))?$/i;
const CHANGELOG_FOLDER =
  /(^|[\\/])((changelogs?(\.d)?|release[-_]?notes)[\\/]|notes[\\/](v?\d[^\\/]*|master\.\w+)$)/i;

/** `path` is relative to its repository. */
export function isChangelog(path: string): boolean {
  return CHANGELOG_NAME.test(path.replace(/^.*[\\/]/, '')) || CHANGELOG_FOLDER.test(path);
}
