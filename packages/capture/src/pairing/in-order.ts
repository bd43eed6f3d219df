import type { Side } from '@sv/core';
import {
  type Frame,
  type Missed,
  ORPHAN,
  type Pair,
  type Pairer,
  type PairerOutput,
  Pending,
  sizeOf,
  unpaired,
} from './pairer.js';

const UNSURE = 'interaction that cannot be paired with certainty, as part of its connection is missing';

/** A client that has been seen to wait for this many responses is taken to have waited for the lost ones too. */
const TURNS_TO_TRUST = 16;

/**
 * Pairs responses with requests by their order. Nobody can tell how many messages a gap swallowed, so it is taken for
 * the fewest possible, and the pairs that follow are held back until the two sides are seen to come out even.
 */
export class PairerInOrder implements Pairer {
  buffered = 0;
  /** Undefined stands for a request that was lost. */
  readonly #pending: (Pending | undefined)[] = [];
  /** The sides that may have sent more messages than were counted, and the pairs made since. */
  readonly #inDoubt = new Set<Side>();
  readonly #held: Pair[] = [];
  /** The sides whose current message has already been written off. */
  readonly #writtenOff = new Set<Side>();
  #pipelined = false;
  #requestsLost: boolean;
  #turns = 0;
  /** How many of the held pairs came before a gap that may hide the surplus responses that would disprove them. */
  #unproven = 0;

  constructor(
    private readonly output: PairerOutput,
    missed: Missed | undefined,
  ) {
    if (missed) this.#inDoubt.add('client');
    this.#requestsLost = missed === 'requests';
  }

  get oldestRequest(): Buffer | undefined {
    return this.#pending[0]?.request.bytes;
  }

  get idle(): boolean {
    return this.#pending.length === 0;
  }

  request(frame: Frame): void {
    this.#writtenOff.delete('client');
    const newest = this.#pending.at(-1);
    if (frame.pairing.kind !== 'oneway') this.#expect(new Pending(frame));
    else if (newest) newest.followers.push(frame);
    else this.#emit(unpaired(frame));
  }

  response(frame: Frame): void {
    this.#writtenOff.delete('server');
    const [pending] = this.#pending;
    pending?.add(frame);
    if (pending) this.buffered += frame.bytes.length;
    if (frame.pairing.kind === 'partial') return;
    if (this.idle) {
      this.output.tally.skip(ORPHAN);
      this.#surplusResponse();
      return;
    }
    this.#turns++;
    for (const pair of this.#shift()?.pairs ?? []) this.#emit(pair);
    // Uncounted responses would have left requests waiting.
    if (this.idle && !this.#inDoubt.has('client')) this.#release();
  }

  lose(from: Side, reason: string): void {
    this.#inDoubt.add(from);
    if (from === 'client') this.#requestsLost = true;
    else if (this.#inDoubt.has('client')) this.#unproven = this.#held.length;
    if (this.#writtenOff.has(from)) return;
    this.#writtenOff.add(from);
    if (from === 'client') {
      this.output.tally.skip(reason);
      this.#expect(undefined);
    } else if (this.idle) this.#surplusResponse();
    else if (this.#shift()) this.output.tally.skip(reason);
  }

  /** Uncounted requests show as surplus responses, which are only waited for so long. */
  expire(order: number): void {
    const [first, last] = [this.#held[0], this.#held.at(-1)];
    const awaited = this.#pipelined ? last : first;
    if (awaited && awaited.order < order && this.#isEven) this.#release();
  }

  close(sawEnd: boolean): void {
    if (!sawEnd && this.#requestsLost && this.#inDoubt.has('server')) this.#unproven = this.#held.length;
    if (this.#isEven) this.#release();
    else this.#discard();
    this.output.tally.unanswered += this.#pending.filter(Boolean).length;
  }

  /** With several requests in flight, errors on the two sides could cancel out. */
  get #isEven(): boolean {
    return !this.#pipelined || (this.idle && this.#inDoubt.size < 2);
  }

  #expect(pending: Pending | undefined): void {
    this.#pipelined ||= !this.idle;
    // A client that waits for each response has now had all of the last one.
    if (!this.#pipelined) this.#writtenOff.delete('server');
    this.#pending.push(pending);
    this.buffered += pending?.size ?? 0;
  }

  #shift(): Pending | undefined {
    const pending = this.#pending.shift();
    this.buffered -= pending?.size ?? 0;
    if (!this.#pipelined) this.#writtenOff.delete('client');
    return pending;
  }

  #surplusResponse(): void {
    if (this.#held.length === 0) return;
    this.#pipelined = true;
    this.#discard();
  }

  #emit(pair: Pair): void {
    if (this.#inDoubt.size === 0) this.output.onPair(pair);
    else {
      this.#held.push(pair);
      this.buffered += sizeOf(pair);
    }
  }

  #release(): void {
    this.#inDoubt.clear();
    const doubted = this.#turns < TURNS_TO_TRUST ? this.#unproven : 0;
    this.output.tally.skip(UNSURE, doubted);
    for (const pair of this.#takeHeld().slice(doubted)) this.output.onPair(pair);
  }

  #discard(): void {
    this.output.tally.skip(UNSURE, this.#takeHeld().length);
  }

  #takeHeld(): Pair[] {
    for (const pair of this.#held) this.buffered -= sizeOf(pair);
    this.#unproven = 0;
    return this.#held.splice(0);
  }
}
