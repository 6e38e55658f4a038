import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';

const BASE_85 = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~';
const BYTES_PER_LINE = 52;

/** Git's form for bytes that a text patch cannot carry: the whole new file, deflated, in base 85. */
export function binaryPatchBody(before: Buffer | undefined, after: Buffer | undefined): string {
  const packed = deflateSync(after ?? '');
  const lines = [
    `index ${blobIdOf(before)}..${blobIdOf(after)}`,
    'GIT binary patch',
    `literal ${after?.length ?? 0}`,
  ];
  for (let start = 0; start < packed.length; start += BYTES_PER_LINE) {
    lines.push(encodeLine(packed.subarray(start, start + BYTES_PER_LINE)));
  }
  return `${lines.join('\n')}\n\n`;
}

function blobIdOf(content: Buffer | undefined): string {
  if (!content) return '0'.repeat(40);
  return createHash('sha1').update(`blob ${content.length}\0`).update(content).digest('hex');
}

function encodeLine(bytes: Buffer): string {
  // The first character gives the number of bytes: A to Z, then a to z.
  let line = BASE_85.charAt(9 + bytes.length);
  const padded = Buffer.concat([bytes], Math.ceil(bytes.length / 4) * 4);
  for (let start = 0; start < padded.length; start += 4) {
    const word = padded.readUInt32BE(start);
    for (let power = 4; power >= 0; power--) line += BASE_85.charAt(Math.floor(word / 85 ** power) % 85);
  }
  return line;
}
