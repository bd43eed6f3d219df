const MOST_KEYS = 20_000;
const LONGEST_KEY = 400;

/** Remembers what `compute` gave. Clients choose the keys, so it starts afresh when it is full. */
export function cached<Value>(compute: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    let value = known.get(key);
    if (value !== undefined) return value;
    value = compute(key);
    if (known.size >= MOST_KEYS) known.clear();
    if (key.length <= LONGEST_KEY) known.set(key, value);
    return value;
  };
}
