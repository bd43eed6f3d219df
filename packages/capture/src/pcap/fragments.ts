interface Datagram {
  readonly pieces: Map<number, Buffer>;
  length?: number;
}

const MOST_DATAGRAMS = 256;
const MOST_PIECES = 128;

/** Joins IP fragments (RFC 791 section 3.2, RFC 8200 section 4.5). */
export class Fragments {
  readonly #datagrams = new Map<string, Datagram>();

  /** Returns the whole payload once this piece completes it. */
  add(id: string, offset: number, more: boolean, piece: Buffer): Buffer | undefined {
    const datagram: Datagram = this.#datagrams.get(id) ?? { pieces: new Map() };
    this.#datagrams.set(id, datagram);
    if (this.#datagrams.size > MOST_DATAGRAMS) this.#datagrams.delete(this.#datagrams.keys().next().value ?? id);
    if (datagram.pieces.size < MOST_PIECES) datagram.pieces.set(offset, Buffer.from(piece));
    if (!more) datagram.length = offset + piece.length;
    if (datagram.length === undefined) return undefined;

    const whole = Buffer.alloc(datagram.length);
    let filled = 0;
    for (const [at, bytes] of [...datagram.pieces].sort(([a], [b]) => a - b)) {
      if (at > filled) break;
      filled = Math.max(filled, at + bytes.copy(whole, at));
    }
    if (filled < whole.length) return undefined;
    this.#datagrams.delete(id);
    return whole;
  }
}
