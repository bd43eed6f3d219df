import type { Codec, Limits, Message, Route } from '@sv/core';
import { hostError } from '../errors.js';
import type { VirtualService } from '../service/virtual-service.js';
import type { MountOptions } from './options.js';

const NO_ROUTE: Route = {};

/** A service's place on a port. */
export class Mount {
  readonly host: string | undefined;
  /** Empty, or with a slash at its start and none at its end. */
  readonly prefix: string;
  readonly sandbox: string | undefined;
  readonly #publicUrl: string | undefined;
  #last = { secure: false, authority: '', url: '' };

  constructor(
    readonly service: VirtualService,
    { host, prefix = '', sandbox, publicUrl }: MountOptions,
  ) {
    this.host = host === undefined ? undefined : hostName(host);
    this.prefix = `/${prefix}`.replace(/^\/+/, '/').replace(/\/+$/, '');
    this.sandbox = sandbox;
    this.#publicUrl = publicUrl?.replace(/\/+$/, '');
  }

  takes(path: string): boolean {
    const { prefix } = this;
    return prefix === '' || (path.startsWith(prefix) && '/?'.includes(path.charAt(prefix.length)));
  }

  urlFor(secure: boolean, authority: string): string {
    if (this.#publicUrl !== undefined) return this.#publicUrl;
    if (this.#last.secure !== secure || this.#last.authority !== authority) {
      const { serving, protocol } = this.service.codec;
      const scheme = serving?.schemes?.[secure ? 'secure' : 'plain'] ?? protocol;
      this.#last = { secure, authority, url: `${scheme}://${authority}${this.prefix}` };
    }
    return this.#last.url;
  }
}

export interface Routed {
  /** Undefined if no service takes the request. */
  readonly mount: Mount | undefined;
  readonly codec: Codec;
  readonly request: Message;
  readonly route: Route;
}

/** The services on one port. A named host wins over none, and then the longer prefix. */
export class Router {
  /** By host name, with the empty name for any host; longest prefix first. */
  readonly #mounts = new Map<string, Mount[]>();
  /** Those that share a port frame alike, so the first frames for all. */
  #codecs: Codec[] = [];
  #only: Mount | undefined;

  /** Undefined while nothing is mounted. */
  get framer(): Codec | undefined {
    return this.#codecs[0];
  }

  /** The one mount, if there is just one. */
  get only(): Mount | undefined {
    return this.#only;
  }

  add(service: VirtualService, options: MountOptions, port: number): Mount {
    const mount = new Mount(service, options);
    const cause = this.#conflictOf(mount);
    if (cause) throw hostError('SV_MOUNT_CONFLICT', `${service.name} cannot go on port ${port}: ${cause}.`);
    const siblings = [...(this.#mounts.get(mount.host ?? '') ?? []), mount];
    this.#set(mount.host ?? '', siblings);
    return mount;
  }

  remove(mount: Mount): void {
    const siblings = this.#mounts.get(mount.host ?? '')?.filter((other) => other !== mount);
    this.#set(mount.host ?? '', siblings ?? []);
  }

  /** Decodes a request with the codec of the service that it is for. `likely` is tried first. Throws if malformed. */
  route(frame: Buffer, likely: Codec, limits: Limits): Routed {
    let routed: Routed;
    try {
      routed = this.#routeWith(likely, frame, limits);
    } catch (error) {
      for (const codec of this.#codecs) {
        const other = codec === likely ? undefined : this.#tryRouteWith(codec, frame, limits);
        if (other && other.mount?.service.codec !== likely) return this.#settled(other, frame, limits);
      }
      throw error;
    }
    return this.#settled(routed, frame, limits);
  }

  #settled(routed: Routed, frame: Buffer, limits: Limits): Routed {
    const codec = routed.mount?.service.codec ?? routed.codec;
    return codec === routed.codec ? routed : { ...routed, codec, request: codec.decode(frame, 'client', { limits }) };
  }

  #tryRouteWith(codec: Codec, frame: Buffer, limits: Limits): Routed | undefined {
    try {
      return this.#routeWith(codec, frame, limits);
    } catch {
      return undefined;
    }
  }

  #routeWith(codec: Codec, frame: Buffer, limits: Limits): Routed {
    const request = codec.decode(frame, 'client', { limits });
    const route = codec.serving?.routeOf?.(request) ?? NO_ROUTE;
    const only = this.#only;
    const mount = only && only.host === undefined && only.prefix === '' ? only : this.#find(route);
    return { mount, codec, request, route };
  }

  #find({ host, path = '' }: Route): Mount | undefined {
    const takes = (mount: Mount): boolean => mount.takes(path);
    const named = host === undefined ? undefined : this.#mounts.get(hostName(host))?.find(takes);
    return named ?? this.#mounts.get('')?.find(takes);
  }

  #set(host: string, mounts: Mount[]): void {
    mounts.sort((a, b) => b.prefix.length - a.prefix.length);
    if (mounts.length > 0) this.#mounts.set(host, mounts);
    else this.#mounts.delete(host);
    const all = [...this.#mounts.values()].flat();
    this.#codecs = [...new Set(all.map(({ service }) => service.codec))];
    this.#only = all.length === 1 ? all[0] : undefined;
  }

  #conflictOf({ service: { codec }, host, prefix }: Mount): string | undefined {
    const { serving, protocol } = codec;
    if (host !== undefined && !serving?.routeOf) return `${protocol} requests name no host`;
    if (prefix !== '' && !(serving?.routeOf && serving.withoutPrefix)) return `${protocol} requests have no path`;
    const schemeOf = (one: Codec): string => one.serving?.schemes?.plain ?? one.protocol;
    if (this.framer && schemeOf(this.framer) !== schemeOf(codec)) return `that port serves ${schemeOf(this.framer)}`;
    const twin = this.#mounts.get(host ?? '')?.find((other) => other.prefix === prefix);
    return twin && `${twin.service.name} already takes the same requests`;
  }
}

function hostName(authority: string): string {
  return authority.toLowerCase().replace(/\.?(:\d*)?$/, '');
}
