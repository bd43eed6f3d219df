const LONGEST_QUOTE = 120;

export function demand(holds: unknown, complaint: () => string): asserts holds {
  if (!holds) throw new Error(complaint());
}

/** Runs `task`, and puts `place` before the message of whatever it throws. */
export function within<T>(place: () => string, task: () => T): T {
  try {
    return task();
  } catch (cause) {
    throw new Error(`${place()}: ${messageOf(cause)}`, { cause });
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** As a string literal, which `Buffer.from(text, 'latin1')` turns back into the bytes. */
export function quote(bytes: Buffer): string {
  const text = JSON.stringify(bytes.toString('latin1', 0, LONGEST_QUOTE))
    .replace(/\\(\\|u00)/g, (whole, what) => (what === '\\' ? whole : '\\x'))
    .replace(/[\x7f-\xff]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16)}`);
  return bytes.length > LONGEST_QUOTE ? `${text}... (${bytes.length} bytes)` : text;
}
