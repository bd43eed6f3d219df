import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { printMessage, textAt } from '@sv/core';
import { codec as ldap } from '@sv/ldap';
import { codec as rest } from '@sv/rest';
import { codec as soap } from '@sv/soap';
import { afterAll } from 'vitest';
import { readRecording } from '../src/index.js';

export { ldap, rest, soap };
export const codecs = [ldap, soap, rest];

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sv-capture-'));
afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));

let files = 0;
export function scratch(content?, extension = '') {
  const file = path.join(folder, `file-${++files}${extension}`);
  if (content !== undefined) fs.writeFileSync(file, content);
  return file;
}

export const read = (content, options = {}) => readRecording([scratch(content)], { codecs, ...options });

const head = (lines) => `${lines.join('\r\n')}\r\n\r\n`;
const sized = (body, type) => [`Content-Type: ${type}`, `Content-Length: ${Buffer.byteLength(body)}`];

export const get = (target, ...headers) => head([`GET ${target} HTTP/1.1`, 'Host: example.test', ...headers]);
export const post = (target, body, type = 'application/json') =>
  head([`POST ${target} HTTP/1.1`, 'Host: example.test', ...sized(body, type)]) + body;
export const ok = (body, ...headers) => head(['HTTP/1.1 200 OK', ...sized(body, 'text/plain'), ...headers]) + body;
export const okJson = (json, ...headers) =>
  head(['HTTP/1.1 200 OK', ...sized(JSON.stringify(json), 'application/json'), ...headers]) + JSON.stringify(json);

export const traceOf = (...pairs) =>
  pairs.map(([request, response]) => `${JSON.stringify({ request, response })}\n`).join('');

export const fields = (plain) => Object.entries(plain).map(([name, value]) => ({ name, value: String(value) }));
export const ldapRequest = (plain) => ldap.encode(fields(plain), 'client');
/** A successful response: a BER envelope whose diagnostic message is `text`. */
export function ldapResult(id, tag, text = '') {
  const result = [0x0a, 1, 0, 4, 0, 4, text.length, ...Buffer.from(text)];
  return Buffer.from([0x30, result.length + 5, 2, 1, id, tag, result.length, ...result]);
}

/** Each HTTP interaction as its path and the body of its response. */
export const summary = ({ interactions }) =>
  interactions.map(({ request, response }) => `${pathOf(request)} ${bodyOf(response)}`);
export const pathOf = (request) => rest.serving.routeOf(request).path;
export const bodyOf = (message) =>
  textAt(message, 'body') ?? printMessage(message.find(({ name }) => name === 'body')?.value ?? []);
