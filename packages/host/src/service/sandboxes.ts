import { randomUUID } from 'node:crypto';
import type { Change, MemoryState } from '@sv/core';
import { hostError } from '../errors.js';
import type { Entry, Replica, Seed } from '../store/replica.js';
import type { Job, Ledger, SandboxView, SizedState } from '../store/store.js';
import { DEFAULT_SANDBOX, type SandboxLimits } from './options.js';

const NOTHING: readonly Entry[] = [];
const NAME = /^\P{Cc}{1,200}$/u;

export function checkName(name: string, of: 'sandbox' | 'snapshot'): void {
  if (typeof name === 'string' && NAME.test(name)) return;
  throw hostError('SV_SANDBOX_NAME', `${JSON.stringify(String(name).slice(0, 60))} cannot name a ${of}.`);
}

/** The rules for one service's sandboxes: what a use or a change adds to the history, caps, and expiry. */
export class Sandboxes {
  readonly replica: Replica;
  readonly #ledger: Ledger;
  readonly #startedAt = Date.now();
  /** A use is written down only this often, so that reads stay reads. */
  readonly #useGrainMs: number;
  #seed: Seed;
  #sweeper: NodeJS.Timeout | undefined;
  #closed = false;

  constructor(
    readonly service: string,
    ledger: Ledger,
    readonly limits: SandboxLimits,
    seed: MemoryState,
  ) {
    this.#ledger = ledger;
    this.replica = ledger.replica;
    this.#seed = { id: randomUUID(), state: seed };
    this.#useGrainMs = Math.min(limits.idleMs / 10 || Infinity, 60_000);
    if (limits.idleMs > 0) this.#sweeper = setInterval(() => this.#expire(), this.#useGrainMs).unref();
  }

  get seed(): MemoryState {
    return this.#seed.state;
  }

  set seed(state: MemoryState) {
    this.#seed = { id: randomUUID(), state };
  }

  transact(job: Job): void {
    if (this.#closed) job.done(hostError('SV_SERVICE_CLOSED', `The service ${this.service} is closed.`));
    else this.#ledger.transact(job);
  }

  /** `work` returns its result and what to add to the history. It may be run more than once. */
  run<Result>(
    sandbox: string,
    work: (current: SandboxView | undefined) => readonly [Result, (readonly Entry[])?],
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      let result: Result;
      this.transact({
        sandbox,
        run(current: SandboxView | undefined): readonly Entry[] {
          const [value, entries = NOTHING] = work(current);
          result = value;
          return entries;
        },
        done: (error) => (error ? reject(error) : resolve(result)),
      });
    });
  }

  /** The entries for using a sandbox, which makes it if need be. */
  use(sandbox: string, current: SandboxView | undefined): readonly Entry[] {
    if (sandbox === DEFAULT_SANDBOX) return NOTHING;
    const at = Date.now();
    if (!current) this.#admit(sandbox);
    return current && at - current.usedAt < this.#useGrainMs ? NOTHING : [{ op: 'use', sandbox, at }];
  }

  /** The entries for using a sandbox and changing its records. */
  change(sandbox: string, current: SandboxView | undefined, changes: readonly Change[]): readonly Entry[] {
    const use = this.use(sandbox, current);
    if (changes.length === 0) return use;
    this.#checkRoom(sandbox, current?.state ?? this.seed, changes);
    const change: Entry = { op: 'change', sandbox, changes };
    return current?.state ? [...use, change] : [...use, ...this.replica.start(sandbox, this.#seed), change];
  }

  close(): void {
    this.#closed = true;
    clearInterval(this.#sweeper);
  }

  #admit(sandbox: string): void {
    checkName(sandbox, 'sandbox');
    const { sandboxes } = this.replica;
    if (sandboxes.size - Number(sandboxes.has(DEFAULT_SANDBOX)) < this.limits.sandboxes) return;
    const detail = `${this.service} has reached its limit of ${this.limits.sandboxes} sandboxes, so "${sandbox}" was not made.`;
    throw hostError('SV_SANDBOX_LIMIT', detail);
  }

  #checkRoom(sandbox: string, state: SizedState, changes: readonly Change[]): void {
    if (state.size + changes.length <= this.limits.records) return;
    const growths = new Map<string, number>();
    for (const change of changes) {
      if (change.op === 'count') continue;
      const { kind, key } = change.op === 'put' ? change.record : change;
      growths.set(JSON.stringify([kind, key]), Number(change.op === 'put') - Number(!!state.get(kind, key)));
    }
    const growth = [...growths.values()].reduce((sum, one) => sum + one, 0);
    if (growth <= 0 || state.size + growth <= this.limits.records) return;
    const detail = `Sandbox "${sandbox}" of ${this.service} would pass its limit of ${this.limits.records} records.`;
    throw hostError('SV_RECORD_LIMIT', detail);
  }

  #expire(): void {
    // Time for which the service was down does not count: nobody could have used the sandbox.
    const isIdle = ({ usedAt }: SandboxView): boolean =>
      Date.now() - Math.max(usedAt, this.#startedAt) > this.limits.idleMs + this.#useGrainMs;
    for (const [sandbox, stored] of this.replica.sandboxes) {
      if (sandbox === DEFAULT_SANDBOX || !isIdle(stored)) continue;
      this.transact({
        sandbox,
        run: (current) => (current && isIdle(current) ? [{ op: 'drop', sandbox }] : NOTHING),
        // If the store is away, the next sweep tries again.
        done() {},
      });
    }
  }
}
