import { type Field, ITEM, type Message, type Session, type StoredRecord } from '@sv/core';
import { serialOf } from '../directory/entry.js';
import { leaf, text } from '../fields.js';
import { PAGED_RESULTS } from '../oids.js';

/** The number of entries sent so far, and the serial number of the last. */
const COOKIE = /^page (\d{1,15}) (\d{1,16})$/;

export interface Position {
  readonly sent: number;
  readonly lastSerial: number;
}

/**
 * Where a page starts (RFC 2696), or undefined if the cookie is not valid. Our cookies say it themselves. One that the
 * recorded server issued, as in a replayed conversation, continues the connection's last paged search.
 */
export function positionOf(control: Message, session: Session): Position | undefined {
  const cookie = text(control, 'cookie');
  if (cookie === '') return { sent: 0, lastSerial: -1 };
  const parts = COOKIE.exec(cookie) ?? COOKIE.exec(session.page ?? '');
  return parts ? { sent: Number(parts[1]), lastSerial: Number(parts[2]) } : undefined;
}

/** In the order of creation, going by the serial number keeps the place when entries come and go between pages. */
export function remaining(
  matches: readonly StoredRecord[],
  from: Position,
  bySerial: boolean,
): readonly StoredRecord[] {
  if (!bySerial || from.lastSerial === Number.MAX_SAFE_INTEGER) return matches.slice(from.sent);
  return matches.filter((entry) => serialOf(entry) > from.lastSerial);
}

export function cookieAfter(page: readonly StoredRecord[], from: Position): string {
  return `page ${from.sent + page.length} ${serialOf(page.at(-1) as StoredRecord)}`;
}

export function pageControl(cookie: string): Field {
  return { name: ITEM, value: [leaf('type', PAGED_RESULTS), leaf('size', '0'), leaf('cookie', cookie)] };
}
