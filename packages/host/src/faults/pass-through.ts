import fs from 'node:fs';
import path from 'node:path';
import { TraceWriter, type WireInteraction } from '@sv/capture';
import type { Codec, Message, SecretTable } from '@sv/core';
import { hostError, messageOf } from '../errors.js';
import type { Log } from '../log.js';
import type { Call } from '../service/call.js';
import { Upstream, type UpstreamAddress, type UpstreamTls, upstreamAddress } from './upstream.js';

export interface PassThroughOptions {
  /** The URL of the real service. */
  readonly target: string;
  /** A trace file to which these requests and their answers are added, with their secrets replaced. */
  readonly trace?: string;
  /** Fields to replace in the trace, besides those that were named when the model was learned. */
  readonly secretFields?: readonly string[];
  /** PEM text. */
  readonly tls?: UpstreamTls;
  readonly timeoutMs?: number;
}

/** Sends requests of no known type to the real service, each on a connection of its own. */
export class PassThrough {
  readonly #codec: Codec;
  readonly #options: PassThroughOptions;
  readonly #address: UpstreamAddress;
  readonly #log: Log;
  readonly #open = new Set<Upstream>();
  #writer: Promise<TraceWriter> | undefined;
  #connections = 0;
  #closed = false;

  constructor(codec: Codec, options: PassThroughOptions, secrets: readonly SecretTable[], log: Log) {
    this.#codec = codec;
    const named = secrets.flatMap(({ fields }) => (Array.isArray(fields) ? fields : []));
    this.#options = { ...options, secretFields: [...named, ...(options.secretFields ?? [])] };
    this.#address = upstreamAddress(options.target, codec, options.tls);
    this.#log = log;
    const { trace } = options;
    try {
      if (trace !== undefined) fs.accessSync(fs.existsSync(trace) ? trace : path.dirname(trace), fs.constants.W_OK);
    } catch (cause) {
      throw hostError('SV_OPTION_INVALID', `The pass-through trace ${trace} cannot be written.`, { cause });
    }
  }

  /** `request` has its real secrets, and so has the response. */
  async forward({ request, caller: { login }, limits }: Call): Promise<Message | undefined> {
    const upstream = new Upstream(this.#address, this.#codec, limits, this.#options.timeoutMs ?? 30_000);
    const connection = String(++this.#connections);
    const send = async (message: Message): Promise<Message | undefined> => {
      const { url } = this.#address;
      const encoded = this.#codec.encode(message, 'client', {
        publicUrl: url.origin === 'null' ? undefined : url.origin,
      });
      const sent = this.#codec.serving?.retarget?.(encoded, url) ?? encoded;
      const time = Date.now();
      const response = await upstream.exchange(sent);
      await this.#record({ request: sent, response, time, latency: Date.now() - time, connection });
      const context = { request: this.#codec.decode(sent, 'client', { limits }), limits };
      return response && this.#codec.decode(response, 'server', context);
    };
    this.#open.add(upstream);
    try {
      if (login && login !== request && !this.#codec.statelessConnections) await send(login);
      return await send(request);
    } catch (cause) {
      const detail = `The request was passed to ${this.#address.url.host}, which failed (${messageOf(cause)}).`;
      throw hostError('SV_TARGET_FAILED', detail, { cause });
    } finally {
      upstream.close();
      this.#open.delete(upstream);
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const upstream of this.#open) upstream.close();
    await (await this.#writer?.catch(() => undefined))?.close();
  }

  /** The client gets its answer even if the trace cannot take it. */
  async #record(interaction: Omit<WireInteraction, 'codec' | 'service'>): Promise<void> {
    const { trace, secretFields } = this.#options;
    if (trace === undefined || this.#closed) return;
    try {
      this.#writer ??= TraceWriter.open(trace, { secretFields });
      await (await this.#writer).append({ ...interaction, codec: this.#codec, service: this.#address.url.href });
    } catch (err) {
      this.#log.error({ err, trace }, 'Could not record a request that was passed through');
    }
  }
}
