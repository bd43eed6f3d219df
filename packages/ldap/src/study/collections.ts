/** The value under this key, made and stored first if there is none. */
export function ensure<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}

/** One order that agrees with all the partial orders given, as far as they agree with each other. */
export class MergedOrder<Item> {
  readonly #predecessors = new Map<Item, Set<Item>>();

  add(sequence: readonly Item[]): void {
    sequence.forEach((item, at) => {
      const before = ensure(this.#predecessors, item, () => new Set());
      if (at > 0) before.add(sequence[at - 1] as Item);
    });
  }

  /** Items that nothing orders stay as they are in `items`. */
  arrange(items: Iterable<Item>): Item[] {
    const wanted = new Set(items);
    const entered = new Set<Item>();
    const placed = new Set<Item>();
    const pending = [...wanted].reverse();
    for (let item = pending.at(-1); item !== undefined; item = pending.at(-1)) {
      if (entered.has(item)) placed.add(pending.pop() as Item);
      else {
        entered.add(item);
        for (const before of this.#predecessors.get(item) ?? []) if (!entered.has(before)) pending.push(before);
      }
    }
    return [...placed].filter((item) => wanted.has(item));
  }
}
