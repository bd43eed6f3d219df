import type { Change, MemoryState } from '@sv/core';
import { changesBetween } from './changes-between.js';

/** The seed data of one model. Sandboxes are stored as their differences from it, so it is stored once. */
export interface Seed {
  readonly id: string;
  readonly state: MemoryState;
}

/** One line of a service's history. Applying the same entries gives the same sandboxes everywhere. */
export type Entry =
  | { readonly op: 'seed'; readonly id: string; readonly state: MemoryState; readonly keep?: boolean }
  | { readonly op: 'use'; readonly sandbox: string; readonly at: number; readonly writes?: number }
  | { readonly op: 'start'; readonly sandbox: string; readonly seed: string }
  | { readonly op: 'change'; readonly sandbox: string; readonly changes: readonly Change[] }
  | { readonly op: 'reset' | 'drop'; readonly sandbox: string }
  | { readonly op: 'snapshot'; readonly sandbox: string; readonly name: string; readonly at: number }
  | { readonly op: 'restore'; readonly sandbox: string; readonly name: string; readonly from: string }
  | { readonly op: 'forget'; readonly sandbox: string; readonly name: string };

/** Both are undefined for nothing but the seed data, which then follows the model that is loaded. */
interface Contents {
  state: MemoryState | undefined;
  seed: Seed | undefined;
}

export interface StoredSnapshot extends Contents {
  readonly at: number;
}

export interface StoredSandbox extends Contents {
  writes: number;
  usedAt: number;
  readonly snapshots: Map<string, StoredSnapshot>;
}

const CHANGES_PER_ENTRY = 1000;

/** This process's copy of one service's sandboxes. */
export class Replica {
  readonly sandboxes = new Map<string, StoredSandbox>();
  readonly #seeds = new Map<string, Seed>();
  /** Told of a sandbox that was reset or dropped, by this process or another. */
  onCleared: ((sandbox: string, op: 'reset' | 'drop') => void) | undefined;

  apply(entries: Iterable<Entry>): void {
    for (const entry of entries) {
      if (entry.op === 'seed') this.#addSeed(entry, entry.keep);
      else this.#applyTo(this.#sandbox(entry.sandbox), entry);
    }
  }

  /** The entries that give a sandbox a state of its own, starting from `seed`. */
  start(sandbox: string, seed: Seed): Entry[] {
    const start: Entry = { op: 'start', sandbox, seed: seed.id };
    return this.#seeds.has(seed.id) ? [start] : [{ op: 'seed', ...seed }, start];
  }

  /** Takes the place of everything held, as after another process has compacted the history. */
  replaceWith(entries: Iterable<Entry>): void {
    const { onCleared } = this;
    const before = [...this.sandboxes.keys()];
    this.sandboxes.clear();
    this.#seeds.clear();
    this.onCleared = undefined;
    try {
      this.apply(entries);
    } finally {
      this.onCleared = onCleared;
    }
    for (const name of before) if (!this.sandboxes.has(name)) onCleared?.(name, 'drop');
  }

  /** The shortest history that leads to the present. */
  *checkpoint(): Iterable<Entry> {
    // Seeds in use or not: later entries may name any that the full history had left in place.
    for (const seed of this.#seeds.values()) yield { op: 'seed', ...seed, keep: true };
    function* build(sandbox: string, { state, seed }: Contents): Iterable<Entry> {
      if (!state || !seed) return yield { op: 'reset', sandbox };
      yield { op: 'start', sandbox, seed: seed.id };
      const changes = changesBetween(seed.state, state);
      for (let at = 0; at < changes.length; at += CHANGES_PER_ENTRY) {
        yield { op: 'change', sandbox, changes: changes.slice(at, at + CHANGES_PER_ENTRY) };
      }
    }
    for (const [sandbox, stored] of this.sandboxes) {
      for (const [name, snapshot] of stored.snapshots) {
        yield* build(sandbox, snapshot);
        yield { op: 'snapshot', sandbox, name, at: snapshot.at };
      }
      yield* build(sandbox, stored);
      yield { op: 'use', sandbox, at: stored.usedAt, writes: stored.writes };
    }
  }

  #applyTo(stored: StoredSandbox, entry: Exclude<Entry, { op: 'seed' }>): void {
    switch (entry.op) {
      case 'change':
        required(stored.state, `the start of sandbox ${entry.sandbox}`).apply(entry.changes);
        stored.writes++;
        break;
      case 'use':
        stored.usedAt = Math.max(stored.usedAt, entry.at);
        stored.writes = entry.writes ?? stored.writes;
        break;
      case 'start':
        stored.seed = required(this.#seeds.get(entry.seed), `seed ${entry.seed}`);
        stored.state = stored.seed.state.fork();
        break;
      case 'snapshot':
        stored.snapshots.set(entry.name, { ...copyOf(stored), at: entry.at });
        break;
      case 'restore':
        Object.assign(stored, copyOf(required(this.sandboxes.get(entry.from)?.snapshots.get(entry.name), entry.name)));
        break;
      case 'forget':
        stored.snapshots.delete(entry.name);
        break;
      default:
        if (entry.op === 'drop') this.sandboxes.delete(entry.sandbox);
        else Object.assign(stored, { state: undefined, seed: undefined, writes: 0 });
        this.onCleared?.(entry.sandbox, entry.op);
    }
  }

  #addSeed({ id, state }: Seed, keepOthers = false): void {
    // Only a new seed can make the list longer, so this is the moment to let go of those that nothing uses.
    const holders = [...this.sandboxes.values()].flatMap((stored) => [stored, ...stored.snapshots.values()]);
    const used = new Set(holders.map(({ seed }) => seed?.id));
    for (const known of this.#seeds.keys()) if (!keepOthers && !used.has(known)) this.#seeds.delete(known);
    this.#seeds.set(id, { id, state });
  }

  #sandbox(name: string): StoredSandbox {
    let stored = this.sandboxes.get(name);
    if (!stored) {
      stored = { state: undefined, seed: undefined, writes: 0, usedAt: 0, snapshots: new Map() };
      this.sandboxes.set(name, stored);
    }
    return stored;
  }
}

function copyOf({ state, seed }: Contents): Contents {
  return { state: state?.fork(), seed };
}

function required<Value>(value: Value | undefined, what: string): Value {
  if (value === undefined) throw new Error(`${what} is missing from the history`);
  return value;
}
