import { childrenOf, type Field, fieldNamed, printValue, textAt } from '@sv/core';
import { type Header, headerValue, TOKEN } from '../wire/head.js';
import { bytesOfData, type ReadContent, readLeaf, type WrittenContent } from './content.js';
import { type MediaType, mediaTypeOf, parametersOf } from './media-type.js';
import type { Part } from './multipart.js';
import { percentDecode } from './percent.js';

type Read = (bytes: Buffer, media: MediaType) => ReadContent;
type Write = (body: Field, media: MediaType) => WrittenContent;

/**
 * A plain form field is a leaf. Any other part holds `filename` if it has one, its headers, and `body`. Parts of a
 * form have their field's name, and others their position.
 */
export function partField({ headers, bytes }: Part, position: number, isForm: boolean, read: Read): Field {
  const media = mediaTypeOf(headerValue(headers, 'content-type') ?? '');
  const disposition = parametersOf((isForm && headerValue(headers, 'content-disposition')) || '');
  const name = unquoteName(disposition.get('name')) ?? String(position);
  const extended = disposition.get('filename*')?.replace(/^[^']*'[^']*'/, '');
  const filename = extended === undefined ? unquoteName(disposition.get('filename')) : percentDecode(extended);
  if (isForm && filename === undefined && (media.essence === '' || media.essence === 'text/plain')) {
    return { name, value: readLeaf(bytes, media) };
  }
  const { body, contentType } = read(bytes, media);
  const fields = headers
    .filter((header) => !(isForm && header.name === 'content-disposition'))
    .map((header) => (header.name === 'content-type' && contentType ? { ...header, value: contentType } : header));
  return { name, value: [...(filename === undefined ? [] : [{ name: 'filename', value: filename }]), ...fields, body] };
}

export function partOfField(field: Field, isForm: boolean, write: Write): Part {
  const described = field.type === undefined ? childrenOf(field) : [];
  const body = fieldNamed(described, 'body');
  const details = body === undefined ? [] : described;
  const declared = textAt(details, 'content-type');
  const { data, contentType = declared } = write(body ?? { ...field, form: undefined }, mediaTypeOf(declared ?? ''));
  const headers: Header[] = [];
  if (isForm) {
    const filename = textAt(details, 'filename');
    const file = filename === undefined ? '' : `; filename="${quoteName(filename)}"`;
    const value = `form-data; name="${quoteName(field.name)}"${file}`;
    headers.push({ name: 'content-disposition', value, form: 'Content-Disposition' });
  }
  if (declared === undefined && contentType !== undefined) headers.push({ name: 'content-type', value: contentType });
  for (const detail of details) {
    const { name, form } = detail;
    if (name === 'body' || name === 'filename' || !TOKEN.test(name)) continue;
    const value = (name === 'content-type' && contentType) || printValue(detail);
    headers.push({ name, value, form: form?.toLowerCase() === name ? form : undefined });
  }
  return { headers, bytes: bytesOfData(data) };
}

/** As browsers do it (the HTML standard's multipart/form-data encoding algorithm). */
function quoteName(name: string): string {
  return name.replace(/["\r\n]/g, encodeURIComponent).replaceAll('\\', '\\\\');
}

function unquoteName(name: string | undefined): string | undefined {
  return name?.replace(/%(?:22|0D|0A)/g, decodeURIComponent);
}
