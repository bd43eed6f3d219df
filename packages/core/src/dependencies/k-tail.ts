import { compareText, entryOf, uniqueNamer } from '../formats/collections.js';
import { type Automaton, type Edge, INITIAL_STATE } from './automaton.js';
import type { TreeNode } from './prefix-tree.js';

/**
 * kTail (Biermann and Feldman, 1972): merges the nodes that are reached by the same label and have the same futures
 * of up to `k` steps, and keeps every edge. With k = 0 that leaves one state for each label, named after it.
 */
export function kTail(tree: readonly TreeNode[], k: number): Automaton {
  const classes = classesOf(tree, k);
  const unique = uniqueNamer();
  const names = new Map<number | undefined, string>();
  const states = tree.map(({ label }, at) => entryOf(names, classes[at], () => unique(label ?? INITIAL_STATE)));
  const edges = new Map<string, Edge>();
  tree.forEach(({ children }, at) => {
    for (const [label, child] of children) {
      const [from = '', to = ''] = [states[at], states[child]];
      const edge = entryOf(edges, `${classes[at]} ${classes[child]}`, () => ({ from, label, to, count: 0 }));
      edge.count += tree[child]?.count ?? 0;
    }
  });
  const rank = ({ from }: Edge): number => Number(from !== INITIAL_STATE);
  return [...edges.values()].sort(
    (a, b) => rank(a) - rank(b) || compareText(a.from, b.from) || compareText(a.to, b.to),
  );
}

/** Futures of one more step agree if the children's futures do, so each round refines the one before. */
function classesOf(tree: readonly TreeNode[], k: number): number[] {
  let classes = numbered(tree.map(({ label }) => label));
  for (let round = 0; round < k; round++) {
    const previous = classes;
    const futureOf = ({ children }: TreeNode): string[] => [...children.values()].map((at) => `${previous[at]}`).sort();
    classes = numbered(tree.map((node, at) => `${previous[at]}:${futureOf(node)}`));
    if (classes.every((number, at) => number === previous[at])) break;
  }
  return classes;
}

function numbered(signatures: readonly (string | undefined)[]): number[] {
  const numbers = new Map<string | undefined, number>();
  return signatures.map((signature) => entryOf(numbers, signature, () => numbers.size));
}
