import path from 'node:path';
import type { Codec, Model } from '@sv/core';
import type { Fault } from '../faults/fault.js';
import type { Faults } from '../faults/faults.js';
import type { Journal } from '../journal/journal.js';
import { type Lease, leasePort } from '../listener/lease.js';
import { Listener } from '../listener/listener.js';
import type { ListenerOptions } from '../listener/options.js';
import { DEFAULT_SANDBOX, type ServiceOptions } from '../service/options.js';
import type { Records } from '../service/records.js';
import type { Sandbox } from '../service/sandbox.js';
import { VirtualService } from '../service/virtual-service.js';
import { openStore } from '../store/open-store.js';
import { disposable } from './disposable.js';
import { filesOf, modelOf, type Source, type SourceOptions } from './source.js';

export type { Source };

export interface VirtualizeOptions
  extends ListenerOptions,
    SourceOptions,
    Omit<ServiceOptions, 'name' | 'model' | 'codec' | 'emulator' | 'summary' | 'store'> {
  /** The default is the file's name up to its first dot. */
  readonly name?: string;
  /** A directory or a `redis://` address. The default is memory. */
  readonly state?: string;
  /** Where clients reach the service, if that is through a proxy. */
  readonly publicUrl?: string;
}

/** A running virtual service. Whatever does not name a sandbox acts on the default one. */
export interface Virtual extends AsyncDisposable {
  readonly url: string;
  readonly port: number;
  readonly model: Model;
  /** What was passed over in the recording. */
  readonly warnings: readonly string[];
  readonly records: Records;
  readonly journal: Journal;
  readonly faults: Faults;
  /** For what the handle does not offer, such as counters or a change of model. */
  readonly service: VirtualService;
  /** As at the start: the seed data in every sandbox, an empty journal, the configured faults. Snapshots stay. */
  reset(): Promise<void>;
  snapshot(name?: string): Promise<string>;
  restore(name: string): Promise<void>;
  /** Delays the replies by so many milliseconds, or as recorded. Returns the id of the fault rule. */
  delay(delay: NonNullable<Fault['delay']>, scope?: Pick<Fault, 'requestType' | 'sandbox' | 'scale' | 'times'>): string;
  sandbox(name: string): Sandbox;
  /** Opens a further port, on which every request goes to this sandbox. */
  lease(sandbox: string): Promise<Lease>;
  /** Ends every connection at once, and leaves no open handle. */
  close(): Promise<void>;
}

/** Learns or loads a model and serves it, on a free loopback port unless the options say otherwise. */
export async function virtualize(codec: Codec, source: Source, options: VirtualizeOptions = {}): Promise<Virtual> {
  const { model, warnings } = await modelOf(source, codec, options);
  const closers: (() => Promise<void>)[] = [];
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => {
    closing ??= closers.reduceRight((done, next) => done.then(next), Promise.resolve());
    return closing;
  };
  try {
    const store = await openStore(options.state, { log: options.log });
    closers.push(() => store.close());
    const name = options.name ?? nameOf(source) ?? codec.protocol;
    const service = new VirtualService({ ...options, name, model, codec, store });
    const leases = new Set<Lease>();
    closers.push(async () => {
      await service.close();
      await Promise.all([...leases].map(({ closed }) => closed));
    });
    const listener = await Listener.open(options);
    closers.push(() => listener.close({ drainMs: 0 }));
    const { url } = listener.mount(service, { publicUrl: options.publicUrl });
    return disposable({ ...controlsOf(service, options, leases), url, port: listener.port, model, warnings, close });
  } catch (error) {
    await close();
    throw error;
  }
}

type Controls = Omit<Virtual, 'url' | 'port' | 'model' | 'warnings' | 'close' | keyof AsyncDisposable>;

function controlsOf(service: VirtualService, options: VirtualizeOptions, leases: Set<Lease>): Controls {
  const { journal, faults } = service;
  const main = service.sandbox(DEFAULT_SANDBOX);
  return {
    service,
    journal,
    faults,
    records: main.records,
    async reset(): Promise<void> {
      await Promise.all((await service.sandboxes()).map(({ name }) => service.sandbox(name).reset()));
      journal.clear();
      faults.replace(options.faults ?? []);
    },
    snapshot: (name) => main.snapshot(name),
    restore: (name) => main.restore(name),
    delay: (delay, scope) => faults.add({ ...scope, delay }).id,
    sandbox: (name) => service.sandbox(name),
    async lease(sandbox: string): Promise<Lease> {
      const lease = await leasePort(service, sandbox, { ...options, port: 0 });
      leases.add(lease);
      void lease.closed.then(() => leases.delete(lease));
      return lease;
    },
  };
}

function nameOf(source: Source): string | undefined {
  return path.basename(filesOf(source)?.[0] ?? '').split('.')[0] || undefined;
}
