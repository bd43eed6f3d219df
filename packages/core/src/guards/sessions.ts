import { remember } from '../emulator/answer.js';
import { entryOf } from '../formats/collections.js';
import type { MinedOutcome, Trace } from '../mining/trace.js';
import { NEW_SESSION, type Session } from '../state/state.js';
import { type Candidate, STAGES } from './candidates.js';

const MOST_REMEMBERED = 8;

function nameOf({ operation, name }: MinedOutcome): string {
  return `${operation.type.name}: ${name}`;
}

/**
 * The keyless automaton: what a connection has been through may gate its later requests. Gives each event its
 * session, and returns the conditions over it.
 */
export function trackSessions({ events, operations, codec }: Trace): Candidate[] {
  if (codec.statelessConnections || codec.semantics) return [];
  const connections = new Set(events.map(({ run, connection }) => `${run} ${connection}`)).size;
  // Logging in and out happens about once to a connection, and changes no record.
  const remembered = operations
    .flatMap(({ outcomes }) => outcomes)
    .filter(
      ({ events: own, effects }) =>
        own.length <= 4 * connections && effects.every(({ writes, copy }) => writes.length === 0 && !copy),
    )
    .sort((a, b) => Number(a.refusal) - Number(b.refusal) || b.events.length - a.events.length)
    .slice(0, MOST_REMEMBERED);
  const names = new Set(remembered.map(nameOf));
  const sessions = new Map<string, { session: Session }>();
  for (const event of events) {
    const connection = entryOf(sessions, `${event.run} ${event.connection}`, () => ({ session: NEW_SESSION }));
    event.scope.session = connection.session;
    connection.session = remember(connection.session, nameOf(event.outcome), names);
  }
  return remembered
    .filter(({ refusal }) => !refusal)
    .map(nameOf)
    .flatMap((outcome): Candidate[] => [
      { condition: { is: 'after', outcome }, cost: 3, stage: STAGES.caller },
      ...[...names]
        .filter((unless) => unless !== outcome)
        .map((unless): Candidate => ({ condition: { is: 'after', outcome, unless }, cost: 6, stage: STAGES.caller })),
    ]);
}
