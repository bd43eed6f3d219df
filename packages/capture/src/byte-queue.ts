const EMPTY: Buffer = Buffer.alloc(0);

/** Bytes that arrive in pieces and leave from the front, in linear time. Bytes once handed out are never changed. */
export class ByteQueue {
  #store = EMPTY;
  #start = 0;
  #end = 0;

  get length(): number {
    return this.#end - this.#start;
  }

  get bytes(): Buffer {
    return this.#store.subarray(this.#start, this.#end);
  }

  push(chunk: Buffer): void {
    if (this.length === 0) {
      this.#reset(chunk, chunk.length);
      return;
    }
    if (this.#end + chunk.length > this.#store.length) {
      const grown = Buffer.allocUnsafe(2 * this.length + chunk.length);
      this.#reset(grown, this.#store.copy(grown, 0, this.#start, this.#end));
    }
    this.#end += chunk.copy(this.#store, this.#end);
  }

  take(count: number): Buffer {
    const taken = this.#store.subarray(this.#start, this.#start + count);
    this.#start += count;
    if (this.length <= 0) this.clear();
    return taken;
  }

  /** Copies what is left out of a borrowed chunk, so that a few bytes do not keep a large block alive. */
  detach(): void {
    if (this.#store.buffer.byteLength > 4 * this.length + Buffer.poolSize) {
      this.#reset(Buffer.from(this.bytes), this.length);
    }
  }

  clear(): void {
    this.#reset(EMPTY, 0);
  }

  #reset(store: Buffer, length: number): void {
    this.#store = store;
    this.#start = 0;
    this.#end = length;
  }
}
