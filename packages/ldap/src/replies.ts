import type { Field, Message, Problem } from '@sv/core';
import { leaf, list, text } from './fields.js';
import { NOTICE_OF_DISCONNECTION } from './oids.js';
import { requestsByName } from './wire/operations.js';

export interface ReplyParts {
  readonly matchedDN?: string;
  readonly diagnostic?: string;
  readonly entries?: readonly Field[];
  readonly references?: readonly Field[];
  readonly controls?: readonly Field[];
}

/** The response to a request, in the shape that decoding gives. It is empty for a request that has none. */
export function replyTo(request: Message, result: string, parts: ReplyParts = {}): Field[] {
  const response = requestsByName.get(text(request, 'op'))?.response;
  if (!response) return [];
  const reply = [
    leaf('id', text(request, 'id')),
    leaf('op', response.name),
    leaf('result', result),
    leaf('matchedDN', parts.matchedDN ?? ''),
    leaf('diagnostic', parts.diagnostic ?? ''),
  ];
  if (response.name === 'searchResponse') {
    reply.push(
      list('entries', parts.entries ?? []),
      list('references', parts.references ?? []),
      list('controls', parts.controls ?? []),
    );
  }
  return reply;
}

const RESULT_OF_PROBLEM: Record<Problem['kind'], string> = {
  unknown: 'unwillingToPerform',
  absent: 'noSuchObject',
  malformed: 'protocolError',
  limit: 'adminLimitExceeded',
  unavailable: 'unavailable',
  internal: 'other',
};

const UNSOLICITED: Message = [leaf('id', '0'), leaf('op', 'extended')];

/** Without a request to answer, the reply is a notice of disconnection (RFC 4511 section 4.4.1). */
export function errorReply(problem: Problem, request: Message | undefined): Message {
  const known = request !== undefined && requestsByName.has(text(request, 'op'));
  const reply = replyTo(known ? request : UNSOLICITED, RESULT_OF_PROBLEM[problem.kind], { diagnostic: problem.detail });
  return known ? reply : [...reply, leaf('name', NOTICE_OF_DISCONNECTION)];
}
