import type { RecordIndex, StoredRecord } from './state.js';

interface Row {
  record: StoredRecord;
  readonly order: number;
}

interface BuiltIndex {
  readonly index: RecordIndex;
  /** Most terms name one row, and a set for each would triple the memory. */
  readonly rows: Map<string, Row | Set<Row>>;
}

/** The records of one kind, with the indexes that have been asked for. */
export class Table {
  readonly #rows = new Map<string, Row>();
  readonly #indexes = new Map<string, BuiltIndex>();
  #created = 0;

  get size(): number {
    return this.#rows.size;
  }

  get(key: string): StoredRecord | undefined {
    return this.#rows.get(key)?.record;
  }

  *all(): Iterable<StoredRecord> {
    for (const row of this.#rows.values()) yield row.record;
  }

  put(record: StoredRecord): void {
    // A key that comes back after its removal is a new record, and goes to the end.
    if (this.get(record.key)?.gone && !record.gone) this.remove(record.key);
    let row = this.#rows.get(record.key);
    if (row) {
      for (const built of this.#indexes.values()) unlink(built, row);
      row.record = record;
    } else {
      row = { record, order: this.#created++ };
      this.#rows.set(record.key, row);
    }
    for (const built of this.#indexes.values()) link(built, row);
  }

  remove(key: string): void {
    const row = this.#rows.get(key);
    if (!row) return;
    for (const built of this.#indexes.values()) unlink(built, row);
    this.#rows.delete(key);
  }

  find(index: RecordIndex, term: string): StoredRecord[] {
    const found = this.#built(index).rows.get(term);
    if (!(found instanceof Set)) return found ? [found.record] : [];
    return [...found].sort((a, b) => a.order - b.order).map((row) => row.record);
  }

  countOf(index: RecordIndex, term: string): number {
    const found = this.#built(index).rows.get(term);
    return found instanceof Set ? found.size : Number(found !== undefined);
  }

  copy(): Table {
    const copy = new Table();
    for (const row of this.#rows.values()) copy.put(row.record);
    return copy;
  }

  #built(index: RecordIndex): BuiltIndex {
    let built = this.#indexes.get(index.name);
    if (!built) {
      built = { index, rows: new Map() };
      for (const row of this.#rows.values()) link(built, row);
      this.#indexes.set(index.name, built);
    }
    return built;
  }
}

function link({ index, rows }: BuiltIndex, row: Row): void {
  for (const term of index.termsOf(row.record)) {
    const others = rows.get(term);
    if (others instanceof Set) others.add(row);
    else rows.set(term, others && others !== row ? new Set([others, row]) : row);
  }
}

function unlink({ index, rows }: BuiltIndex, row: Row): void {
  for (const term of index.termsOf(row.record)) {
    const found = rows.get(term);
    if (found instanceof Set) found.delete(row);
    if (found === row || (found instanceof Set && found.size === 0)) rows.delete(term);
  }
}
