import type { Change, RecordIndex, StateView, StoredRecord } from './state.js';
import { Table } from './table.js';

export class MemoryState implements StateView {
  #tables = new Map<string, Table>();
  /** Tables that no fork shares, and that may therefore be changed in place. */
  readonly #owned = new Set<string>();
  #counters = new Map<string, number>();

  static of(records: Iterable<StoredRecord>): MemoryState {
    const state = new MemoryState();
    for (const record of records) state.#writable(record.kind).put(record);
    return state;
  }

  /** The number of records, of all kinds. */
  get size(): number {
    let size = 0;
    for (const table of this.#tables.values()) size += table.size;
    return size;
  }

  kinds(): string[] {
    return [...this.#tables.keys()];
  }

  sizeOf(kind: string): number {
    return this.#tables.get(kind)?.size ?? 0;
  }

  get(kind: string, key: string): StoredRecord | undefined {
    return this.#tables.get(kind)?.get(key);
  }

  all(kind: string): Iterable<StoredRecord> {
    return this.#tables.get(kind)?.all() ?? [];
  }

  find(kind: string, index: RecordIndex, term: string): readonly StoredRecord[] {
    return this.#tables.get(kind)?.find(index, term) ?? [];
  }

  countOf(kind: string, index: RecordIndex, term: string): number {
    return this.#tables.get(kind)?.countOf(index, term) ?? 0;
  }

  counter(name: string): number | undefined {
    return this.#counters.get(name);
  }

  apply(changes: Iterable<Change>): void {
    for (const change of changes) {
      if (change.op === 'put') this.#writable(change.record.kind).put(change.record);
      else if (change.op === 'remove') this.#writable(change.kind).remove(change.key);
      else this.#counters.set(change.name, change.value);
    }
  }

  /** An independent copy. The two share their records, and each keeps only its own changes. */
  fork(): MemoryState {
    const fork = new MemoryState();
    fork.#tables = new Map(this.#tables);
    fork.#counters = new Map(this.#counters);
    this.#owned.clear();
    return fork;
  }

  /** The changes that build this state from an empty one. */
  *dump(): Iterable<Change> {
    for (const table of this.#tables.values()) for (const record of table.all()) yield { op: 'put', record };
    for (const [name, value] of this.#counters) yield { op: 'count', name, value };
  }

  #writable(kind: string): Table {
    let table = this.#tables.get(kind);
    if (!table || !this.#owned.has(kind)) {
      table = table?.branch() ?? new Table();
      this.#tables.set(kind, table);
      this.#owned.add(kind);
    }
    return table;
  }
}
