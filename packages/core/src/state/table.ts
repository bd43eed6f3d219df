import type { RecordIndex, StoredRecord } from './state.js';
import { type Row, TermIndex } from './term-index.js';

/** Every layer adds a look-up to each read, so one that is small, or one too many, is copied instead of built upon. */
const SMALL_LAYER = 256;
const MOST_LAYERS = 4;

/**
 * The records of one kind, with the indexes that have been asked for. A table may be a layer of changes over a base
 * that no longer changes, whose records and indexes it shares with every other such layer.
 */
export class Table {
  readonly #base: Table | undefined;
  readonly #layers: number;
  /** Null hides a row of the base. New rows are in the order of their creation. */
  readonly #rows = new Map<string, Row | null>();
  readonly #indexes = new Map<string, TermIndex>();
  #created: number;
  #size: number;

  constructor(base?: Table) {
    this.#base = base;
    this.#layers = base ? base.#layers + 1 : 1;
    this.#created = base ? base.#created : 0;
    this.#size = base ? base.#size : 0;
  }

  get size(): number {
    return this.#size;
  }

  get(key: string): StoredRecord | undefined {
    return this.#row(key)?.record;
  }

  *all(): Iterable<StoredRecord> {
    for (const row of this.#allRows()) yield row.record;
  }

  put(record: StoredRecord): void {
    const { key } = record;
    const own = this.#rows.get(key);
    const old = own === undefined ? this.#baseRow(key) : own;
    // A key that comes back after its removal is a new record, and goes to the end.
    if (!old || (old.record.gone && !record.gone)) {
      if (old) this.remove(key);
      this.#size++;
      this.#set(key, { record, order: this.#created++ });
    } else if (own) {
      for (const index of this.#indexes.values()) index.move(own, record);
      own.record = record;
    } else this.#set(key, { record, order: old.order });
  }

  remove(key: string): void {
    if (!this.#row(key)) return;
    this.#size--;
    this.#set(key, null);
  }

  find(index: RecordIndex, term: string): StoredRecord[] {
    const rows = this.#findRows(index, term);
    if (rows.length > 1) rows.sort((a, b) => a.order - b.order);
    return rows.map((row) => row.record);
  }

  countOf(index: RecordIndex, term: string): number {
    return this.#built(index).surplus(term) + (this.#base?.countOf(index, term) ?? 0);
  }

  /** A table with the same records, to be changed in place of this one, which must not change again. */
  branch(): Table {
    if (this.#rows.size > SMALL_LAYER && this.#layers < MOST_LAYERS) return new Table(this);
    const copy = new Table(this.#base);
    for (const [key, row] of this.#rows) copy.#rows.set(key, row && { record: row.record, order: row.order });
    copy.#created = this.#created;
    copy.#size = this.#size;
    return copy;
  }

  #row(key: string): Row | undefined {
    const own = this.#rows.get(key);
    return own === undefined ? this.#baseRow(key) : (own ?? undefined);
  }

  #baseRow(key: string): Row | undefined {
    return this.#base ? this.#base.#row(key) : undefined;
  }

  #set(key: string, row: Row | null): void {
    const own = this.#rows.get(key);
    const inherited = this.#baseRow(key);
    for (const index of this.#indexes.values()) {
      if (own) index.unlink(own);
      else if (own === undefined && inherited) index.hide(inherited);
      if (row) index.link(row);
    }
    if (own !== undefined) this.#rows.delete(key);
    if (row || inherited) this.#rows.set(key, row);
  }

  *#allRows(): Iterable<Row> {
    const base = this.#base;
    for (const row of base ? base.#allRows() : []) {
      const own = this.#rows.get(row.record.key);
      if (own === undefined) yield row;
      else if (own?.order === row.order) yield own;
    }
    const firstNew = base ? base.#created : 0;
    for (const row of this.#rows.values()) if (row && row.order >= firstNew) yield row;
  }

  #findRows(index: RecordIndex, term: string): Row[] {
    const rows = this.#built(index).rowsWith(term);
    if (!this.#base) return rows;
    for (const row of this.#base.#findRows(index, term)) if (!this.#rows.has(row.record.key)) rows.push(row);
    return rows;
  }

  #built(index: RecordIndex): TermIndex {
    let built = this.#indexes.get(index.name);
    if (built) return built;
    built = new TermIndex(index);
    for (const [key, row] of this.#rows) {
      const inherited = this.#baseRow(key);
      if (inherited) built.hide(inherited);
      if (row) built.link(row);
    }
    this.#indexes.set(index.name, built);
    return built;
  }
}
