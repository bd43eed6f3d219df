import { groupBy } from '../formats/collections.js';
import type { Automaton } from './automaton.js';
import { kTail } from './k-tail.js';
import { prefixTree } from './prefix-tree.js';

export interface LabelledInteraction {
  readonly key: string | undefined;
  /** Its interaction type. */
  readonly label: string;
}

export interface Automata {
  /** Runs once for each key. */
  readonly keyed: Automaton;
  /** Runs once for all the requests without a key. */
  readonly keyless: Automaton;
}

/**
 * Partitions a trace by key and mines the two automata. The paper copies the keyless interactions into every
 * partition and splits the automaton afterwards. Splitting the model traces first keeps the same order within each
 * half, and costs time in proportion to the trace instead of to keys times keyless interactions.
 */
export function mineAutomata(trace: readonly LabelledInteraction[], k: number): Automata {
  const partitions = groupBy(trace, ({ key }) => key);
  const keyless = partitions.get(undefined) ?? [];
  partitions.delete(undefined);
  const mine = (parts: readonly (readonly LabelledInteraction[])[]): Automaton =>
    kTail(prefixTree(parts.map((part) => part.map(({ label }) => label))), k);
  return { keyed: mine([...partitions.values()]), keyless: mine([keyless]) };
}
