import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { Listener } from '../listener/listener.js';
import type { ListenerOptions } from '../listener/options.js';
import type { ServiceOptions } from '../service/options.js';
import { VirtualService } from '../service/virtual-service.js';
import { openStore, type StoreOptions } from '../store/open-store.js';
import type { Store } from '../store/store.js';
import { counters } from './counters.js';
import { LineClient } from './line-client.js';
import { parseLine, printLine } from './line-codec.js';

// Everything made here is closed when the test ends, last first.

export function scratchDirectory(): string {
  const directory = fs.mkdtempSync(path.join(os.tmpdir(), 'sv-host-'));
  onTestFinished(() => fs.rmSync(directory, { recursive: true, force: true }));
  return directory;
}

export async function testStore(location: string, options?: StoreOptions): Promise<Store> {
  const store = await openStore(location, options);
  onTestFinished(() => store.close());
  return store;
}

export function testService(options: Partial<ServiceOptions> = {}): VirtualService {
  const service = new VirtualService({ ...counters(), ...options });
  onTestFinished(() => service.close());
  return service;
}

export async function testListener(options?: ListenerOptions): Promise<Listener> {
  const listener = await Listener.open(options);
  onTestFinished(() => listener.close({ drainMs: 0 }));
  return listener;
}

export async function connect(port: number): Promise<LineClient> {
  const client = await LineClient.connect(port);
  onTestFinished(() => void client.socket.destroy());
  return client;
}

export interface Served {
  readonly service: VirtualService;
  readonly listener: Listener;
  readonly client: LineClient;
}

export async function serve(options?: Partial<ServiceOptions>, listening?: ListenerOptions): Promise<Served> {
  const service = testService(options);
  const listener = await testListener(listening);
  listener.mount(service);
  return { service, listener, client: await connect(listener.port) };
}

export async function ask(service: VirtualService, line: string, sandbox?: string): Promise<string> {
  return printLine((await service.try(parseLine(line), { sandbox })).response ?? []);
}

export function times<Value>(count: number, make: (at: number) => Promise<Value>): Promise<Value[]> {
  return Promise.all(Array.from({ length: count }, (_, at) => make(at)));
}
