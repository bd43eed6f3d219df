import type { CodingContext, Field, Message } from '@sv/core';
import { httpCodec, plainDialect } from '../src/index.js';

export const http = httpCodec(plainDialect);

/** A message with a correct Content-Length, if it has a body. */
export function wire(startLine: string, headers: string[] = [], body?: string | Buffer): Buffer {
  const content = Buffer.from(body ?? '');
  const length = body === undefined ? [] : [`Content-Length: ${content.length}`];
  return Buffer.concat([Buffer.from([startLine, ...headers, ...length, '', ''].join('\r\n'), 'latin1'), content]);
}

export function request(line = 'GET /', headers = ['Host: here.test'], body?: string | Buffer): Message {
  return http.decode(wire(`${line} HTTP/1.1`, headers, body), 'client');
}

export function response(headers: string[], body: string | Buffer = '', context?: CodingContext): Message {
  return http.decode(wire('HTTP/1.1 200 OK', headers, body), 'server', context);
}

export function reply(contentType: string, body: Omit<Field, 'name'>): Message {
  return [
    { name: 'status', value: '200' },
    { name: 'headers', value: [{ name: 'content-type', value: contentType }] },
    { name: 'body', ...body },
  ];
}

export function partsOf(frame: Buffer): { lines: string[]; body: Buffer } {
  const end = frame.indexOf('\r\n\r\n');
  return { lines: frame.toString('latin1', 0, end).split('\r\n'), body: frame.subarray(end + 4) };
}

export function sent(message: Message, context?: CodingContext): { lines: string[]; body: Buffer } {
  return partsOf(http.encode(message, 'server', context));
}

export function codeOf(action: () => unknown): string | undefined {
  try {
    action();
  } catch (error) {
    return (error as { code?: string }).code ?? String(error);
  }
  return undefined;
}
