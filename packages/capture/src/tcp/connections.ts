import type { Codec } from '@sv/core';
import type { ReadContext } from '../exchange.js';
import { pastLimit } from '../limits.js';
import type { Segment } from '../pcap/network.js';
import { IdentifyingSink, type OrderedExchange } from './identify.js';
import { type End, Reassembly } from './reassembly.js';

interface Connection {
  /** The endpoint that is end 0. */
  readonly first: string;
  readonly stream: Reassembly;
  lastActive: number;
}

/** How many packets later a reordered one may still turn up. */
const PATIENCE = 512;
/** Closed connections are remembered for a while, so that a late copy of a segment does not start a new one. */
const MOST_CLOSED = 2048;

/** Sorts the segments of a capture into connections, within the limits on open streams and memory. */
export class Connections {
  readonly #open = new Map<string, Connection>();
  #closed = new Map<string, Connection>();
  #closedEarlier = new Map<string, Connection>();
  readonly #spoken = new Map<number, Codec>();
  #segments = 0;
  #started = 0;

  constructor(
    private readonly context: ReadContext,
    private readonly onExchange: (exchange: OrderedExchange) => void,
  ) {}

  add(segment: Segment, time: number | undefined): void {
    const { source, destination } = segment;
    const order = ++this.#segments;
    const key = source < destination ? source + destination : destination + source;
    let connection = this.#open.get(key) ?? this.#closed.get(key) ?? this.#closedEarlier.get(key);
    if (connection?.stream.isSupersededBy(segment, endOf(connection, source))) {
      this.#close(key, connection);
      connection = undefined;
    }
    if (!connection && !segment.syn && segment.payload.length === 0) return;
    connection ??= this.#start(key, segment);
    if (connection.stream.closed) return;
    connection.lastActive = order;
    connection.stream.add(segment, endOf(connection, source), { time, order });
    if (connection.stream.closed) this.#close(key, connection);
    if (order % PATIENCE === 0) this.#sweep();
  }

  closeAll(): void {
    for (const [key, connection] of this.#open) this.#close(key, connection);
  }

  #start(key: string, { source, destination }: Segment): Connection {
    const { openStreams } = this.context.limits;
    if (this.#open.size >= openStreams) {
      // A tenth at a time, so that the sort is not paid for with every new connection.
      const idlest = [...this.#open].sort(([, a], [, b]) => a.lastActive - b.lastActive);
      for (const entry of idlest.slice(0, Math.ceil(openStreams / 10))) this.#evict(entry, 'openStreams');
    }
    const name = String(++this.#started);
    const sink = new IdentifyingSink([source, destination], name, this.context, this.onExchange, this.#spoken);
    const connection = { first: source, stream: new Reassembly(sink), lastActive: 0 };
    this.#open.set(key, connection);
    return connection;
  }

  #sweep(): void {
    const stale = this.#segments - PATIENCE;
    let buffered = 0;
    for (const [key, connection] of this.#open) {
      const { stream } = connection;
      stream.expire(stale);
      if (stream.closed || (stream.wasReset && connection.lastActive < stale)) this.#close(key, connection);
      else buffered += stream.buffered;
    }
    if (buffered <= this.context.limits.bufferedBytes) return;
    for (const entry of [...this.#open].sort(([, a], [, b]) => b.stream.buffered - a.stream.buffered)) {
      buffered -= entry[1].stream.buffered;
      this.#evict(entry, 'bufferedBytes');
      if (buffered <= this.context.limits.bufferedBytes) return;
    }
  }

  /** Whatever the connection carries later is read as one that was joined in the middle. */
  #evict([key, { stream }]: [string, Connection], limit: 'openStreams' | 'bufferedBytes'): void {
    stream.close();
    this.#open.delete(key);
    this.context.tally.skip(`connection set aside, ${pastLimit(this.context.limits, limit)}`);
  }

  #close(key: string, connection: Connection): void {
    connection.stream.close();
    this.#open.delete(key);
    this.#closed.set(key, connection);
    if (this.#closed.size < MOST_CLOSED) return;
    this.#closedEarlier = this.#closed;
    this.#closed = new Map();
  }
}

function endOf(connection: Connection, source: string): End {
  return source === connection.first ? 0 : 1;
}
