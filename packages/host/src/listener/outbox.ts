export type Cut = 'drop' | 'reset' | 'hang';

const BATCH_BYTES = 2 ** 16;

export interface Outlet {
  write(bytes: Buffer): void;
  cut(how: 'drop' | 'reset'): void;
  /** A delayed reply has left. */
  progressed(): void;
}

interface Waiting {
  readonly bytes: Buffer | undefined;
  readonly cut: Cut | undefined;
  timer: NodeJS.Timeout | undefined;
}

/** One connection's replies: delayed where a rule says so, in order where frames have no ids, written in batches. */
export class Outbox {
  readonly #outlet: Outlet;
  #batch: Buffer[] = [];
  #batchBytes = 0;
  #line: Waiting[] = [];
  readonly #delayed = new Set<Waiting>();
  #waitingBytes = 0;
  #hung = false;
  /** A reply in the line hangs, so none after it can ever be sent. */
  #lineStuck = false;

  constructor(outlet: Outlet) {
    this.#outlet = outlet;
  }

  /** Replies that will be sent later. */
  get waiting(): number {
    return Math.max(this.#line.length, this.#delayed.size);
  }

  get waitingBytes(): number {
    return this.#waitingBytes;
  }

  /** A request will never be answered. */
  get hung(): boolean {
    return this.#hung;
  }

  add(bytes: Buffer | undefined, inOrder: boolean, delayMs = 0, cut?: Cut): void {
    if (inOrder && this.#lineStuck) return;
    if (cut === 'hang') {
      this.#hung = true;
      this.#lineStuck ||= inOrder;
      return;
    }
    if (delayMs <= 0 && !(inOrder && this.#line.length > 0)) {
      this.#send(bytes, cut);
      return;
    }
    const waiting: Waiting = { bytes, cut, timer: undefined };
    this.#waitingBytes += bytes?.length ?? 0;
    if (inOrder) this.#line.push(waiting);
    if (delayMs <= 0) return;
    this.#delayed.add(waiting);
    // Rounded up, since a timer may fire up to a millisecond early.
    waiting.timer = setTimeout(() => this.#release(waiting, inOrder), Math.min(Math.floor(delayMs) + 1, 2 ** 31 - 1));
  }

  flush(): void {
    const batch = this.#batch;
    if (batch.length === 0) return;
    const bytes = batch.length === 1 ? (batch.pop() as Buffer) : Buffer.concat(batch.splice(0), this.#batchBytes);
    this.#batchBytes = 0;
    this.#outlet.write(bytes);
  }

  discard(): void {
    for (const { timer } of this.#delayed) clearTimeout(timer);
    this.#delayed.clear();
    this.#line = [];
    this.#batch = [];
    this.#batchBytes = 0;
    this.#waitingBytes = 0;
  }

  #release(waiting: Waiting, inOrder: boolean): void {
    this.#delayed.delete(waiting);
    if (!inOrder) this.#sendWaiting(waiting);
    while (this.#line[0] && !this.#delayed.has(this.#line[0])) this.#sendWaiting(this.#line.shift() as Waiting);
    this.#outlet.progressed();
  }

  #sendWaiting({ bytes, cut }: Waiting): void {
    this.#waitingBytes -= bytes?.length ?? 0;
    this.#send(bytes, cut);
  }

  #send(bytes: Buffer | undefined, cut: Cut | undefined): void {
    if (bytes) {
      this.#batch.push(bytes);
      this.#batchBytes += bytes.length;
    }
    if (cut || this.#batchBytes >= BATCH_BYTES) this.flush();
    if (cut === 'drop' || cut === 'reset') this.#outlet.cut(cut);
  }
}
