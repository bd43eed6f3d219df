import { isUtf8 } from 'node:buffer';

const MARK = 'base64:';

/** Bytes as a leaf: the text itself if they are UTF-8, and marked base64 otherwise. */
export function leafOfBytes(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (isUtf8(buffer) && !buffer.includes(0)) {
    const text = buffer.toString();
    if (!isBinaryLeaf(text)) return text;
  }
  return MARK + buffer.toString('base64');
}

export function bytesOfLeaf(leaf: string): Buffer {
  return isBinaryLeaf(leaf) ? Buffer.from(leaf.slice(MARK.length), 'base64') : Buffer.from(leaf);
}

export function isBinaryLeaf(leaf: string): boolean {
  return leaf.startsWith(MARK);
}
