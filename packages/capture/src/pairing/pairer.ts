import type { Pairing, Side } from '@sv/core';
import { type Exchange, roundToMicrosecond } from '../exchange.js';
import type { RecordingLimits } from '../limits.js';
import type { Tally } from '../tally.js';
import type { Stamp } from './conversation.js';

export const GAP = 'interaction damaged by a gap in the capture';
export const ORPHAN = 'response without its request';

/** What is absent before the first request: the connection's start, or requests that a gap is known to have taken. */
export type Missed = 'start' | 'requests';

export interface Frame {
  readonly bytes: Buffer;
  readonly pairing: Pairing;
  readonly began: Stamp;
  readonly ended: Stamp;
}

export interface Pair extends Pick<Exchange, 'request' | 'response' | 'time' | 'latency'> {
  /** Where the service began to answer, which is the best sign of when it acted. */
  readonly order: number;
}

export interface PairerOutput {
  readonly onPair: (pair: Pair) => void;
  readonly tally: Tally;
  readonly limits: RecordingLimits;
}

export interface Pairer {
  readonly oldestRequest: Buffer | undefined;
  /** No response is awaited. */
  readonly idle: boolean;
  readonly buffered: number;
  request(frame: Frame): void;
  response(frame: Frame): void;
  /** Some bytes from that side are missing. */
  lose(from: Side, reason: string): void;
  /** Stops holding back pairs from before `order`. */
  expire?(order: number): void;
  /** Without `sawEnd`, more responses may have followed. */
  close(sawEnd: boolean): void;
}

/** A request, and as much of its response as has come. */
export class Pending {
  size: number;
  /** Requests without a reply that were sent after this one, and must not overtake it. */
  readonly followers: Frame[] = [];
  readonly #parts: Frame[] = [];

  constructor(readonly request: Frame) {
    this.size = request.bytes.length;
  }

  add(part: Frame): void {
    this.#parts.push(part);
    this.size += part.bytes.length;
  }

  get pairs(): Pair[] {
    const { request } = this;
    const [first = request] = this.#parts;
    const [sent, answered] = [request.ended.time, this.#parts.at(-1)?.ended.time];
    const order = Math.max(request.ended.order, first.began.order);
    const pair: Pair = {
      request: request.bytes,
      time: timeOf(request),
      order,
      response: this.#parts.length === 1 ? first.bytes : Buffer.concat(this.#parts.map(({ bytes }) => bytes)),
      latency: sent && answered ? roundToMicrosecond(Math.max(0, answered - sent)) : undefined,
    };
    return [pair, ...this.followers.map((frame) => unpaired(frame, order))];
  }
}

export function unpaired(request: Frame, notBefore = 0): Pair {
  return { request: request.bytes, time: timeOf(request), order: Math.max(notBefore, request.began.order) };
}

function timeOf({ began }: Frame): number | undefined {
  return began.time ? roundToMicrosecond(began.time) : undefined;
}

export function sizeOf({ request, response }: Pick<Pair, 'request' | 'response'>): number {
  return request.length + (response?.length ?? 0);
}
