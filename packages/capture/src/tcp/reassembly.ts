import type { Stamp } from '../pairing/conversation.js';
import type { Segment } from '../pcap/network.js';

/** The two ends of a connection, in the order that they first sent something. */
export type End = 0 | 1;

/** Takes the bytes of a connection in an order in which both ends could have seen them. */
export interface StreamSink {
  /** Called first. `client` is known if the handshake was captured. */
  open(client: End | undefined): void;
  data(from: End, bytes: Buffer, stamp: Stamp): void;
  gap(from: End): void;
  /** That end has closed, with nothing missing before. */
  end(from: End): void;
  /** Whatever was still to come about packets older than `order` has come. */
  expire(order: number): void;
  close(): void;
  readonly buffered: number;
}

interface Piece {
  readonly sequence: number;
  /** In sequence numbers, with any part that was not captured. */
  readonly length: number;
  readonly acknowledged: number | undefined;
  readonly last: boolean;
  readonly stamp: Stamp;
  bytes: Buffer;
}

class Direction {
  /** The sequence number of the first byte, and of the next one due. */
  start: number | undefined;
  next = 0;
  /** The furthest that the other end has acknowledged. */
  acknowledged: number | undefined;
  ended = false;
  /** One sequence number is missing: a FIN, unless more data follows. */
  mayHaveEnded = false;
  /** Pieces that cannot be delivered yet, by sequence number. */
  readonly held: Piece[] = [];

  startAt(sequence: number): void {
    if (this.start !== undefined) return;
    this.start = sequence >>> 0;
    this.next = this.start;
  }
}

/** How far `a` is past `b`, across the wrap of sequence numbers (RFC 9293 section 3.4). */
function past(a: number, b: number): number {
  return (a - b) | 0;
}

/** Numbers further apart than this do not belong to one stretch of a stream. */
const WINDOW = 2 ** 26;
const MOST_HELD = 8192;
const ENDS: readonly End[] = [0, 1];

/**
 * Puts one TCP connection back in order. A segment waits for the bytes before it, and also for those of the other
 * direction that it acknowledges, so that a response never comes before its request and a gap falls where it happened.
 */
export class Reassembly {
  closed = false;
  wasReset = false;
  readonly #directions: readonly [Direction, Direction] = [new Direction(), new Direction()];
  #client: End | undefined;
  #opened = false;

  #heldBytes = 0;

  constructor(private readonly sink: StreamSink) {}

  get buffered(): number {
    return this.#heldBytes + this.sink.buffered;
  }

  /** True if this segment starts a new connection between the same ports. */
  isSupersededBy(segment: Segment, from: End): boolean {
    const { start, next, held } = this.#directions[from];
    if (segment.syn && start !== undefined && past(segment.sequence + 1, start) === 0) return false;
    if (segment.syn && !this.#opened && start === undefined) {
      return held[0] !== undefined && Math.abs(past(held[0].sequence, segment.sequence)) > WINDOW;
    }
    if (segment.syn) return start !== undefined || this.closed;
    if (start === undefined || segment.payload.length === 0) return false;
    const distance = past(segment.sequence, next);
    return this.closed && (distance > 1 || distance < -WINDOW);
  }

  add(segment: Segment, from: End, stamp: Stamp): void {
    if (this.closed) return;
    const { syn, acknowledged, payload } = segment;
    const [own, other] = this.#seenFrom(from);
    if (syn) this.#handshake(segment, from);
    if (acknowledged !== undefined && past(acknowledged, other.acknowledged ?? acknowledged - 1) > 0) {
      other.acknowledged = acknowledged;
    }
    this.wasReset ||= segment.reset;
    // What a reset carries is a diagnostic, not part of the stream.
    const bytes = segment.reset ? payload.subarray(0, 0) : payload;
    const last = segment.fin || segment.reset;
    const length = bytes.length + segment.missing;
    if (length === 0 && !last) return;

    const piece: Piece = { sequence: (segment.sequence + Number(syn)) >>> 0, length, acknowledged, last, stamp, bytes };
    let at = own.held.length;
    while (at > 0 && past(own.held[at - 1]?.sequence ?? 0, piece.sequence) > 0) at--;
    own.held.splice(at, 0, piece);
    this.#heldBytes += bytes.length;
    if (!this.#opened && own.start !== undefined && other.start !== undefined) this.#open();
    if (this.#opened) this.#drain();
    // A piece that has to wait must not keep the whole block of the file alive.
    if (own.held.includes(piece)) piece.bytes = Buffer.from(bytes);
    while (own.held.length > MOST_HELD) this.#giveUpOnHole();
  }

  /** The number of the oldest packet that is waiting. */
  private get waitingSince(): number {
    const [first, second] = this.#directions;
    return Math.min(first.held[0]?.stamp.order ?? Infinity, second.held[0]?.stamp.order ?? Infinity);
  }

  /** Stops waiting, for packets older than `order`, on bytes that will not be sent again. */
  expire(order: number): void {
    if (!this.#opened && this.waitingSince < order) this.#open();
    const isLost = ({ acknowledged, next }: Direction): boolean => past(acknowledged ?? next, next) > 0;
    while (this.waitingSince < order && (this.wasReset || this.#directions.some(isLost))) this.#giveUpOnHole();
    this.sink.expire(Math.min(order, this.waitingSince));
  }

  close(): void {
    if (!this.#opened) this.#open();
    while (this.waitingSince < Infinity) this.#giveUpOnHole();
    if (this.closed) return;
    this.closed = true;
    this.sink.close();
  }

  #seenFrom(end: End): readonly [Direction, Direction] {
    return end === 0 ? this.#directions : [this.#directions[1], this.#directions[0]];
  }

  #handshake({ sequence, acknowledged }: Segment, from: End): void {
    const [own, other] = this.#seenFrom(from);
    own.startAt(sequence + 1);
    if (acknowledged !== undefined) other.startAt(acknowledged);
    this.#client ??= acknowledged === undefined ? from : ((1 - from) as End);
  }

  /** Without a handshake, each direction starts at the earliest byte that was seen or awaited. */
  #open(): void {
    this.#opened = true;
    for (const end of ENDS) {
      const [own, other] = this.#seenFrom(end);
      const seen = own.held[0]?.sequence;
      const awaited = other.held[0]?.acknowledged;
      const lead = seen === undefined || awaited === undefined ? 0 : past(seen, awaited);
      const start = lead > 0 && lead < WINDOW ? awaited : (seen ?? awaited);
      if (start !== undefined) own.startAt(start);
    }
    this.sink.open(this.#client);
    this.#drain();
  }

  #drain(): void {
    for (let from = this.#nextReady(); from !== undefined; from = this.#nextReady()) this.#deliver(from);
    const [first, second] = this.#directions;
    if (first.ended && second.ended && !this.closed) this.close();
  }

  #nextReady(): End | undefined {
    let chosen: End | undefined;
    let earliest = Infinity;
    for (const end of ENDS) {
      const own = this.#directions[end];
      const [piece] = own.held;
      if (!piece) continue;
      own.startAt(piece.sequence);
      if (past(piece.sequence, own.next) > 0 || this.#awaited(end) > 0 || piece.stamp.order > earliest) continue;
      chosen = end;
      earliest = piece.stamp.order;
    }
    return chosen;
  }

  /** How many undelivered bytes of the other direction the first piece from `end` acknowledges. */
  #awaited(end: End): number {
    const [own, other] = this.#seenFrom(end);
    const acknowledged = own.held[0]?.acknowledged;
    if (acknowledged === undefined || other.start === undefined || other.ended) return 0;
    const count = past(acknowledged, other.next);
    return count > 0 && count < WINDOW ? count : 0;
  }

  #deliver(from: End): void {
    const own = this.#directions[from];
    const piece = own.held.shift();
    if (!piece) return;
    this.#heldBytes -= piece.bytes.length;
    const seen = past(own.next, piece.sequence);
    if (own.ended || seen > piece.length + 1) return;
    if (own.mayHaveEnded && seen <= 0) this.sink.gap(from);
    own.mayHaveEnded &&= seen > 0;
    if (seen < piece.bytes.length) this.sink.data(from, piece.bytes.subarray(seen), piece.stamp);
    if (seen < piece.length) {
      if (piece.length > piece.bytes.length) this.sink.gap(from);
      own.next = (piece.sequence + piece.length) >>> 0;
    }
    if (!piece.last) return;
    own.ended = true;
    this.sink.end(from);
  }

  /** Skips the least that lets a piece through, since the other end may have spoken in the middle of a hole. */
  #giveUpOnHole(): void {
    if (this.#opened) {
      const holeAt = (end: End): number => {
        const { held, next } = this.#directions[end];
        return held[0] ? past(held[0].sequence, next) : Infinity;
      };
      const first = this.#earlierEnd();
      const second = (1 - first) as End;
      const awaited = Math.min(this.#awaited(first), holeAt(second));
      if (holeAt(first) > 0) this.#skip(first, holeAt(first));
      else if (awaited > 0) this.#skip(second, awaited);
      else this.#deliver(first);
      this.#drain();
    } else this.#open();
  }

  /** The end whose first waiting piece was sent before the other's. */
  #earlierEnd(): End {
    const [first] = this.#directions[0].held;
    const [second] = this.#directions[1].held;
    if (!first || !second) return first ? 0 : 1;
    const follows = (a: Piece, b: Piece): boolean => past(a.acknowledged ?? b.sequence, b.sequence) > 0;
    if (follows(first, second) !== follows(second, first)) return follows(first, second) ? 1 : 0;
    return first.stamp.order < second.stamp.order ? 0 : 1;
  }

  #skip(end: End, count: number): void {
    const direction = this.#directions[end];
    direction.next = (direction.next + count) >>> 0;
    direction.mayHaveEnded = count === 1 && direction.held.length === 0 && !direction.mayHaveEnded;
    if (!direction.ended && !direction.mayHaveEnded) this.sink.gap(end);
  }
}
