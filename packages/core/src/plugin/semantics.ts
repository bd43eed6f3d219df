import type { Interaction } from '../message/interaction.js';
import type { Field, Message } from '../message/message.js';
import type { Plain } from '../message/plain.js';
import type { Change, Session, StateView, StoredRecord } from '../state/state.js';

/**
 * What a specification says that requests do to records. The plugin works out the situation; core learns from the
 * recording how this service answers in each one, and applies the changes only if that answer accepts the request.
 */
export interface Semantics {
  /** Reads from a trace the records that were there before it, and this server's habits. */
  study(interactions: readonly Interaction[]): Study;
  /** `habits` is what `study` returned, read back from a model file. Throws if it is not valid. */
  interpreter(habits: Plain): Interpreter;
  /** A record that a user wrote, with its key and fields as the interpreter would have stored them. */
  normalise?(record: StoredRecord): StoredRecord;
}

export interface Study {
  readonly seed: readonly StoredRecord[];
  readonly habits: Plain;
}

export type Interpreter = (request: Message, context: InterpreterContext) => Reading;

export interface InterpreterContext {
  readonly state: StateView;
  readonly session: Session;
  readonly now: number;
  /** Uniform in [0, 1). */
  readonly random: () => number;
}

export interface Reading {
  /** The record that the request is about. */
  readonly subject?: { readonly kind: string; readonly key: string };
  /** What stands in the way, as a clause that can follow "when" (`the entry does not exist`); else undefined. */
  readonly obstacle?: string;
  /** Other clauses that hold now and that a service's policy might turn on (`the connection is anonymous`). */
  readonly facts: readonly string[];
  /** The specification's reply: a source for slots, and the answer in a situation that was never recorded. */
  readonly reply?: Message;
  /** Further values that a recorded reply might quote, such as the name of the offending field. */
  readonly values?: readonly Field[];
  /** What accepting the request changes. */
  readonly changes: readonly Change[];
  /** The session afterwards, for each way that the request can end; unchanged where absent. */
  readonly session?: { readonly accepted?: Session; readonly refused?: Session };
}
