import { DEFAULT_LIMITS, type FrameContext, type Pairing, type Side, type SvError } from '@sv/core';
import { ldapError } from '../errors.js';
import { text } from '../fields.js';
import { START_TLS } from '../oids.js';
import { hex, INTEGER, SEQUENCE } from './ber.js';
import { EXTENDED_RESPONSE, isPartial, requestsByTag, responseNames } from './operations.js';
import { Reader } from './reader.js';
import { decodeResponse } from './responses.js';

const SHORTEST_CONTENT = 5;

/** What the first bytes of a message say. */
interface Envelope {
  /** Of the whole message; undefined until it has arrived. */
  readonly length: number | undefined;
  readonly hasOperation: boolean;
}

const UNKNOWN_YET: Envelope = { length: undefined, hasOperation: false };

export function frameLength(buffered: Buffer, from: Side, context?: FrameContext): number | undefined {
  if (buffered.length === 0) return undefined;
  if (buffered[0] !== SEQUENCE) throw foreignBytes(buffered);
  const envelope = readEnvelope(buffered, from);
  if (typeof envelope === 'string') throw notLdap(envelope);
  const { length } = envelope;
  if (length === undefined) return undefined;
  const { messageBytes } = context?.limits ?? DEFAULT_LIMITS;
  if (length > messageBytes) {
    const detail = `An LDAP message of ${length} bytes is over the limit messageBytes (${messageBytes}).`;
    throw ldapError('SV_LDAP_LIMIT', detail);
  }
  return buffered.length < length ? undefined : length;
}

/**
 * Checks each byte up to the operation's tag as soon as it arrives, so that garbage is never waited on. A fault is
 * returned as text, because `recognise` meets one in every foreign message and an error costs a stack trace.
 */
function readEnvelope(buffered: Buffer, from: Side): Envelope | string {
  const first = buffered[1];
  if (first === undefined) return UNKNOWN_YET;
  if (first === 0x80 || first > 0x88) return 'its length is indefinite or has more than eight bytes';
  const start = first < 0x80 ? 2 : 2 + (first & 0x7f);
  if (buffered.length < start) return UNKNOWN_YET;
  let content = first < 0x80 ? first : 0;
  for (let at = 2; at < start; at++) content = content * 256 + (buffered[at] as number);
  if (content < SHORTEST_CONTENT) return 'it is too short';
  if ((buffered[start] ?? INTEGER) !== INTEGER) return 'it has no message id';
  const idSize = buffered[start + 1] ?? 1;
  if (idSize < 1 || idSize > 5) return 'its message id is out of range';
  const tag = buffered[start + 2 + idSize];
  if (tag !== undefined && !isOperation(tag, from)) return `${hex(tag)} is no operation that a ${from} sends`;
  return { length: start + content, hasOperation: tag !== undefined };
}

function isOperation(tag: number, from: Side): boolean {
  return from === 'client' ? requestsByTag.has(tag) : responseNames.has(tag) || isPartial(tag);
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
  if (bytes[0] !== SEQUENCE) return 0;
  const envelope = readEnvelope(bytes, 'client');
  if (typeof envelope === 'string' || !envelope.hasOperation) return 0;
  const { length = 0 } = envelope;
  if (length > DEFAULT_LIMITS.messageBytes) return 0;
  return length <= bytes.length ? 1 : 0.9;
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
