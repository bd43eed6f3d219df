import { entryOf } from '../formats/collections.js';
import type { Change, RecordIndex, StateView, StoredRecord } from '../state/state.js';

/** One record's versions from its creation on. The last is undefined if it was removed. */
interface Versions {
  readonly times: number[];
  readonly records: (StoredRecord | undefined)[];
}

interface KindHistory {
  /** In the order of creation. */
  readonly all: Versions[];
  readonly byKey: Map<string, Versions[]>;
  /** Built on first use, so only once the history is complete. A term lists every record that ever had it. */
  readonly indexes: Map<string, Map<string, Versions[]>>;
}

/** Every state that a run went through, so that a rule can be tried on any event afterwards without copying states. */
export class History {
  readonly #kinds = new Map<string, KindHistory>();

  /** The changes show from `time` on. */
  note(time: number, changes: Iterable<Change>): void {
    for (const change of changes) {
      if (change.op === 'count') continue;
      const record = change.op === 'put' ? change.record : undefined;
      const { kind, key } = change.op === 'put' ? change.record : change;
      const history = entryOf(this.#kinds, kind, () => ({ all: [], byKey: new Map(), indexes: new Map() }));
      const ofKey = entryOf(history.byKey, key, () => []);
      const latest = ofKey.at(-1);
      const current = latest?.records.at(-1);
      const isReborn = current?.gone && record && !record.gone;
      if (latest && current) {
        latest.times.push(time);
        latest.records.push(isReborn ? undefined : record);
      }
      if (record && (!current || isReborn)) {
        const versions = { times: [time], records: [record] };
        ofKey.push(versions);
        history.all.push(versions);
      }
    }
  }

  at(time: number): StateView {
    return new PastState(this.#kinds, time);
  }
}

class PastState implements StateView {
  readonly #kinds: ReadonlyMap<string, KindHistory>;
  readonly #time: number;

  constructor(kinds: ReadonlyMap<string, KindHistory>, time: number) {
    this.#kinds = kinds;
    this.#time = time;
  }

  get(kind: string, key: string): StoredRecord | undefined {
    return this.#alive(this.#kinds.get(kind)?.byKey.get(key))[0];
  }

  all(kind: string): StoredRecord[] {
    return this.#alive(this.#kinds.get(kind)?.all);
  }

  find(kind: string, index: RecordIndex, term: string): StoredRecord[] {
    const history = this.#kinds.get(kind);
    if (!history) return [];
    const terms = entryOf(history.indexes, index.name, () => {
      const built = new Map<string, Versions[]>();
      for (const versions of history.all) {
        const own = new Set(versions.records.flatMap((record) => (record ? index.termsOf(record) : [])));
        for (const it of own) entryOf(built, it, () => []).push(versions);
      }
      return built;
    });
    return this.#alive(terms.get(term)).filter((record) => index.termsOf(record).includes(term));
  }

  countOf(kind: string, index: RecordIndex, term: string): number {
    return this.find(kind, index, term).length;
  }

  counter(): undefined {
    return undefined;
  }

  #alive(candidates: readonly Versions[] = []): StoredRecord[] {
    const alive: StoredRecord[] = [];
    for (const { times, records } of candidates) {
      if ((times[0] as number) > this.#time) break;
      const record = records[times.findLastIndex((time) => time <= this.#time)];
      if (record) alive.push(record);
    }
    return alive;
  }
}
