import { followReading } from '../emulator/answer.js';
import { showReading } from '../emulator/situation.js';
import { entryOf } from '../formats/collections.js';
import { FieldPool } from '../message/field-pool.js';
import { type Message, textAt } from '../message/message.js';
import type { Event, Trace } from '../mining/trace.js';
import type { Codec, Verdict } from '../plugin/codec.js';
import type { Interpreter, Reading } from '../plugin/semantics.js';
import { seededRandom } from '../random.js';
import type { Scope } from '../rules/scope.js';
import { MemoryState } from '../state/memory-state.js';
import { type Change, NEW_SESSION, type Session, type StoredRecord } from '../state/state.js';

export interface ReadEvent extends Pick<Reading, 'subject' | 'obstacle'> {
  readonly wasThere: boolean;
  readonly isThere: boolean;
  /** Accepting it would change some record. */
  readonly writes: boolean;
  /** What the specification's reply means. */
  readonly expected: Verdict | undefined;
  /** The keywords of the recorded reply that the specification's does not have; empty if they agree. */
  readonly departure: string;
}

/** Asks the specification about each recorded request, following the recorded replies. Fills in each event's scope. */
export function readTrace(
  { events, codec }: Trace,
  interpret: Interpreter,
  seed: readonly StoredRecord[],
): Map<Event, ReadEvent> {
  const state = MemoryState.of(seed);
  const random = seededRandom(0);
  const sessions = new Map<string, Session>();
  const read = new Map<Event, ReadEvent>();
  const pool = new FieldPool();
  const factLists = new Map<string, Scope['facts']>();
  for (const event of events) {
    const connection = `${event.run} ${event.connection}`;
    const session = sessions.get(connection) ?? NEW_SESSION;
    const reading = interpret(event.request, { state, session, random, now: event.time ?? 0 });
    const { subject, obstacle } = reading;
    const exists = (): boolean => subject !== undefined && state.get(subject.kind, subject.key) !== undefined;
    const wasThere = exists();
    showReading(reading, event.scope);
    const { scope } = event;
    scope.reading = pool.share(scope.reading ?? []);
    scope.facts = entryOf(factLists, (scope.facts ?? []).join('\n'), () => scope.facts);
    const changes: Change[] = [];
    sessions.set(connection, followReading(reading, event.response, changes, session, codec));
    state.apply(changes);
    read.set(event, {
      subject,
      obstacle,
      wasThere,
      isThere: exists(),
      writes: changes.length > 0 || (!obstacle && reading.changes.length > 0),
      expected: reading.reply && codec.verdictOf?.(reading.reply),
      departure: departureOf(event.response ?? [], reading.reply ?? [], codec),
    });
  }
  return read;
}

function departureOf(recorded: Message, specified: Message, codec: Codec): string {
  let departure = '';
  for (const { name, value } of recorded) {
    if (typeof value !== 'string' || value === textAt(specified, name)) continue;
    if (codec.roleOf?.([name], 'server') === 'keyword') departure += `${name}:${value} `;
  }
  return departure;
}
