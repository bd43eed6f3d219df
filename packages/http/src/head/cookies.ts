import { type Field, fieldNamed, printValue } from '@sv/core';
import { escapeAll } from '../body/percent.js';
import { shared } from '../sharing.js';

export const COOKIE_ATTRIBUTES = '#attributes';

/** The form of a cookie whose value is in double quotes. */
const QUOTED = 'quoted';
const EXPIRES = /(?<=(?:^|; )expires=)[^;]*/i;

export const readCookies: (text: string) => readonly Field[] = shared((text) =>
  text
    .split(';')
    .filter((pair) => pair.trim() !== '')
    .map(cookieOf),
);

export function writeCookies(cookies: readonly Field[]): string {
  return cookies.map(pairOf).join('; ');
}

/**
 * The cookie, then its attributes as one leaf. Domain is dropped, which ties the cookie to whatever host serves it.
 * `date` is when the response was sent; the form of the attributes keeps how long the cookie had to live.
 */
export function readSetCookie(text: string, date: string | undefined): Field[] {
  const [pair = '', ...others] = text.split(';').map((part) => part.trim());
  const value = others.filter((attribute) => attribute !== '' && !/^domain\s*=/i.test(attribute)).join('; ');
  if (value === '') return [cookieOf(pair)];
  const seconds = (expiryOf(value) - Date.parse(date ?? '')) / 1000;
  const attributes = { name: COOKIE_ATTRIBUTES, value };
  return [cookieOf(pair), seconds > 0 ? { ...attributes, form: String(seconds) } : attributes];
}

/** `base` is the virtual service's URL, if known. */
export function writeSetCookie(fields: readonly Field[], base: URL | undefined): string {
  const cookie = fields.find((field) => field.name !== COOKIE_ATTRIBUTES) ?? { name: '', value: '' };
  const recorded = fieldNamed(fields, COOKIE_ATTRIBUTES);
  if (recorded === undefined) return pairOf(cookie);
  let attributes = renewed(recorded).split('; ');
  // Browsers refuse a cookie with these name prefixes, SameSite=None or Partitioned unless it is Secure.
  if (base?.protocol === 'http:' && !/^__(?:secure|host)-/i.test(cookie.name)) {
    attributes = attributes.filter((attribute) => !/^(?:secure|partitioned|samesite=none)$/i.test(attribute));
  }
  if (base !== undefined && base.pathname !== '/') {
    attributes = attributes.map((attribute) => attribute.replace(/^path=(?=\/.)/i, (name) => name + base.pathname));
  }
  return [pairOf(cookie), ...attributes].join('; ');
}

/** A cookie that was alive when it was recorded must not arrive expired. */
function renewed(attributes: Field): string {
  const text = printValue(attributes);
  const seconds = Number(attributes.form);
  return seconds > 0 && hasExpired(text)
    ? text.replace(EXPIRES, new Date(Date.now() + seconds * 1000).toUTCString())
    : text;
}

function hasExpired(attributes: string): boolean {
  return expiryOf(attributes) <= Date.now();
}

function expiryOf(attributes: string): number {
  return Date.parse(EXPIRES.exec(attributes)?.[0] ?? '');
}

function cookieOf(pair: string): Field {
  const equals = pair.indexOf('=');
  const name = pair.slice(0, Math.max(equals, 0)).trim();
  const value = pair.slice(equals + 1).trim();
  return /^".*"$/.test(value) ? { name, value: value.slice(1, -1), form: QUOTED } : { name, value };
}

function pairOf(cookie: Field): string {
  const text = printValue(cookie).replaceAll(';', '%3B');
  const value = cookie.form === QUOTED ? `"${text}"` : text;
  return cookie.name === '' && !value.includes('=') ? value : `${cookie.name.replace(/[;=]/g, escapeAll)}=${value}`;
}
