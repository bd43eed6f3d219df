import type { Change, RecordIndex, StateView, StoredRecord } from '@sv/core';
import type { SizedState } from './store.js';

/**
 * A state as it will be once a batch of changes is accepted, without touching or copying the state itself. It cannot
 * place changed records in a list, so a step that asks for such a list sets `inexact` and must wait for the next batch.
 */
export class PendingState implements SizedState {
  size: number;
  inexact = false;
  readonly #base: StateView;
  readonly #records = new Map<string, Map<string, StoredRecord | undefined>>();
  readonly #counters = new Map<string, number>();

  constructor(base: SizedState) {
    this.#base = base;
    this.size = base.size;
  }

  apply(changes: readonly Change[]): void {
    for (const change of changes) {
      if (change.op === 'count') this.#counters.set(change.name, change.value);
      else if (change.op === 'put') this.#set(change.record.kind, change.record.key, change.record);
      else this.#set(change.kind, change.key, undefined);
    }
  }

  get(kind: string, key: string): StoredRecord | undefined {
    const changed = this.#records.get(kind);
    return changed?.has(key) ? changed.get(key) : this.#base.get(kind, key);
  }

  all(kind: string): Iterable<StoredRecord> {
    this.inexact ||= this.#records.has(kind);
    return this.#base.all(kind);
  }

  find(kind: string, index: RecordIndex, term: string): readonly StoredRecord[] {
    this.inexact ||= this.#touches(kind, index, term);
    return this.#base.find(kind, index, term);
  }

  countOf(kind: string, index: RecordIndex, term: string): number {
    this.inexact ||= this.#touches(kind, index, term);
    return this.#base.countOf(kind, index, term);
  }

  counter(name: string): number | undefined {
    return this.#counters.get(name) ?? this.#base.counter(name);
  }

  #set(kind: string, key: string, record: StoredRecord | undefined): void {
    this.size += Number(record !== undefined) - Number(this.get(kind, key) !== undefined);
    this.#records.set(kind, (this.#records.get(kind) ?? new Map()).set(key, record));
  }

  #touches(kind: string, index: RecordIndex, term: string): boolean {
    const hasTerm = (record: StoredRecord | undefined): boolean => !!record && index.termsOf(record).includes(term);
    for (const [key, record] of this.#records.get(kind) ?? []) {
      if (hasTerm(record) || hasTerm(this.#base.get(kind, key))) return true;
    }
    return false;
  }
}
