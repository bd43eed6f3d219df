import { DEFAULT_LIMITS, type FrameContext, type Pairing, type Side, type SvError } from '@sv/core';
import { ldapError } from '../errors.js';
import { text } from '../fields.js';
import { START_TLS } from '../oids.js';
import { hex, INTEGER, SEQUENCE } from './ber.js';
import { EXTENDED_RESPONSE, isPartial, requestsByTag, responseNames } from './operations.js';
import { Reader } from './reader.js';
import { decodeResponse } from './responses.js';

const SHORTEST_CONTENT = 5;

/** Checks each byte up to the operation's tag as soon as it arrives, so that garbage is never waited on. */
export function frameLength(buffered: Buffer, from: Side, context?: FrameContext): number | undefined {
  if (buffered.length === 0) return undefined;
  if (buffered[0] !== SEQUENCE) throw foreignBytes(buffered);
  const first = buffered[1];
  if (first === undefined) return undefined;
  if (first === 0x80 || first > 0x88) throw notLdap('its length is indefinite or has more than eight bytes');
  const start = first < 0x80 ? 2 : 2 + (first & 0x7f);
  if (buffered.length < start) return undefined;
  let length = first < 0x80 ? first : 0;
  for (let at = 2; at < start; at++) length = length * 256 + (buffered[at] as number);
  if (length < SHORTEST_CONTENT) throw notLdap('it is too short');
  checkEnvelope(buffered, start, from);
  const { messageBytes } = context?.limits ?? DEFAULT_LIMITS;
  if (start + length > messageBytes) {
    const detail = `An LDAP message of ${start + length} bytes is over the limit messageBytes (${messageBytes}).`;
    throw ldapError('SV_LDAP_LIMIT', detail);
  }
  return buffered.length < start + length ? undefined : start + length;
}

/** Returns true if the operation's tag has arrived. */
function checkEnvelope(buffered: Buffer, start: number, from: Side): boolean {
  if (buffered.length <= start) return false;
  if (buffered[start] !== INTEGER) throw notLdap('it has no message id');
  const idSize = buffered[start + 1];
  if (idSize === undefined) return false;
  if (idSize < 1 || idSize > 5) throw notLdap('its message id is out of range');
  const tag = buffered[start + 2 + idSize];
  if (tag === undefined) return false;
  if (from === 'client' ? requestsByTag.has(tag) : responseNames.has(tag) || isPartial(tag)) return true;
  throw notLdap(`${hex(tag)} is no operation that a ${from} sends`);
}

function notLdap(cause: string): SvError {
  return ldapError('SV_LDAP_MALFORMED', `This is not an LDAP message: ${cause}.`);
}

function foreignBytes(buffered: Buffer): SvError {
  const first = buffered[0] as number;
  if (first >= 0x14 && first <= 0x17 && (buffered[1] ?? 3) === 3) {
    return ldapError('SV_LDAP_TLS', 'The traffic is encrypted with TLS.');
  }
  // RFC 4422 section 3.7: a protected buffer starts with its length in four bytes, and is under 16 MB.
  if (first === 0) return ldapError('SV_LDAP_SEALED', 'The traffic is sealed or signed by a SASL security layer.');
  return notLdap(`it starts with ${hex(first)}`);
}

export function recognise(bytes: Buffer): number {
  try {
    const length = frameLength(bytes, 'client');
    if (length !== undefined) return 1;
    const first = bytes[1] ?? 0;
    return checkEnvelope(bytes, first < 0x80 ? 2 : 2 + (first & 0x7f), 'client') ? 0.9 : 0;
  } catch {
    return 0;
  }
}

export function pair(frame: Buffer, from: Side): Pairing {
  const reader = new Reader(frame);
  reader.enter(SEQUENCE);
  const id = String(reader.integer());
  const tag = reader.peek();
  if (from === 'client') return { id, kind: requestsByTag.get(tag)?.response ? 'complete' : 'oneway' };
  if (isPartial(tag)) return { id, kind: 'partial' };
  if (tag !== EXTENDED_RESPONSE) return { id, kind: 'complete' };
  // RFC 4511 section 4.4: an unsolicited notification, such as the notice of disconnection, answers no request.
  if (id === '0') return { id, kind: 'interim' };
  const response = decodeResponse(frame);
  const secured = text(response, 'name') === START_TLS && text(response, 'result') === 'success';
  return secured ? { id, kind: 'complete', switchesTo: 'TLS' } : { id, kind: 'complete' };
}
