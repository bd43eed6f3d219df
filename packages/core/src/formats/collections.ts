/** Groups in the order of their first members. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) entryOf(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** The value under `key`, made on first use. */
export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => NoInfer<Value>): Value {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}

export function increment<Key>(counts: Map<Key, number>, key: Key): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** At most `size` items, evenly spaced from the first to the last. */
export function spread<Item>(items: readonly Item[], size: number): readonly Item[] {
  if (items.length <= size) return items;
  const stride = (items.length - 1) / Math.max(1, size - 1);
  return Array.from({ length: size }, (_, at) => items[Math.round(at * stride)] as Item);
}

/** Returns a function that numbers a name when it has been given before. */
export function uniqueNamer(): (name: string) => string {
  const uses = new Map<string, number>();
  return function unique(name: string): string {
    increment(uses, name);
    return uses.get(name) === 1 ? name : unique(`${name} #${uses.get(name)}`);
  };
}

/** By code unit, so that the order does not depend on the locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
