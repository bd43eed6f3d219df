import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type Iconv from 'iconv-lite';

let library: typeof Iconv | undefined;

/** Loaded when first needed, because most services speak only UTF-8 and would start slower for it. */
function iconv(): typeof Iconv {
  library ??= createRequire(import.meta.url)('iconv-lite') as typeof Iconv;
  return library;
}

/** The name of a character set that needs converting: undefined for UTF-8, ASCII and names that are not known. */
export function foreignCharset(label: string | undefined): string | undefined {
  if (label === undefined || /^(?:utf-?8|(?:us-)?ascii|base64|hex|binary)$/i.test(label)) return undefined;
  // iconv-lite looks names up in a plain object, where it also finds this one.
  return iconv().encodingExists(label) && !/constructor/i.test(label.replace(/[^a-z]/gi, '')) ? label : undefined;
}

/** Undefined if the bytes are not text in that character set (by default UTF-8). */
export function decodeText(bytes: Buffer, charset: string | undefined): string | undefined {
  if (charset === undefined) return isUtf8(bytes) ? bytes.toString() : undefined;
  const text = iconv().decode(bytes, charset);
  return text.includes('\ufffd') ? undefined : text;
}

/** As `decodeText`, but a byte-order mark overrules the label and is dropped. */
export function decodeDocument(bytes: Buffer, charset: string | undefined): string | undefined {
  const [first, second] = [bytes[0], bytes[1]];
  if (first === 0xef && second === 0xbb && bytes[2] === 0xbf) return decodeText(bytes.subarray(3), undefined);
  const utf16 = (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff);
  return decodeText(bytes, utf16 ? 'utf-16' : charset);
}

/** Undefined if the character set lacks some of the characters. */
export function encodeText(text: string, charset: string): Buffer | undefined {
  const bytes = iconv().encode(text, charset);
  return iconv().decode(bytes, charset) === text ? bytes : undefined;
}

/** For a syntax that has its own way to write the characters that `charset` lacks. UTF-8 stays a string. */
export function encodeEscaping(
  text: string,
  charset: string | undefined,
  escaped: (character: string) => string,
): string | Buffer {
  if (charset === undefined) return text;
  return encodeText(text, charset) ?? iconv().encode(text.replace(/\P{ASCII}/gu, escaped), charset);
}
