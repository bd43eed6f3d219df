const EMPTY: Buffer = Buffer.alloc(0);

/** Received bytes that are not yet a frame. Appending takes amortised constant time for each byte. */
export class Inbox {
  #buffer = EMPTY;
  #start = 0;
  #end = 0;

  get size(): number {
    return this.#end - this.#start;
  }

  get bytes(): Buffer {
    return this.size === this.#buffer.length ? this.#buffer : this.#buffer.subarray(this.#start, this.#end);
  }

  push(chunk: Buffer): void {
    if (this.size === 0) {
      this.#hold(chunk, chunk.length);
      return;
    }
    if (this.#end + chunk.length > this.#buffer.length) {
      const larger = Buffer.allocUnsafe(2 * this.size + chunk.length);
      this.#hold(larger, this.bytes.copy(larger));
    }
    this.#end += chunk.copy(this.#buffer, this.#end);
  }

  /** The bytes are never written over, so the caller may keep them. */
  take(length: number): Buffer {
    const whole = length === this.#buffer.length;
    const taken = whole ? this.#buffer : this.#buffer.subarray(this.#start, this.#start + length);
    this.#start += length;
    if (this.size === 0) this.clear();
    return taken;
  }

  clear(): void {
    this.#hold(EMPTY, 0);
  }

  #hold(buffer: Buffer, length: number): void {
    this.#buffer = buffer;
    this.#start = 0;
    this.#end = length;
  }
}
