import type net from 'node:net';
import tls from 'node:tls';

/** How long a closing connection is still read, so that unread bytes do not make the system discard the last reply. */
const LINGER_MS = 2000;

/** A larger write is not put off, so that a client that does not read is noticed at once. */
const SMALL_WRITE_BYTES = 2 ** 14;

export interface TransportEvents {
  received(chunk: Buffer): void;
  /** The client has sent all that it will. */
  ended(): void;
  /** The socket takes writes again. */
  drained(): void;
  closed(): void;
}

/** A socket that can turn to TLS part-way, and the ways to end it. */
export class Transport {
  /**
   * Those with a reply to send once the requests that arrived together are all answered. Each write wakes a client and
   * runs enough of the system's code to push ours out of the processor's caches.
   */
  static readonly #holding: Transport[] = [];

  secure = false;
  handshaking = false;
  /** Nothing more is sent or passed on. */
  closing = false;
  readonly #raw: net.Socket;
  readonly #events: TransportEvents;
  #socket: net.Socket;
  #held: Buffer | undefined;
  #paused = false;
  #linger: NodeJS.Timeout | undefined;

  constructor(raw: net.Socket, events: TransportEvents, secureContext?: tls.SecureContext) {
    this.#raw = raw;
    this.#socket = raw;
    this.#events = events;
    raw.on('error', () => this.destroy());
    raw.once('close', () => {
      this.destroy();
      events.closed();
    });
    if (secureContext) this.startTls(secureContext);
    else this.#attach();
  }

  /** The client is not reading what it was sent. */
  get congested(): boolean {
    return this.#socket.writableNeedDrain;
  }

  write(bytes: Buffer): void {
    if (this.closing) return;
    if (this.#held || bytes.length >= SMALL_WRITE_BYTES) {
      this.#sendHeld();
      this.#socket.write(bytes);
      return;
    }
    this.#held = bytes;
    if (Transport.#holding.push(this) === 1) setImmediate(Transport.#sendAllHeld);
  }

  setPaused(paused: boolean): void {
    if (paused === this.#paused) return;
    this.#paused = paused;
    if (paused) this.#socket.pause();
    else this.#socket.resume();
  }

  startTls(secureContext: tls.SecureContext): void {
    this.#sendHeld();
    this.#raw.off('data', this.#onData).off('end', this.#onEnd).off('drain', this.#onDrain);
    this.#socket = new tls.TLSSocket(this.#raw, { isServer: true, secureContext });
    this.#paused = false;
    this.secure = true;
    this.handshaking = true;
    this.#socket.on('error', () => this.destroy()).once('close', () => this.destroy());
    this.#socket.once('secure', () => {
      this.handshaking = false;
    });
    this.#attach();
  }

  /** Sends what was written, then closes. `linger` waits a little for a client that may still be sending. */
  end(linger: boolean): void {
    if (this.closing) return;
    if (this.handshaking) {
      this.destroy();
      return;
    }
    this.#sendHeld();
    this.closing = true;
    this.setPaused(false);
    this.#socket.end(() => {
      if (linger && !this.#socket.destroyed) this.#linger = setTimeout(() => this.destroy(), LINGER_MS);
      else this.destroy();
    });
  }

  reset(): void {
    this.#sendHeld();
    this.closing = true;
    if (!this.#raw.destroyed) this.#raw.resetAndDestroy();
  }

  destroy(): void {
    this.#sendHeld();
    this.closing = true;
    clearTimeout(this.#linger);
    this.#socket.destroy();
    this.#raw.destroy();
  }

  static #sendAllHeld(): void {
    for (const transport of Transport.#holding.splice(0)) transport.#sendHeld();
  }

  #sendHeld(): void {
    const held = this.#held;
    this.#held = undefined;
    if (held && !this.#socket.destroyed) this.#socket.write(held);
  }

  #attach(): void {
    this.#socket.on('data', this.#onData).on('end', this.#onEnd).on('drain', this.#onDrain);
  }

  readonly #onData = (chunk: Buffer): void => {
    if (!this.closing) this.#events.received(chunk);
  };

  readonly #onEnd = (): void => this.#events.ended();

  readonly #onDrain = (): void => this.#events.drained();
}
