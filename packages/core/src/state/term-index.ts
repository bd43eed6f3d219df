import type { RecordIndex, StoredRecord } from './state.js';

export interface Row {
  record: StoredRecord;
  /** Its place in the order of creation. */
  readonly order: number;
}

/** The rows of one layer of a table, by their terms. */
export class TermIndex {
  readonly #index: RecordIndex;
  /** Most terms name one row, and a set for each would triple the memory. */
  readonly #rows = new Map<string, Row | Set<Row>>();
  /** How many rows of the layers below, which this one replaces or removes, have each term. */
  readonly #hidden = new Map<string, number>();

  constructor(index: RecordIndex) {
    this.#index = index;
  }

  rowsWith(term: string): Row[] {
    const found = this.#rows.get(term);
    if (found instanceof Set) return [...found];
    return found ? [found] : [];
  }

  /** How many more rows have the term than in the layers below. May be negative. */
  surplus(term: string): number {
    const found = this.#rows.get(term);
    return (found instanceof Set ? found.size : Number(found !== undefined)) - (this.#hidden.get(term) ?? 0);
  }

  link(row: Row, terms: readonly string[] = this.#index.termsOf(row.record)): void {
    for (const term of terms) {
      const others = this.#rows.get(term);
      if (others instanceof Set) others.add(row);
      else this.#rows.set(term, others && others !== row ? new Set([others, row]) : row);
    }
  }

  unlink(row: Row, terms: readonly string[] = this.#index.termsOf(row.record)): void {
    for (const term of terms) {
      const found = this.#rows.get(term);
      if (found instanceof Set) found.delete(row);
      if (found === row || (found instanceof Set && found.size === 0)) this.#rows.delete(term);
    }
  }

  /** `row` is about to hold `record`. */
  move(row: Row, record: StoredRecord): void {
    const before = this.#index.termsOf(row.record);
    const after = this.#index.termsOf(record);
    if (before.length === after.length && before.every((term, at) => term === after[at])) return;
    this.unlink(row, before);
    this.link(row, after);
  }

  hide({ record }: Row): void {
    for (const term of new Set(this.#index.termsOf(record))) this.#hidden.set(term, (this.#hidden.get(term) ?? 0) + 1);
  }
}
