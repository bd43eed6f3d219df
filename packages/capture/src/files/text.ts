import { isUtf8 } from 'node:buffer';
import { readFile } from 'node:fs/promises';
import { captureError, causeOf } from '../errors.js';

export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be';

/** By the byte-order mark, or else by where the zero byte of a first ASCII character falls. */
export function encodingOf(head: Buffer): TextEncoding {
  const [first, second] = head;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return 'utf-8';
}

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. */
export async function readTextFile(file: string): Promise<string> {
  const bytes = await readFile(file).catch((cause: unknown) => {
    throw unreadable(file, cause);
  });
  const encoding = encodingOf(bytes);
  const text = new TextDecoder(encoding).decode(bytes);
  if (encoding === 'utf-8' && !isUtf8(bytes)) {
    throw notUtf8(file, text.slice(0, text.indexOf('\ufffd')).split('\n').length);
  }
  return text;
}

export function unreadable(file: string, cause: unknown): Error {
  return captureError('SV_FILE_UNREADABLE', `Cannot read ${file}: ${causeOf(cause)}.`, { cause });
}

export function notUtf8(file: string, line: number): Error {
  return captureError('SV_FILE_ENCODING', `${file}, line ${line}: the text is neither UTF-8 nor UTF-16.`);
}
