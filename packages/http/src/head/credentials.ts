import { type Field, textAt } from '@sv/core';
import { decodeText } from '../body/charset.js';
import { shared } from '../sharing.js';

/** `scheme` and `credentials`, or for Basic (RFC 7617) `scheme`, `user` and `password`. A bare token has no scheme. */
export const readAuthorization: (text: string) => readonly Field[] = shared((text) => {
  const [, scheme, credentials = ''] = /^([\w-]+) +(.*)$/.exec(text) ?? [];
  if (scheme === undefined) return [{ name: 'credentials', value: text }];
  const pair = scheme.toLowerCase() === 'basic' ? userAndPassword(credentials) : undefined;
  return [{ name: 'scheme', value: scheme }, ...(pair ?? [{ name: 'credentials', value: credentials }])];
});

export function writeAuthorization(fields: readonly Field[]): string {
  const scheme = textAt(fields, 'scheme');
  const credentials =
    textAt(fields, 'credentials') ??
    Buffer.from(`${textAt(fields, 'user') ?? ''}:${textAt(fields, 'password') ?? ''}`).toString('base64');
  return scheme === undefined ? credentials : `${scheme} ${credentials}`;
}

function userAndPassword(credentials: string): Field[] | undefined {
  if (!/^[A-Za-z\d+/]+={0,2}$/.test(credentials)) return undefined;
  const bytes = Buffer.from(credentials, 'base64');
  const text = decodeText(bytes, undefined) ?? bytes.toString('latin1');
  const colon = text.indexOf(':');
  if (colon < 0) return undefined;
  return [
    { name: 'user', value: text.slice(0, colon) },
    { name: 'password', value: text.slice(colon + 1) },
  ];
}
