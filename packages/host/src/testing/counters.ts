import {
  type Change,
  type Emulator,
  MemoryState,
  type Message,
  type Model,
  type ModelSummary,
  type Session,
  type StepContext,
  type StoredRecord,
  textAt,
} from '@sv/core';
import type { ServiceOptions } from '../service/options.js';
import { lineCodec, replyTo } from './line-codec.js';

type Result = [reply: Record<string, string>, changes?: Change[], session?: Session];
type Operation = (key: string, request: Message, context: StepContext) => Result;

const KIND = 'counter';
const counter = (key: string, value: string): StoredRecord => ({ kind: KIND, key, fields: [{ name: 'value', value }] });
const put = (key: string, value: string): Change[] => [{ op: 'put', record: counter(key, value) }];
const amountOf = (record: StoredRecord): string => textAt(record.fields, 'value') ?? '0';
const BY_VALUE = { name: 'value', termsOf: (record: StoredRecord) => [amountOf(record)] };

function withRecord(found: (record: StoredRecord, request: Message) => Result): Operation {
  return (key, request, { state, force }) => {
    const record = force === 'missing' ? undefined : state.get(KIND, key);
    return record ? found(record, request) : [{ status: 'missing' }];
  };
}

const OPERATIONS: Record<string, Operation> = {
  get: withRecord((record) => [{ status: 'ok', value: amountOf(record) }]),
  del: withRecord(({ key }) => [{ status: 'ok' }, [{ op: 'remove', kind: KIND, key }]]),
  add: withRecord((record, request) => {
    const value = String(Number(amountOf(record)) + Number(textAt(request, 'by')));
    return [{ status: 'ok', value }, put(record.key, value)];
  }),
  set: (key, request) => [{ status: 'ok' }, put(key, textAt(request, 'value') ?? '0')],
  new(_key, _request, { random }) {
    const key = `${random().toString(36).slice(2)}${random().toString(36).slice(2)}`;
    return [{ status: 'ok', key }, put(key, '0')];
  },
  next(_key, _request, { state }) {
    const value = (state.counter('next') ?? 0) + 1;
    return [{ status: 'ok', value: String(value) }, [{ op: 'count', name: 'next', value }]];
  },
  claim(key, request, { state }) {
    const value = textAt(request, 'value') ?? '';
    return state.countOf(KIND, BY_VALUE, value) > 0 ? [{ status: 'taken' }] : [{ status: 'ok' }, put(key, value)];
  },
  list: (_key, _request, { state }) => [{ status: 'ok', keys: [...state.all(KIND)].map(({ key }) => key).join() }],
  login: (key) => [{ status: 'ok' }, [], { user: key }],
  who: (_key, _request, { session }) => [{ status: 'ok', user: session.user ?? 'nobody' }],
  where: (_key, request) => [{ status: 'ok', url: 'PUBLIC-URL', path: textAt(request, 'path') ?? '' }],
  last: () => [{ status: 'ok' }],
  quit: () => [{ status: 'ok' }],
  crash() {
    throw new Error('The emulator broke.');
  },
};

function emulatorOf(seed: Record<string, string>): Emulator {
  const initial = MemoryState.of(Object.entries(seed).map(([key, value]) => counter(key, value)));
  const typeOf = (request: Message): string | undefined =>
    Object.keys(OPERATIONS).find((name) => name === textAt(request, 'op'));
  return {
    initialState: () => initial.fork(),
    typeOf,
    normalise: (record) => ({ ...record, key: record.key.toLowerCase() }),
    step(request, context) {
      const requestType = typeOf(request);
      const key = textAt(request, 'key');
      const operation = OPERATIONS[requestType ?? ''] ?? ((): Result => [{ status: 'unknown' }]);
      const [reply, changes = [], session = context.session] = operation(key ?? '', request, context);
      const outcome = reply.status as string;
      return {
        response: replyTo(request, reply),
        changes,
        session,
        requestType,
        outcome: requestType && outcome,
        key,
        explain: () =>
          requestType
            ? { kind: 'answered', requestType, outcome, key, guard: 'always', slots: [] }
            : { kind: 'missed', nearest: [{ requestType: 'get', differences: [] }] },
      };
    },
  };
}

/** A service of named counters with a written emulator, so that the host's tests do not depend on the learner. */
export function counters(seed: Record<string, string> = { a: '1' }): ServiceOptions {
  const names = Object.keys(OPERATIONS);
  const requestTypes = names.map((name) => ({ name, latencies: [10, 20, 40], example: { request: [] } }));
  const operations = names.map((name) => ({ name, outcomes: [{ name: 'ok' }, { name: 'missing' }] }));
  return {
    name: 'counters',
    codec: lineCodec,
    model: { protocol: 'line', secrets: [], requestTypes } as unknown as Model,
    summary: { kinds: [{ name: KIND }], operations } as unknown as ModelSummary,
    emulator: emulatorOf(seed),
  };
}
