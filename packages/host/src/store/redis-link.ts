import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { hostError, messageOf } from '../errors.js';
import type { Log } from '../log.js';

const CHECK_MS = 250;
/** Refusals that waiting will not cure. */
const PERMANENT = /^(WRONGPASS|NOAUTH|NOPERM|ERR)|certificate|Invalid/;

/** The part of the client that is used, so that this package's types do not need it installed. */
interface Client {
  readonly isOpen: boolean;
  connect(): Promise<unknown>;
  sendCommand(command: string[]): Promise<unknown>;
  on(event: 'error', listener: (error: unknown) => void): unknown;
  destroy(): void;
}

/** A connection to Redis that fails fast while Redis is away, never sends a command twice, and comes back by itself. */
export class RedisLink {
  /** The address without its password. */
  readonly name: string;
  readonly #create: () => Client;
  readonly #timeoutMs: number;
  readonly #log: Log;
  readonly #digests = new Map<string, string>();
  #client: Client | undefined;
  #ready = false;
  #closed = false;
  #timer: NodeJS.Timeout | undefined;

  private constructor(name: string, create: () => Client, timeoutMs: number, log: Log) {
    this.name = name;
    this.#create = create;
    this.#timeoutMs = timeoutMs;
    this.#log = log;
  }

  static async open(url: string, timeoutMs: number, log: Log): Promise<RedisLink> {
    if (!URL.canParse(url)) throw hostError('SV_STORE_LOCATION', 'The address of Redis is not a valid URL.');
    const { createClient } = await import('@redis/client').catch((cause) => {
      throw hostError('SV_STORE_CLIENT', 'Keeping state in Redis needs the package @redis/client.', { cause });
    });
    const socket = { reconnectStrategy: false, connectTimeout: timeoutMs } as const;
    const create = (): Client => createClient({ url, socket, RESP: 2, disableOfflineQueue: true });
    const { protocol, host, pathname } = new URL(url);
    const link = new RedisLink(`${protocol}//${host}${pathname}`, create, timeoutMs, log);
    await link.#connectFirst();
    link.#watch();
    return link;
  }

  get ready(): boolean {
    return this.#ready;
  }

  async run(script: string, keys: readonly string[], values: readonly string[]): Promise<unknown> {
    const client = this.#client;
    if (!this.#ready || !client) throw hostError('SV_STORE_UNAVAILABLE', 'Redis is unavailable; nothing was changed.');
    const digest = this.#digests.get(script) ?? createHash('sha1').update(script).digest('hex');
    this.#digests.set(script, digest);
    const rest = [String(keys.length), ...keys, ...values];
    try {
      return await this.#inTime(client.sendCommand(['EVALSHA', digest, ...rest])).catch((error) => {
        // The one failure that proves that the script did not run.
        if (!messageOf(error).startsWith('NOSCRIPT')) throw error;
        return this.#inTime(client.sendCommand(['EVAL', script, ...rest]));
      });
    } catch (cause) {
      // A refusal such as OOM leaves reads working, so the connection is kept.
      if (!/^(OOM|WRONGTYPE|ERR)/.test(messageOf(cause))) this.#lose(client, cause);
      const detail = `Redis failed (${messageOf(cause)}); a change that was under way may have been kept.`;
      throw hostError('SV_STORE_UNAVAILABLE', detail, { cause });
    }
  }

  close(): void {
    this.#closed = true;
    clearTimeout(this.#timer);
    this.#disconnect();
  }

  /** Waits a little, since Redis and sv are often started together. */
  async #connectFirst(): Promise<void> {
    for (const deadline = Date.now() + this.#timeoutMs; ; await sleep(100)) {
      try {
        return await this.#connect();
      } catch (cause) {
        this.#disconnect();
        if (Date.now() < deadline && !PERMANENT.test(messageOf(cause))) continue;
        throw hostError('SV_STORE_UNREACHABLE', `Cannot use Redis at ${this.name} (${messageOf(cause)}).`, { cause });
      }
    }
  }

  async #connect(): Promise<void> {
    const client = this.#create();
    this.#client = client;
    client.on('error', (error) => this.#lose(client, error));
    await this.#inTime(client.connect());
    // Refused while Redis is still reading its files.
    await this.#inTime(client.sendCommand(['PING']));
    this.#ready = this.#client === client;
  }

  #watch(): void {
    if (!this.#closed) this.#timer = setTimeout(() => this.#check().then(() => this.#watch()), CHECK_MS);
  }

  async #check(): Promise<void> {
    try {
      if (this.#client) await this.#inTime(this.#client.sendCommand(['PING']));
      else {
        await this.#connect();
        this.#log.info({ redis: this.name }, 'Redis is back');
      }
    } catch (error) {
      this.#lose(this.#client, error);
    }
  }

  #lose(client: Client | undefined, error: unknown): void {
    if (client !== this.#client) return;
    if (this.#ready) this.#log.error({ redis: this.name, cause: messageOf(error) }, 'Redis is unavailable');
    this.#disconnect();
  }

  #disconnect(): void {
    const client = this.#client;
    this.#client = undefined;
    this.#ready = false;
    if (client?.isOpen) client.destroy();
  }

  #inTime<Value>(work: Promise<Value>): Promise<Value> {
    return new Promise((resolve, reject) => {
      // If this process was the one that stalled, the answer is waiting to be read before the immediate runs.
      const giveUp = (): unknown => setImmediate(reject, new Error(`no answer within ${this.#timeoutMs} ms`));
      const timer = setTimeout(giveUp, this.#timeoutMs);
      work.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }
}
