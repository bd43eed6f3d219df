import type { SecureContextOptions } from 'node:tls';
import { DEFAULT_LIMITS } from '@sv/core';
import { z } from 'zod';
import { MAX_DELAY_MS } from '../faults/fault.js';
import type { Log } from '../log.js';

const positive = z.number().int().positive();
const milliseconds = z.number().nonnegative().max(MAX_DELAY_MS);

export const listenerLimitsSchema = z.strictObject({
  /** Open connections on one port. */
  connections: positive.default(4096),
  /** A connection is closed after this long without traffic. 0 is never. */
  idleMs: milliseconds.default(300_000),
  /** How long a client may take to send one request, or to shake hands for TLS. 0 is for ever. */
  requestMs: milliseconds.default(30_000),
  /** Delayed replies that one connection may have waiting before it is no longer read. */
  pendingReplies: positive.default(1024),
  /** Large requests that are still arriving on one port, taken together. Never less than two messages. */
  bufferedBytes: positive.default(256 * 2 ** 20),
  messageBytes: positive.default(DEFAULT_LIMITS.messageBytes),
  decompressedBytes: positive.default(DEFAULT_LIMITS.decompressedBytes),
  depth: positive.default(DEFAULT_LIMITS.depth),
});
export type ListenerLimits = z.output<typeof listenerLimitsSchema>;

export interface ListenerOptions {
  /** The default, 0, takes a free port. */
  readonly port?: number;
  /** The default is 127.0.0.1. */
  readonly host?: string;
  /** `cert` and `key` as PEM text. Connections use TLS from their first byte, unless `startTls` is set. */
  readonly tls?: SecureContextOptions;
  /** Connections start in the clear, and may ask for TLS as their protocol provides. */
  readonly startTls?: boolean;
  readonly limits?: Partial<ListenerLimits>;
  readonly log?: Log;
}

export interface MountOptions {
  /** Takes only the requests for this host name. */
  readonly host?: string;
  /** Takes only the requests under this path, which the service does not see. */
  readonly prefix?: string;
  /** Puts every request in this sandbox, whatever it asks for. */
  readonly sandbox?: string;
  /** Where clients reach the service, if that is through a proxy. */
  readonly publicUrl?: string;
}

export interface Mounted {
  readonly url: string;
  /** Later requests no longer reach the service. Connections stay open. */
  unmount(): void;
}
