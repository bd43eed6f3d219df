import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { hostError, messageOf } from '../errors.js';
import { runBatch } from './batch.js';
import { parseEntries, printEntries } from './entry-text.js';
import type { RedisLink } from './redis-link.js';
import { APPEND, type AppendReply, COMPACT, TOKEN_LENGTH } from './redis-scripts.js';
import { Replica } from './replica.js';
import type { Job, Ledger } from './store.js';

/** How long the others wait for a replica that has lost a race, and may since have died. */
const TURN_MS = 100;

/** Steps run on a local replica, and count only if Redis confirms that the replica had seen the whole log. */
export class RedisLedger implements Ledger {
  readonly replica = new Replica();
  readonly #link: RedisLink;
  readonly #keys: readonly string[];
  readonly #replicaName = newToken();
  readonly #compactAfterBytes: number;
  readonly #queue: Job[] = [];
  #working: Promise<void> | undefined;
  #position = 0;
  #token = '';
  #compactedBytes = 0;
  #grownBytes = 0;

  constructor(link: RedisLink, keyStart: string, compactAfterBytes: number) {
    this.#link = link;
    this.#keys = ['log', 'places', 'turn'].map((name) => `${keyStart}:${name}`);
    this.#compactAfterBytes = compactAfterBytes;
  }

  transact(job: Job): void {
    this.#queue.push(job);
    this.#working ??= this.#work();
  }

  async settled(): Promise<void> {
    await this.#working;
  }

  async #work(): Promise<void> {
    do {
      // Lets the requests that are ready in this turn of the event loop join the batch.
      await new Promise(setImmediate);
      try {
        await this.#commitBatch();
      } catch (error) {
        // Never sent again: if the append did arrive, the next catch-up finds it in the log, once.
        for (const job of this.#queue.splice(0)) job.done(error);
      }
    } while (this.#queue.length > 0);
    this.#working = undefined;
  }

  async #commitBatch(): Promise<void> {
    const { errors, entries } = runBatch(this.#queue, this.replica);
    const item = entries.length > 0 ? newToken() + printEntries(entries) : '';
    const reply = (await this.#run(APPEND, item, this.#replicaName, String(TURN_MS))) as AppendReply;
    if (reply[0] === 'wait') return sleep(1);
    if (reply[0] !== 'done') return this.#catchUp(...reply);
    this.replica.apply(entries);
    if (item !== '') this.#advance(item);
    for (const [at, job] of this.#queue.splice(0, errors.length).entries()) job.done(errors[at]);
    if (item !== '' && this.#grownBytes > Math.max(this.#compactAfterBytes, this.#compactedBytes))
      await this.#compact();
  }

  #catchUp(how: 'behind' | 'reload', position: number, items: readonly string[]): void {
    try {
      const entries = items.flatMap((item) => parseEntries(item.slice(TOKEN_LENGTH)));
      if (how === 'reload') this.replica.replaceWith(entries);
      else this.replica.apply(entries);
    } catch (cause) {
      // No place in the log has this token, so the next step starts again from the beginning.
      this.#token = newToken();
      throw hostError('SV_STORE_DAMAGED', `${this.#keys[0]} in Redis is damaged (${messageOf(cause)}).`, { cause });
    }
    this.#position = position;
    if (how === 'reload') {
      this.#token = '';
      this.#compactedBytes = items[0]?.length ?? 0;
      this.#grownBytes = -this.#compactedBytes;
    }
    for (const item of items) this.#advance(item);
  }

  #advance(item: string): void {
    this.#position++;
    this.#token = item.slice(0, TOKEN_LENGTH);
    this.#grownBytes += item.length;
  }

  async #compact(): Promise<void> {
    const item = this.#token + printEntries([...this.replica.checkpoint()]);
    this.#compactedBytes = item.length;
    this.#grownBytes = 0;
    await this.#run(COMPACT, item);
  }

  #run(script: string, ...rest: string[]): Promise<unknown> {
    return this.#link.run(script, this.#keys, [String(this.#position), this.#token, ...rest]);
  }
}

function newToken(): string {
  return randomBytes(TOKEN_LENGTH / 2).toString('hex');
}
