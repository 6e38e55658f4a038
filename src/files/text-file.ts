import { isUtf8 } from 'node:buffer';

/** A file's text, in an encoding that gives back the very same bytes. */
export interface TextFile {
  /** Absolute. */
  path: string;
  text: string;
  encoding: 'utf8' | 'latin1' | 'utf16le' | 'utf16be';
  /** Present where the text is git's copy, because a sparse checkout leaves the file out or it cannot be read. */
  fromIndex?: 'sparse' | 'unreadable';
}

/** Decodes a file of any encoding without loss. A binary file gives nothing. */
export function textFileOf(path: string, bytes: Buffer): TextFile | undefined {
  const mark = bytes.length > 0 && bytes.length % 2 === 0 ? bytes.readUInt16BE(0) : 0;
  if (mark === 0xfffe) return { path, text: bytes.toString('utf16le'), encoding: 'utf16le' };
  if (mark === 0xfeff)
    return { path, text: Buffer.from(bytes).swap16().toString('utf16le'), encoding: 'utf16be' };
  if (bytes.includes(0)) return undefined;
  const encoding = isUtf8(bytes) ? 'utf8' : 'latin1';
  return { path, text: bytes.toString(encoding), encoding };
}

export function bytesOf(text: string, encoding: TextFile['encoding']): Buffer {
  return encoding === 'utf16be' ? Buffer.from(text, 'utf16le').swap16() : Buffer.from(text, encoding);
}
