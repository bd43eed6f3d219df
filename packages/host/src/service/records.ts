import { type Change, printMessage, type StateView, type StoredRecord } from '@sv/core';
import { z } from 'zod';
import { checked, hostError, quoted } from '../errors.js';
import type { LoadedModel } from './loaded-model.js';
import {
  fieldsOf,
  keepingUnedited,
  type PlainRecord,
  plainRecord,
  type RecordInput,
  recordInputSchema,
} from './plain-record.js';
import type { Sandboxes } from './sandboxes.js';

const querySchema = z.strictObject({
  kind: z.string().optional(),
  /** Text in the key or the fields, in any case. */
  search: z.string().optional(),
  offset: z.number().int().nonnegative().default(0),
  limit: z.number().int().nonnegative().default(100),
});
export type RecordQuery = z.input<typeof querySchema>;

export interface RecordPage {
  readonly records: readonly PlainRecord[];
  /** How many fit the query, on all pages. */
  readonly total: number;
}

/** The records of one sandbox, as plain JSON. `kind` may be left out where the model has only one. */
export class Records {
  readonly #sandbox: string;
  readonly #sandboxes: Sandboxes;
  readonly #loaded: () => LoadedModel;

  constructor(sandbox: string, sandboxes: Sandboxes, loaded: () => LoadedModel) {
    this.#sandbox = sandbox;
    this.#sandboxes = sandboxes;
    this.#loaded = loaded;
  }

  /** A page of records, in the order of their creation. */
  async list(query: RecordQuery = {}): Promise<RecordPage> {
    const { kind, search, offset, limit } = checked(querySchema, query, 'SV_QUERY_INVALID', 'The query');
    const text = search?.toLowerCase();
    return this.#sandboxes.run(this.#sandbox, () => {
      const state = this.#sandboxes.replica.sandboxes.get(this.#sandbox)?.state ?? this.#sandboxes.seed;
      const records: PlainRecord[] = [];
      let total = 0;
      for (const name of kind === undefined ? state.kinds() : [this.#kind(kind)]) {
        for (const record of state.all(name)) {
          if (record.gone || (text && !`${record.key} ${printMessage(record.fields)}`.toLowerCase().includes(text))) {
            continue;
          }
          if (total++ >= offset && records.length < limit) records.push(plainRecord(record));
        }
      }
      return [{ records, total }];
    });
  }

  async get(key: string | number, kind?: string): Promise<PlainRecord | undefined> {
    const record = await this.#update((state) => [this.#find(state, this.#kind(kind), String(key)), []]);
    return record && plainRecord(record);
  }

  /** Adds or replaces records, all of them or none, and returns them as stored. */
  async put(input: RecordInput | readonly RecordInput[]): Promise<PlainRecord[]> {
    const inputs: readonly RecordInput[] = Array.isArray(input) ? input : [input];
    for (const [at, one] of inputs.entries()) {
      // Only checked: the parsed copy would lose a field named __proto__.
      checked(recordInputSchema, one, 'SV_RECORD_INVALID', `Record ${at + 1}`);
    }
    const concealed: StoredRecord[] = [];
    for (const one of inputs) concealed.push(await this.#concealed(one));
    const stored = await this.#update((state) => {
      const records = concealed.map((one, at) => this.#stored(one, state, !Array.isArray(inputs[at]?.fields)));
      return [records, records.map((record) => ({ op: 'put', record }))];
    });
    return stored.map(plainRecord);
  }

  /** Afterwards the key is as if it had never been used. False if there was no such record. */
  delete(key: string | number, kind?: string): Promise<boolean> {
    return this.#update((state) => {
      const record = this.#find(state, this.#kind(kind), String(key));
      return record ? [true, [{ op: 'remove', kind: record.kind, key: record.key }]] : [false, []];
    });
  }

  #update<Result>(work: (state: StateView) => [Result, Change[]]): Promise<Result> {
    return this.#sandboxes.run(this.#sandbox, (current) => {
      const [result, changes] = work(current?.state ?? this.#sandboxes.seed);
      return [result, changes.length > 0 ? this.#sandboxes.change(this.#sandbox, current, changes) : []];
    });
  }

  /** A password that the recording held is stored as its stand-in, since that is what a client's login becomes. */
  async #concealed({ kind, key, fields, hidden, state }: RecordInput): Promise<StoredRecord> {
    const { secrets } = this.#loaded();
    return {
      kind: this.#kind(kind),
      key: String(key),
      fields: await secrets.conceal(fieldsOf(fields)),
      hidden: hidden && (await secrets.conceal(fieldsOf(hidden))),
      state,
    };
  }

  #stored(record: StoredRecord, state: StateView, isPlain: boolean): StoredRecord {
    const before = this.#find(state, record.kind, record.key);
    const fields = isPlain ? keepingUnedited(record.fields, before?.fields) : record.fields;
    return this.#loaded().emulator.normalise({ ...record, fields, hidden: record.hidden ?? before?.hidden });
  }

  #find(state: StateView, kind: string, key: string): StoredRecord | undefined {
    const record = state.get(kind, key) ?? state.get(kind, this.#loaded().storedKey(kind, key));
    return record?.gone ? undefined : record;
  }

  #kind(kind: string | undefined): string {
    const held = this.#sandboxes.replica.sandboxes.get(this.#sandbox)?.state ?? this.#sandboxes.seed;
    if (kind !== undefined && held.sizeOf(kind) > 0) return kind;
    const kinds = this.#loaded().summary.kinds.map(({ name }) => name);
    const chosen = kind ?? (kinds.length === 1 ? kinds[0] : undefined);
    if (chosen !== undefined && kinds.includes(chosen)) return chosen;
    const cause = kind === undefined ? 'The kind of record is missing' : `The model has no kind of record "${kind}"`;
    throw hostError('SV_RECORD_INVALID', `${cause}; its kinds are ${quoted(kinds)}.`);
  }
}
