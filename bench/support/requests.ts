// Requests to the three services, for the sections that make their own load.
import assert from 'node:assert/strict';
import { fromPlain, type Plain } from '@sv/core';
import { viewOf } from '../accuracy/grader.js';
import { ADMIN, DIRECTORY, type View } from '../services.js';
import type { WireClient } from './wire.js';

export const XML = 'text/xml; charset=utf-8';
export const JSON_TYPE = 'application/json; charset=utf-8';
export const STAFF = 'ou=staff,dc=example,dc=org';
const NAMESPACE = 'urn:example:savings';

export function http(method: string, path: string, headers: readonly string[] = [], body = ''): Buffer {
  const length = body === '' ? [] : [`Content-Length: ${Buffer.byteLength(body)}`];
  return Buffer.from([`${method} ${path} HTTP/1.1`, 'Host: 127.0.0.1', ...headers, ...length, '', body].join('\r\n'));
}

export function rest(method: string, path: string, json?: Plain): Buffer {
  const type = json === undefined ? [] : [`Content-Type: ${JSON_TYPE}`];
  return http(method, path, ['Accept: application/json', ...type], JSON.stringify(json));
}

export function soap(operation: string, fields: Readonly<Record<string, string>>): Buffer {
  const elements = Object.entries(fields).map(([name, value]) => `<${name}>${value}</${name}>`);
  const body =
    '<?xml version="1.0" encoding="utf-8"?><soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">' +
    `<soap:Body><${operation} xmlns="${NAMESPACE}">${elements.join('')}</${operation}></soap:Body></soap:Envelope>`;
  return http('POST', '/savings', [`Content-Type: ${XML}`, `SOAPAction: "${NAMESPACE}:${operation}"`], body);
}

export function ldap(op: string, fields: Readonly<Record<string, Plain>>): Buffer {
  return DIRECTORY.codec.encode(fromPlain({ id: '1', op, ...fields }), 'client');
}

export const bind = (): Buffer => ldap('bind', { version: '3', ...ADMIN });

export function search(dn: string, scope: 'base' | 'sub', filter: Plain): Buffer {
  const defaults = { derefAliases: 'never', sizeLimit: '0', timeLimit: '0', typesOnly: 'false' };
  return ldap('search', { dn, scope, ...defaults, filter, attributes: [] });
}

export function taskNumbered(number: number): Record<string, Plain> {
  return {
    title: `Task ${number}`,
    assignee: `owner${number}`,
    done: false,
    hours: 1 + (number % 16),
    labels: ['work'],
  };
}

export const accountNumbered = (number: number): string => `SV-${String(number).padStart(8, '0')}`;

export function personNumbered(number: number): { dn: string; attributes: Record<string, string[]> } {
  const uid = `user${number}`;
  const names = { cn: [`Ada ${number}`], sn: [`Holm${number}`] };
  const attributes = { objectClass: ['inetOrgPerson'], uid: [uid], ...names, mail: [`${uid}@example.org`] };
  return { dn: `uid=${uid},${STAFF}`, attributes };
}

export async function ask(client: WireClient, request: Buffer): Promise<View> {
  const response = await client.send(request);
  assert.ok(response, 'The request has no response.');
  return viewOf(client.codec.decode(response, 'server'));
}
