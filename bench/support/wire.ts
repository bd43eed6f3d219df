import net from 'node:net';
import type { Codec } from '@sv/core';
import { LOOPBACK } from './processes.js';

const REPLY_LIMIT_MS = 60_000;
const NOTHING = Buffer.alloc(0);

interface Waiting {
  readonly request: Buffer;
  readonly frames: Buffer[];
  resolve(response: Buffer): void;
  reject(error: unknown): void;
}

/** A client of any protocol on loopback, with one request under way at a time. It connects when it has to. */
export class WireClient implements Disposable {
  #socket: net.Socket | undefined;
  #buffered: Buffer = NOTHING;
  #waiting: Waiting | undefined;

  constructor(
    readonly codec: Codec,
    readonly port: number,
  ) {}

  /** All the frames of the response. Undefined where the protocol has none. */
  send(request: Buffer): Promise<Buffer | undefined> {
    this.#socket ??= this.#connect();
    this.#socket.write(request);
    if (this.codec.pair(request, 'client').kind === 'oneway') return Promise.resolve(undefined);
    return new Promise((resolve, reject) => {
      this.#waiting = { request, frames: [], resolve, reject };
    });
  }

  /** The next request opens a new connection. */
  hangUp(): void {
    this.#socket?.destroySoon();
    this.#socket = undefined;
    this.#buffered = NOTHING;
  }

  [Symbol.dispose](): void {
    this.hangUp();
  }

  #connect(): net.Socket {
    const socket = net.connect({ host: LOOPBACK, port: this.port, noDelay: true, timeout: REPLY_LIMIT_MS });
    let failure = new Error(`Port ${this.port} closed the connection before it had answered.`);
    socket.on('timeout', () => socket.destroy(new Error(`Port ${this.port} did not answer in time.`)));
    socket.on('error', (error) => {
      failure = error;
    });
    socket.on('data', (chunk: Buffer) => {
      if (socket !== this.#socket) return;
      this.#buffered = this.#buffered.length === 0 ? chunk : Buffer.concat([this.#buffered, chunk]);
      this.#read(false);
    });
    socket.on('close', () => {
      if (socket !== this.#socket) return;
      this.#read(true);
      this.#fail(failure);
    });
    return socket;
  }

  #read(ended: boolean): void {
    try {
      while (this.#waiting && this.#buffered.length > 0) {
        const { request, frames, resolve } = this.#waiting;
        const length = this.codec.frameLength(this.#buffered, 'server', { request, ended });
        if (length === undefined) return;
        const frame = this.#buffered.subarray(0, length);
        this.#buffered = this.#buffered.subarray(length);
        frames.push(frame);
        if (this.codec.pair(frame, 'server').kind !== 'complete') continue;
        this.#waiting = undefined;
        if (this.codec.statelessConnections && /^connection: close/im.test(frame.toString('latin1'))) this.hangUp();
        resolve(Buffer.concat(frames));
      }
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    this.hangUp();
    this.#waiting?.reject(error);
    this.#waiting = undefined;
  }
}
