import net from 'node:net';
import tls from 'node:tls';
import type { Codec, Limits } from '@sv/core';
import { hostError, messageOf } from '../errors.js';
import { Inbox } from '../listener/inbox.js';

/** URLs leave these out, or hide them. */
const USUAL_PORTS: Readonly<Record<string, number>> = { 'http:': 80, 'https:': 443, 'ldap:': 389, 'ldaps:': 636 };

export interface UpstreamTls {
  /** Trusted besides the usual authorities. */
  readonly ca?: string | Buffer;
  readonly cert?: string | Buffer;
  readonly key?: string | Buffer;
}

export interface UpstreamAddress {
  /** Without its user and password. */
  readonly url: URL;
  readonly host: string;
  readonly port: number;
  readonly secureContext: tls.SecureContext | undefined;
}

export function upstreamAddress(target: string, { serving, protocol }: Codec, pem: UpstreamTls = {}): UpstreamAddress {
  const { plain, secure } = serving?.schemes ?? { plain: protocol, secure: `${protocol}s` };
  const url = URL.canParse(target) ? new URL(target) : undefined;
  const port = Number(url?.port || USUAL_PORTS[url?.protocol ?? '']);
  if (!url?.hostname || !port || ![`${plain}:`, `${secure}:`].includes(url.protocol)) {
    throw hostError(
      'SV_OPTION_INVALID',
      `The pass-through target is not ${plain}://HOST:PORT or ${secure}://HOST:PORT.`,
    );
  }
  url.username = '';
  url.password = '';
  const address = { url, host: url.hostname.replace(/^\[|\]$/g, ''), port, secureContext: undefined };
  if (url.protocol === `${plain}:`) return address;
  try {
    return {
      ...address,
      secureContext: tls.createSecureContext({ ...pem, ca: pem.ca && [...tls.rootCertificates, pem.ca] }),
    };
  } catch (cause) {
    throw hostError('SV_TLS_INVALID', `The pass-through certificate cannot be used (${messageOf(cause)}).`, { cause });
  }
}

/** A connection to the real service, with one request under way at a time. */
export class Upstream {
  readonly #codec: Codec;
  readonly #limits: Limits;
  readonly #socket: net.Socket;
  readonly #chunks: AsyncIterator<Buffer>;
  readonly #deadline: NodeJS.Timeout;
  readonly #inbox = new Inbox();
  #ended = false;

  constructor({ host, port, secureContext }: UpstreamAddress, codec: Codec, limits: Limits, timeoutMs: number) {
    this.#codec = codec;
    this.#limits = limits;
    const servername = net.isIP(host) ? undefined : host;
    this.#socket = secureContext ? tls.connect({ host, port, secureContext, servername }) : net.connect({ host, port });
    // The reader or the writer below meets the same error.
    this.#socket.on('error', () => {});
    this.#chunks = this.#socket[Symbol.asyncIterator]();
    this.#deadline = setTimeout(() => this.#socket.destroy(new Error(`no answer in ${timeoutMs} ms`)), timeoutMs);
  }

  /** All the frames of the response, or undefined if the request has none. */
  async exchange(request: Buffer): Promise<Buffer | undefined> {
    const { id, kind } = this.#codec.pair(request, 'client');
    const written = new Promise<unknown>((resolve) => this.#socket.write(request, resolve));
    if (kind === 'oneway') {
      const error = await written;
      if (error) throw error;
      return undefined;
    }
    const response = new Inbox();
    for (;;) {
      const frame = await this.#nextFrame(request);
      const pairing = this.#codec.pair(frame, 'server');
      if (pairing.kind === 'interim' || pairing.id !== id) continue;
      response.push(frame);
      this.#checkSize(response.size);
      if (pairing.kind !== 'partial') return response.bytes;
    }
  }

  close(): void {
    clearTimeout(this.#deadline);
    this.#socket.destroy();
  }

  async #nextFrame(request: Buffer): Promise<Buffer> {
    for (const inbox = this.#inbox; ; this.#checkSize(inbox.size)) {
      const context = { request, ended: this.#ended, limits: this.#limits };
      const length = inbox.size > 0 ? this.#codec.frameLength(inbox.bytes, 'server', context) : undefined;
      if (length) return inbox.take(length);
      if (this.#ended) throw new Error('it closed the connection without an answer');
      const next = await this.#chunks.next();
      if (next.done) this.#ended = true;
      else inbox.push(next.value);
    }
  }

  #checkSize(bytes: number): void {
    const { messageBytes } = this.#limits;
    if (bytes > messageBytes) throw new Error(`its answer is larger than the limit of ${messageBytes} bytes`);
  }
}
