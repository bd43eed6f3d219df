import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Exchange } from './exchange.js';

const BLOCK_BYTES = 2 ** 20;
/** Ordinary recordings stay below this, and are spared the time that packing takes. */
const UNPACKED_BLOCKS = 32;
const NO_BYTES = Buffer.alloc(0);

interface Block<T> {
  readonly exchanges: readonly T[];
  /** The exchanges' bytes, deflated, and the length of each request and response among them. */
  readonly packed?: { readonly bytes: Buffer; readonly lengths: readonly number[] };
}

/** Holds exchanges until it is known how to decode them. Those of a long recording wait compressed. */
export class Spool<T extends Exchange> {
  readonly #blocks: Block<T>[] = [];
  #open: T[] = [];
  #openBytes = 0;

  constructor(private readonly unpackedBlocks: number = UNPACKED_BLOCKS) {}

  push(exchange: T): void {
    this.#open.push(exchange);
    this.#openBytes += exchange.request.length + (exchange.response?.length ?? 0);
    if (this.#openBytes < BLOCK_BYTES) return;
    this.#blocks.push(this.#blocks.length < this.unpackedBlocks ? { exchanges: this.#open } : packed(this.#open));
    [this.#open, this.#openBytes] = [[], 0];
  }

  /** Gives the exchanges in order, and lets go of them. */
  *drain(): Iterable<T> {
    for (let block = this.#blocks.shift(); block; block = this.#blocks.shift()) yield* unpacked(block);
    yield* this.#open.splice(0);
  }
}

function packed<T extends Exchange>(exchanges: readonly T[]): Block<T> {
  const parts = exchanges.flatMap(({ request, response = NO_BYTES }) => [request, response]);
  // The copy drops the spare room in zlib's output.
  const bytes = Buffer.from(deflateRawSync(Buffer.concat(parts), { level: 1 }));
  return {
    exchanges: exchanges.map((exchange) => ({
      ...exchange,
      request: NO_BYTES,
      response: exchange.response && NO_BYTES,
    })),
    packed: { bytes, lengths: parts.map(({ length }) => length) },
  };
}

function unpacked<T extends Exchange>({ exchanges, packed: held }: Block<T>): readonly T[] {
  if (!held) return exchanges;
  const bytes = inflateRawSync(held.bytes);
  let [part, end] = [0, 0];
  const next = (): Buffer => {
    const start = end;
    end += held.lengths[part++] as number;
    return bytes.subarray(start, end);
  };
  return exchanges.map((exchange) => {
    const [request, response] = [next(), next()];
    return { ...exchange, request, response: exchange.response && response };
  });
}
