import type { Interaction, Message } from '@sv/core';
import { text } from '../fields.js';
import { identityOf } from '../operations/bind.js';
import { targetOf } from '../operations/interpreter.js';
import { verdictOf } from '../roles.js';
import type { Dn } from '../schema/dn.js';

/** An answered request, with what every part of the study asks about it. */
export interface Exchange {
  readonly request: Message;
  readonly response: Message;
  readonly connection: string;
  readonly time: number;
  readonly op: string;
  readonly result: string;
  readonly accepted: boolean;
  /** The key of the name that the connection was bound as. */
  readonly bound: string | undefined;
  readonly dn: Dn | undefined;
}

export function exchangesOf(interactions: readonly Interaction[]): Exchange[] {
  const identities = new Map<string, string | undefined>();
  const exchanges: Exchange[] = [];
  for (const { request, response, connection, time = 0 } of interactions) {
    const op = text(request, 'op');
    if (op === 'unbind') identities.delete(connection);
    if (!response) continue;
    const result = text(response, 'result');
    const bound = identities.get(connection);
    const accepted = verdictOf(response) === 'accepted';
    exchanges.push({ request, response, connection, time, op, result, accepted, bound, dn: targetOf(request, bound) });
    if (op === 'bind') identities.set(connection, result === 'success' ? identityOf(request) : undefined);
  }
  return exchanges;
}
