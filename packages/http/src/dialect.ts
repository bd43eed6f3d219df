import type { Field, Message, Side } from '@sv/core';
import { fieldNamed } from '@sv/core';
import { readBody, writeBody } from './body/body.js';
import type { Reading, WrittenContent } from './body/content.js';
import type { MediaType } from './body/media-type.js';

/** How a protocol on top of HTTP turns a body into fields and back. `request` is the one that a response answers. */
export interface Dialect {
  /** Called for a body that is not empty. */
  read(bytes: Buffer, media: MediaType, reading: Reading, request: Message | undefined): Payload;
  /** Undefined if the message has no body. */
  write(message: Message, media: MediaType, from: Side, request: Message | undefined): WrittenContent | undefined;
}

export interface Payload {
  readonly fields: readonly Field[];
  /** Replaces the header's value. */
  readonly contentType?: string;
}

/** One `body` field in the syntax that the content type names. */
export const plainDialect: Dialect = {
  read(bytes, media, reading) {
    const { body, contentType } = readBody(bytes, media, reading);
    return { fields: [body], contentType };
  },
  write(message, media, from) {
    const body = fieldNamed(message, 'body');
    return body && writeBody(body, media, from);
  },
};
