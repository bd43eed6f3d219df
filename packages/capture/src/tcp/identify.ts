import type { Codec, Side } from '@sv/core';
import type { Exchange, ReadContext } from '../exchange.js';
import { Conversation, type Stamp } from '../pairing/conversation.js';
import type { Missed } from '../pairing/pairer.js';
import { hostOf, portOf } from '../pcap/network.js';
import { bestFit, encryptionOf } from '../recognise.js';
import type { End, StreamSink } from './reassembly.js';

export type OrderedExchange = Exchange & { readonly order: number };

/** Enough for any codec to know a request by, however finely it was split. */
const OPENING_BYTES = 512;

/** Finds which end of a connection is the client and what it speaks, and then hands it to a conversation. */
export class IdentifyingSink implements StreamSink {
  #client: End | undefined;
  #conversation: Conversation | undefined;
  #missed: Missed | undefined;
  #sawData = false;
  #encrypted = false;
  readonly #openings: [Buffer | undefined, Buffer | undefined] = [undefined, undefined];

  constructor(
    private readonly endpoints: readonly [string, string],
    private readonly connection: string,
    private readonly context: ReadContext,
    private readonly onExchange: (exchange: OrderedExchange) => void,
    /** The codec that each server port was last found to speak, shared by the connections of a capture. */
    private readonly spoken: Map<number, Codec>,
  ) {}

  get buffered(): number {
    return this.#conversation?.buffered ?? 0;
  }

  open(client: End | undefined): void {
    this.#client = client;
    if (client === undefined) this.#missed = 'start';
  }

  data(from: End, bytes: Buffer, stamp: Stamp): void {
    if (this.#conversation) this.#conversation.data(this.#sideOf(from), bytes, stamp);
    else if (!this.#encrypted) this.#identify(from, bytes, stamp);
  }

  gap(from: End): void {
    if (this.#conversation) this.#conversation.gap(this.#sideOf(from));
    else {
      this.#openings[from] = undefined;
      this.#missed = from === this.#client ? 'requests' : (this.#missed ?? 'start');
    }
  }

  end(from: End): void {
    this.#conversation?.end(this.#sideOf(from));
  }

  expire(order: number): void {
    this.#conversation?.expire(order);
  }

  close(): void {
    if (this.#conversation) this.#conversation.close();
    else if (this.#sawData && !this.#encrypted)
      this.context.tally.skip('connection with no request in a known protocol');
    this.#conversation = undefined;
  }

  #sideOf(end: End): Side {
    return end === this.#client ? 'client' : 'server';
  }

  #identify(from: End, bytes: Buffer, stamp: Stamp): void {
    const { codecs, named, serverPort, limits, tally } = this.context;
    this.#sawData = true;
    const encryption = encryptionOf(bytes);
    if (encryption) {
      this.#encrypted = true;
      tally.skipEncrypted(encryption);
      return;
    }
    if (from !== (this.#client ?? from)) return;

    const earlier = this.#openings[from];
    const joined = earlier ? Buffer.concat([earlier, bytes]) : bytes;
    const opening = earlier && !bestFit(codecs, joined) && bestFit(codecs, bytes) ? bytes : joined;
    const serverEndpoint = this.endpoints[from === 0 ? 1 : 0];
    const port = portOf(serverEndpoint);
    const likely = this.spoken.get(port);
    const fitting = likely?.recognise(opening) ? likely : bestFit(codecs, opening)?.codec;
    const codec = fitting ?? (port === serverPort ? named : undefined);
    if (!codec) {
      this.#openings[from] = joined.length < OPENING_BYTES ? Buffer.from(joined) : undefined;
      return;
    }
    const { connection, onExchange } = this;
    const server = { host: hostOf(serverEndpoint), port };
    this.spoken.set(port, codec);
    this.#client = from;
    this.#conversation = new Conversation({
      codec,
      limits,
      tally,
      missed: this.#missed,
      onPair: ({ request, response, time, latency, order }) =>
        onExchange({ server, codec, connection, request, response, time, latency, order }),
    });
    this.#conversation.data('client', opening, stamp);
  }
}
