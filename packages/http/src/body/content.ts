import { bytesOfLeaf, type Field, isBinaryLeaf, leafOfBytes, type Side } from '@sv/core';
import type { Allowance } from './allowance.js';
import { decodeText, encodeText } from './charset.js';
import { type MediaType, withoutParameters } from './media-type.js';

/** A body in text form. `contentType` replaces the header's value, where that held something of this message only. */
export interface ReadContent {
  readonly body: Field;
  readonly contentType?: string;
}

/** A body for the wire, where a string stands for its UTF-8 bytes. `contentType` replaces the header's value. */
export interface WrittenContent {
  readonly data: string | Buffer;
  readonly contentType?: string;
}

export interface Reading {
  readonly from: Side;
  readonly allowance: Allowance;
}

/** The form of a body that is written as it is, although its content type has a syntax. */
export const UNPARSED = 'unparsed';

/** As {@link UNPARSED}, for a document whose links have been dealt with by a reader that knows its vocabulary. */
export const DOCUMENT = 'document';

export function readLeaf(bytes: Buffer, media: MediaType): string {
  if (media.charset === undefined) return leafOfBytes(bytes);
  const text = decodeText(bytes, media.charset);
  return text === undefined || isBinaryLeaf(text) ? `base64:${bytes.toString('base64')}` : text;
}

export function writeLeaf(leaf: string, media: MediaType): WrittenContent {
  if (isBinaryLeaf(leaf)) return { data: bytesOfLeaf(leaf) };
  if (media.charset === undefined) return { data: leaf };
  const data = encodeText(leaf, media.charset);
  return data ? { data } : { data: leaf, contentType: `${withoutParameters(media.text, 'charset')}; charset=utf-8` };
}

export function bytesOfData(data: string | Buffer): Buffer {
  return typeof data === 'string' ? Buffer.from(data) : data;
}
