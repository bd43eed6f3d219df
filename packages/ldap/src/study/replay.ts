import { MemoryState, NEW_SESSION, type Reading, type Session, type StoredRecord, seededRandom } from '@sv/core';
import { Directory } from '../directory/directory.js';
import type { Server } from '../directory/server.js';
import { interpreterFor } from '../operations/interpreter.js';
import type { Exchange } from './exchanges.js';

/** An exchange beside what the interpreter makes of it. `directory` is as before it, and only until the next turn. */
export interface Turn {
  readonly exchange: Exchange;
  readonly reading: Reading;
  readonly directory: Directory;
}

/** Plays the recording through the interpreter, applying what the real server accepted. */
export function* replay(exchanges: readonly Exchange[], seed: readonly StoredRecord[], server: Server): Iterable<Turn> {
  const interpret = interpreterFor(server);
  const state = MemoryState.of(seed);
  const sessions = new Map<string, Session>();
  const random = seededRandom(2);
  for (const exchange of exchanges) {
    const context = { state, session: sessions.get(exchange.connection) ?? NEW_SESSION, now: exchange.time, random };
    const reading = interpret(exchange.request, context);
    yield { exchange, reading, directory: new Directory(server, context) };
    if (exchange.accepted) state.apply(reading.changes);
    const session = exchange.accepted ? reading.session?.accepted : reading.session?.refused;
    if (session) sessions.set(exchange.connection, session);
  }
}
