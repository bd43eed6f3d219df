import type { Side } from '@sv/core';
import { pastLimit } from '../limits.js';
import { type Frame, ORPHAN, type Pairer, type PairerOutput, Pending, unpaired } from './pairer.js';

/** Pairs frames that carry the id of their request. */
export class PairerById implements Pairer {
  buffered = 0;
  readonly #pending = new Map<string | undefined, Pending>();
  /** Requests whose responses are damaged, and already counted. */
  readonly #dropped = new Set<string | undefined>();
  #newest: Pending | undefined;

  constructor(private readonly output: PairerOutput) {}

  get oldestRequest(): Buffer | undefined {
    return this.#pending.values().next().value?.request.bytes;
  }

  get idle(): boolean {
    return this.#pending.size === 0;
  }

  request(frame: Frame): void {
    const { id, kind } = frame.pairing;
    if (kind === 'oneway') {
      if (this.#newest) this.#newest.followers.push(frame);
      else this.output.onPair(unpaired(frame));
      return;
    }
    if (this.#abandon(id)) this.output.tally.unanswered++;
    this.#dropped.delete(id);
    this.#newest = new Pending(frame);
    this.#pending.set(id, this.#newest);
    this.buffered += frame.bytes.length;
  }

  response(frame: Frame): void {
    const { id, kind } = frame.pairing;
    const { limits, tally, onPair } = this.output;
    const pending = this.#pending.get(id);
    if (!pending) {
      if (kind !== 'partial' && !this.#dropped.delete(id)) tally.skip(ORPHAN);
      return;
    }
    pending.add(frame);
    this.buffered += frame.bytes.length;
    if (pending.size - pending.request.bytes.length > limits.messageBytes) {
      this.#drop(id, `message ${pastLimit(limits, 'messageBytes')}`);
    } else if (kind !== 'partial') {
      this.#remove(id);
      for (const pair of pending.pairs) onPair(pair);
    }
  }

  /** Lost bytes from the server may have been part of any response still due. */
  lose(from: Side, reason: string): void {
    if (from === 'client') this.output.tally.skip(reason);
    else for (const id of this.#pending.keys()) this.#drop(id, reason);
  }

  close(): void {
    this.output.tally.unanswered += this.#pending.size;
    for (const id of this.#pending.keys()) this.#abandon(id);
  }

  #drop(id: string | undefined, reason: string): void {
    this.#abandon(id);
    this.#dropped.add(id);
    this.output.tally.skip(reason);
  }

  #abandon(id: string | undefined): boolean {
    const pending = this.#remove(id);
    for (const frame of pending?.followers ?? []) this.output.onPair(unpaired(frame));
    return pending !== undefined;
  }

  #remove(id: string | undefined): Pending | undefined {
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    this.buffered -= pending?.size ?? 0;
    if (pending === this.#newest) this.#newest = undefined;
    return pending;
  }
}
