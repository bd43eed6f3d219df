const MAX_ENTRIES = 4096;
const MAX_KEY_LENGTH = 2048;

/** V8 makes a substring of this length or more a view, which keeps the whole of its parent alive. */
const VIEW_LENGTH = 13;

/** A copy of `text` that does not hold on to the message it was cut from. */
export function detached(text: string): string {
  return text.length < VIEW_LENGTH ? text : ` ${text}`.slice(1);
}

/** Remembers results, so that what recurs from message to message is parsed once and stored once. Bounded. */
export function shared<T>(make: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    const found = known.get(key);
    if (found !== undefined) return found;
    if (key.length > MAX_KEY_LENGTH) return make(detached(key));
    const ownKey = interned(key);
    const made = make(ownKey);
    if (known.size >= MAX_ENTRIES) known.clear();
    known.set(ownKey, made);
    return made;
  };
}

/** V8 keeps one flat copy of each property name, which it compares faster than any view. */
function interned(text: string): string {
  const holder: Record<string, boolean> = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0] as string;
}

export const sharedText: (text: string) => string = shared((text) => text);

/** An array that grew by `push` has room for at least 17 items; its copy has none to spare. */
export function compact<T>(items: readonly T[]): T[] {
  return items.slice();
}
