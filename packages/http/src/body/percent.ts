import { bytesOfLeaf, type Field, isBinaryLeaf, leafOfBytes, printValue } from '@sv/core';
import { unescapeBytes } from '../hex.js';
import { compact, detached, sharedText } from '../sharing.js';
import { decodeText, encodeText } from './charset.js';

/** The form of a parameter that has no `=`. */
const BARE = 'bare';

/** `text` holds one byte in each character. */
export function percentDecode(text: string, charset?: string): string {
  if (!/[%\x80-\xff]|^base64:/.test(text)) return detached(text);
  const bytes = unescapeBytes(text, '%');
  return (charset === undefined ? undefined : decodeText(bytes, charset)) ?? leafOfBytes(bytes);
}

/** Escapes every byte of a leaf that `unsafe`, a global pattern, matches. */
export function percentEncode(leaf: string, unsafe: RegExp, charset?: string): string {
  const converted = charset === undefined || isBinaryLeaf(leaf) ? undefined : encodeText(leaf, charset);
  return (converted ?? bytesOfLeaf(leaf)).toString('latin1').replace(unsafe, escapeByte);
}

export function escapeByte(byte: string): string {
  return `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
}

/** Percent-encodes the UTF-8 bytes of `text`, all of them. */
export function escapeAll(text: string): string {
  return Buffer.from(text).toString('latin1').replace(/./gs, escapeByte);
}

/** The parameters of a query or of a form body. */
export function readParameters(text: string, charset?: string): Field[] {
  const decode = (part: string): string => percentDecode(part.replaceAll('+', ' '), charset);
  const fields: Field[] = [];
  for (const parameter of text.split('&')) {
    if (parameter === '') continue;
    const equals = parameter.indexOf('=');
    const name = sharedText(decode(equals < 0 ? parameter : parameter.slice(0, equals)));
    fields.push(equals < 0 ? { name, value: '', form: BARE } : { name, value: decode(parameter.slice(equals + 1)) });
  }
  return compact(fields);
}

export function writeParameters(fields: readonly Field[], charset?: string): string {
  const encode = (text: string): string => percentEncode(text, /[^\w.~*-]/g, charset);
  return withListsSpread(fields)
    .map((field) =>
      field.form === BARE && field.value === ''
        ? encode(field.name)
        : `${encode(field.name)}=${encode(printValue(field))}`,
    )
    .join('&');
}

/** For a syntax without arrays: each item of a list becomes a field with the list's name. */
export function withListsSpread(fields: readonly Field[]): Field[] {
  return fields.flatMap((field) =>
    field.type === 'list' && typeof field.value !== 'string'
      ? field.value.map((item) => ({ ...item, name: field.name }))
      : field,
  );
}
