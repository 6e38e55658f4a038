import { isUtf8 } from 'node:buffer';
import { refuse } from '../diagnostics/diagnostic';
import { Source } from '../diagnostics/source';
import type { Format } from '../types';
import { unlessThrown } from '../unless-thrown';

const ADVICE: Record<Format, string> = {
  ini: 'Name its encoding with --encoding, for example --encoding windows-1252, or save it as UTF-8.',
  toml: 'TOML is always UTF-8: save it as that.',
};

/**
 * Reads UTF-8 and UTF-16 by their own marks. `fallback` is only for bytes that are neither, so that one run
 * can take a folder of mixed files without garbling the UTF-8 ones.
 */
export function decodeIni(bytes: Buffer, fallback?: string): string {
  const wide = wideEncodingOf(bytes);
  if (wide === 'utf-32') refuse('encoding', 'the file is UTF-32', 'Save it as UTF-8.', { format: 'ini' });
  if (wide) return decodeAs(bytes, wide, 'ini');
  const fallbackFits = fallback !== undefined && (!isUtf8(bytes) || bytes.includes(0));
  return decodeAs(bytes, fallbackFits ? fallback : 'utf-8', 'ini');
}

export function decodeToml(bytes: Buffer): string {
  const wide = wideEncodingOf(bytes);
  if (wide) refuse('encoding', `the file is ${wide.toUpperCase()}`, ADVICE.toml, { format: 'toml' });
  return decodeAs(bytes, 'utf-8', 'toml');
}

export function isKnownEncoding(label: string): boolean {
  return unlessThrown(() => new TextDecoder(label)) !== undefined;
}

function wideEncodingOf(bytes: Buffer): string | undefined {
  const start = bytes.toString('latin1', 0, 8);
  if (/^(\xff\xfe\0\0|\0\0\xfe\xff)/.test(start)) return 'utf-32';
  // Without a mark, UTF-16 shows in the ASCII that a config file starts with.
  if (/^(\xff\xfe|([\t\n\r -~]\0){4})/.test(start)) return 'utf-16le';
  if (/^(\xfe\xff|(\0[\t\n\r -~]){4})/.test(start)) return 'utf-16be';
  return undefined;
}

function decodeAs(bytes: Buffer, encoding: string, format: Format): string {
  if (encoding === 'utf-8' && isUtf8(bytes)) return bytes.toString('utf8');
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // Streaming avoids a shortcut in some Node releases that reads windows-1252 as ISO-8859-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    const lossy = new Source(new TextDecoder(encoding).decode(bytes), format, 'any');
    // A binary file is refused as such by the reader, which is the more useful message.
    if (lossy.text.includes('\0')) return lossy.text;
    const place = lossy.placeAt(firstBadOffset(bytes, lossy.text, encoding));
    refuse('encoding', `the file is not valid ${encoding.toUpperCase()}`, ADVICE[format], place);
  }
}

/** Passes over the replacement characters that a UTF-8 file really holds. */
function firstBadOffset(bytes: Buffer, lossy: string, encoding: string): number {
  if (encoding !== 'utf-8') return lossy.indexOf('\uFFFD');
  const mended = Buffer.from(bytes.toString('utf8'));
  const firstChange = mended.findIndex((byte, index) => byte !== bytes[index]);
  return new TextDecoder().decode(mended.subarray(0, firstChange), { stream: true }).length;
}
