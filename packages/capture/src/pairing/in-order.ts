import type { Side } from '@sv/core';
import { type Frame, ORPHAN, type Pair, type Pairer, type PairerOutput, Pending, unpaired } from './pairer.js';

const UNSURE = 'interaction that cannot be paired with certainty, as part of its connection is missing';

/**
 * Pairs responses with requests by their order. Nobody can tell how many messages a gap swallowed, so it is taken for
 * one, and the pairs that follow are held back until the two sides are seen to come out even.
 */
export class PairerInOrder implements Pairer {
  buffered = 0;
  /** Undefined stands for a request that was lost. */
  readonly #pending: (Pending | undefined)[] = [];
  /** Pairs that rest on a guess; undefined while nothing is in doubt. */
  #doubtful: Pair[] | undefined;
  /** The sides whose current message has already been written off. */
  readonly #lost = new Set<Side>();
  #pipelined = false;
  #requestsInDoubt = false;
  /** Requests were lost while several were in flight, after which no count can be trusted. */
  #hopeless = false;

  constructor(
    private readonly output: PairerOutput,
    startsInDoubt: boolean,
  ) {
    if (startsInDoubt) this.#doubtful = [];
  }

  get oldestRequest(): Buffer | undefined {
    return this.#pending[0]?.request.bytes;
  }

  get idle(): boolean {
    return this.#pending.length === 0;
  }

  request(frame: Frame): void {
    this.#lost.delete('client');
    if (frame.pairing.kind === 'oneway') {
      const newest = this.#pending.at(-1);
      if (newest) newest.followers.push(frame);
      else this.output.onPair(unpaired(frame));
      return;
    }
    if (!this.idle) {
      this.#pipelined = true;
      this.#hopeless ||= this.#requestsInDoubt;
    } else if (this.#doubtful?.length) this.#resolve(true);
    if (this.#hopeless) {
      this.output.tally.skip(UNSURE);
      return;
    }
    this.#expect(new Pending(frame));
  }

  response(frame: Frame): void {
    this.#lost.delete('server');
    const [pending] = this.#pending;
    pending?.add(frame);
    if (pending) this.buffered += frame.bytes.length;
    if (frame.pairing.kind === 'partial') return;
    if (this.idle) {
      if (!this.#hopeless) this.output.tally.skip(ORPHAN);
      if (this.#doubtful?.length) this.#discardDoubtful();
      return;
    }
    this.#shift();
    for (const pair of pending?.pairs ?? []) {
      if (!this.#doubtful) this.output.onPair(pair);
      else {
        this.#doubtful.push(pair);
        this.buffered += sizeOf(pair);
      }
    }
  }

  lose(from: Side, reason: string): void {
    if (this.#lost.has(from) || this.#hopeless) {
      if (from === 'server') this.#doubtful ??= [];
      return;
    }
    if (this.idle && this.#doubtful?.length && from === 'client') this.#resolve(true);
    this.#lost.add(from);
    this.#doubtful ??= [];
    if (from === 'server') {
      if (this.#shift()) this.output.tally.skip(reason);
      return;
    }
    this.output.tally.skip(reason);
    this.#requestsInDoubt = true;
    this.#hopeless = this.#pipelined || !this.idle;
    if (!this.#hopeless) this.#expect(undefined);
  }

  close(): void {
    this.#resolve(this.idle && !this.#hopeless);
    this.output.tally.unanswered += this.#pending.filter(Boolean).length;
  }

  #expect(pending: Pending | undefined): void {
    // A client that waits for each response has now had all of the last one.
    if (!this.#pipelined) this.#lost.delete('server');
    this.#pending.push(pending);
    this.buffered += pending?.size ?? 0;
  }

  #shift(): Pending | undefined {
    const pending = this.#pending.shift();
    this.buffered -= pending?.size ?? 0;
    if (this.idle && !this.#pipelined) this.#lost.delete('client');
    return pending;
  }

  #resolve(confirmed: boolean): void {
    if (confirmed) for (const pair of this.#takeDoubtful()) this.output.onPair(pair);
    else this.#discardDoubtful();
    this.#doubtful = undefined;
    this.#requestsInDoubt = false;
  }

  #discardDoubtful(): void {
    this.output.tally.skip(UNSURE, this.#takeDoubtful().length);
  }

  #takeDoubtful(): Pair[] {
    const pairs = this.#doubtful?.splice(0) ?? [];
    for (const pair of pairs) this.buffered -= sizeOf(pair);
    return pairs;
  }
}

export function sizeOf({ request, response }: Pick<Pair, 'request' | 'response'>): number {
  return request.length + (response?.length ?? 0);
}
