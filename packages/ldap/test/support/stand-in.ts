import {
  createEmulator,
  type Interaction,
  learn,
  type Message,
  NEW_SESSION,
  type Plain,
  parseModel,
  printModel,
  type Session,
  seededRandom,
  toPlain,
} from '@sv/core';
import { codec } from '../../src/codec.js';
import { request, response } from './messages.js';

type Fields = Record<string, Plain>;
/** A request and, if it was not plain success, its response. */
export type Recorded = [Fields, Fields?];

/** Learns a trace and answers requests from the model, as read back from its file. */
export function standIn(trace: readonly Interaction[]) {
  const emulator = createEmulator(parseModel(JSON.parse(printModel(learn(trace, codec))), 'model'), codec);
  const state = emulator.initialState();
  const sessions = new Map<string, Session>();
  const random = seededRandom(1);
  return (sent: Message, connection = '', now = Date.UTC(2031, 4, 6)) => {
    const step = emulator.step(sent, { state, session: sessions.get(connection) ?? NEW_SESSION, random, now });
    state.apply(step.changes);
    sessions.set(connection, step.session);
    return step.response ?? [];
  };
}

export interface Answer {
  result: string;
  matchedDN: string;
  diagnostic: string;
  value?: string;
  generatedPassword?: string;
  entries: { dn: string; attributes: Record<string, string[]> }[];
  controls: { cookie: string }[];
}

/** As `standIn`, for a conversation on one connection that is written by hand. */
export function learned(...conversation: Recorded[]) {
  const answer = standIn(
    conversation.map(([asked, told], at) => ({
      request: request({ id: at + 1, ...asked }),
      response: response({ id: at + 1, op: `${asked.op}Response`, ...told }),
      connection: '1',
    })),
  );
  const send = (fields: Fields) =>
    toPlain(codec.decode(codec.encode(answer(request(fields)), 'server'), 'server')) as unknown as Answer;
  return {
    send,
    resultOf: (fields: Fields) => send(fields).result,
    read: (dn: string, ...attributes: string[]) =>
      send({ op: 'search', dn, scope: 'base', attributes }).entries[0]?.attributes,
    find: (filter: string, more: Fields = {}) =>
      send({ op: 'search', dn: 'o=x', filter, ...more }).entries.map(({ dn }) => dn),
  };
}
