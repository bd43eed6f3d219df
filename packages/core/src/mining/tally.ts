import { increment } from '../formats/collections.js';

export function tally<Key>(keys: Iterable<Key>): Map<Key, number> {
  const counts = new Map<Key, number>();
  for (const key of keys) increment(counts, key);
  return counts;
}

/** The first of the items that score highest. */
export function bestBy<Item>(items: Iterable<Item>, score: (item: Item) => number): Item | undefined {
  let best: Item | undefined;
  let highest = Number.NEGATIVE_INFINITY;
  for (const item of items) {
    const value = score(item);
    if (value > highest) [best, highest] = [item, value];
  }
  return best;
}

export function commonest<Key>(keys: Iterable<Key>): Key | undefined {
  return bestBy(tally(keys), ([, count]) => count)?.[0];
}

export function countOf<Item>(items: Iterable<Item>, test: (item: Item) => unknown): number {
  let count = 0;
  for (const item of items) if (test(item)) count++;
  return count;
}

/** The share of the items that pass; none of none counts as zero. */
export function shareOf<Item>(items: readonly Item[], test: (item: Item) => unknown): number {
  return items.length === 0 ? 0 : countOf(items, test) / items.length;
}

export function median(numbers: readonly number[]): number | undefined {
  return numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];
}

/** The bits that it takes to say which class each item is in, given how many each class has. */
export function entropyBits(counts: Iterable<number>): number {
  let [total, sum] = [0, 0];
  for (const count of counts) {
    total += count;
    if (count > 0) sum += count * Math.log2(count);
  }
  return total === 0 ? 0 : total * Math.log2(total) - sum;
}
