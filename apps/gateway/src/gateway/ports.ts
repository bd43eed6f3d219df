import { isDeepStrictEqual } from 'node:util';
import { readTextFile } from '@sv/capture';
import { type Lease, Listener, type ListenerOptions, type Log, type VirtualService } from '@sv/host';
import type { Config, Endpoint } from '../config/schema.js';
import { gatewayError, isSvError } from '../errors.js';

export interface Address {
  readonly url: string;
  readonly port: number;
  /** It is bound to every interface, so the host in `url` is only one way to reach it. */
  readonly anyHost: boolean;
}

export interface Mounting extends Address {
  close(): Promise<void>;
}

export interface WantedEndpoint extends Endpoint {
  /** Tried first if `port` is not given. */
  readonly preferredPort?: number;
}

interface OpenPort {
  readonly listener: Listener;
  readonly tls: Endpoint['tls'];
  mounts: number;
}

/** Every port that services listen on: their own, shared ones and leased ones. */
export class Ports {
  readonly #open = new Map<string, OpenPort>();
  readonly #leased = new Set<Listener>();
  #nextLeased = 0;

  constructor(
    private readonly config: Pick<Config, 'host' | 'limits' | 'leasePorts' | 'drainMs'>,
    private readonly log: Log,
  ) {}

  get listeners(): Listener[] {
    return [...this.#open.values()].map(({ listener }) => listener);
  }

  async mount(service: VirtualService, endpoint: WantedEndpoint): Promise<Mounting> {
    const { host = this.config.host, hostname, prefix, publicUrl } = endpoint;
    const open = this.#shared(host, endpoint) ?? (await this.#listen(host, endpoint));
    const { port } = open.listener;
    const { url, unmount } = open.listener.mount(service, { host: hostname, prefix, publicUrl });
    open.mounts++;
    return {
      url,
      port,
      anyHost: isWildcard(host) && hostname === undefined && publicUrl === undefined,
      close: async () => {
        if (--open.mounts > 0) return unmount();
        this.#open.delete(`${host} ${port}`);
        await open.listener.close({ drainMs: this.config.drainMs });
      },
    };
  }

  /** A port for one sandbox, with the address and TLS settings of `like`. Unlike the library's, it drains on a stop. */
  async lease(service: VirtualService, sandbox: string, like: Endpoint): Promise<Lease & Address> {
    const { host = this.config.host } = like;
    const options = await this.#optionsFor(host, like);
    const listener = await this.#onFreePort((port) => Listener.open({ ...options, port }));
    const close = (): Promise<void> => listener.close({ drainMs: 0 });
    const unwatch = service.onSandboxEnd(sandbox, close);
    this.#leased.add(listener);
    const closed = listener.closed.then(() => {
      unwatch();
      this.#leased.delete(listener);
    });
    await service
      .sandbox(sandbox)
      .create()
      .catch((error: unknown) => close().then(() => Promise.reject(error)));
    const { url } = listener.mount(service, { sandbox });
    return { sandbox, url, port: listener.port, anyHost: isWildcard(host), closed, close };
  }

  async close(): Promise<void> {
    const { drainMs } = this.config;
    await Promise.all([...this.listeners, ...this.#leased].map((listener) => listener.close({ drainMs })));
  }

  #shared(host: string, { port, tls }: Endpoint): OpenPort | undefined {
    const open = this.#open.get(`${host} ${port}`);
    if (!open || isDeepStrictEqual(open.tls, tls)) return open;
    throw gatewayError('SV_PORT_SHARED', `Port ${port} is already open with other TLS settings.`);
  }

  async #listen(host: string, endpoint: WantedEndpoint): Promise<OpenPort> {
    const options = await this.#optionsFor(host, endpoint);
    const listenOn = (port: number): Promise<Listener> => Listener.open({ ...options, port });
    const listener = await (endpoint.port
      ? listenOn(endpoint.port)
      : this.#onFreePort(listenOn, endpoint.preferredPort));
    const open = { listener, tls: endpoint.tls, mounts: 0 };
    this.#open.set(`${host} ${listener.port}`, open);
    return open;
  }

  async #optionsFor(host: string, { tls }: Endpoint): Promise<ListenerOptions> {
    const options = { host, limits: this.config.limits, log: this.log };
    if (!tls) return options;
    const [cert, key] = await Promise.all([readTextFile(tls.cert), readTextFile(tls.key)]);
    return { ...options, tls: { cert, key, passphrase: tls.passphrase }, startTls: tls.startTls };
  }

  async #onFreePort<Opened>(open: (port: number) => Promise<Opened>, preferred?: number): Promise<Opened> {
    const range = this.config.leasePorts;
    for (const port of this.#candidates(preferred)) {
      try {
        return await open(port);
      } catch (error) {
        if (!isTaken(error)) throw error;
      }
    }
    if (!range) return open(0);
    throw gatewayError('SV_PORTS_EXHAUSTED', `Every port from ${range.from} to ${range.to} is in use.`);
  }

  /** Goes round the range, so that a straggler from one test run does not meet the next one's sandbox. */
  *#candidates(preferred: number | undefined): Iterable<number> {
    if (preferred) yield preferred;
    const range = this.config.leasePorts;
    if (!range) return;
    const size = range.to - range.from + 1;
    const first = this.#nextLeased;
    for (let step = 0; step < size; step++) {
      this.#nextLeased = (first + step + 1) % size;
      yield range.from + ((first + step) % size);
    }
  }
}

function isWildcard(host: string): boolean {
  return host === '0.0.0.0' || host === '::';
}

function isTaken(error: unknown): boolean {
  return isSvError(error) && (error.cause as NodeJS.ErrnoException | undefined)?.code === 'EADDRINUSE';
}
