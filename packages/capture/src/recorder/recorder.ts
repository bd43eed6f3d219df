import { once } from 'node:events';
import net, { type AddressInfo } from 'node:net';
import type { Codec } from '@sv/core';
import { captureError, causeOf } from '../errors.js';
import { printAddress } from '../exchange.js';
import { limitsOf, pastLimit } from '../limits.js';
import type { Pair } from '../pairing/pairer.js';
import { codecNamed } from '../recognise.js';
import type { Counts } from '../tally.js';
import { TraceWriter, type TraceWriterOptions } from '../trace/writer.js';
import { Relay } from './relay.js';
import { Target, type TargetTls } from './target.js';

export interface RecorderOptions extends TraceWriterOptions {
  /** The real service's URL. Its scheme tells the protocol, and whether to use TLS. */
  readonly target: string;
  /** The trace. If it exists, this recording is added to it as a new run. */
  readonly output: string;
  readonly codecs: readonly Codec[];
  readonly protocol?: string;
  /** The default is a free one. */
  readonly port?: number;
  /** The default is 127.0.0.1. */
  readonly host?: string;
  readonly tls?: TargetTls;
  /** Called after each interaction is written. */
  readonly onProgress?: (counts: Counts) => void;
}

export interface Recorder {
  /** Where clients should connect instead of the target. */
  readonly url: string;
  readonly port: number;
  readonly counts: Counts;
  /** Drops the connections and completes the trace. Rejects if any of it could not be written. */
  close(): Promise<Counts>;
}

/** Starts a proxy that passes traffic to the target and appends it to a trace. */
export async function startRecorder(options: RecorderOptions): Promise<Recorder> {
  const { protocol, host = '127.0.0.1', port = 0, onProgress } = options;
  const codecs = protocol === undefined ? options.codecs : [codecNamed(options.codecs, protocol)];
  const target = new Target(options.target, codecs, options.tls);
  const limits = limitsOf(options.limits);

  if (port === target.address.port && [host, 'localhost'].includes(target.address.host)) {
    throw captureError('SV_RECORD_LISTEN', `Cannot listen on port ${port}: the port is in use by the target.`);
  }

  // Listening comes first, so that a port in use leaves no file behind.
  const server = net.createServer({ allowHalfOpen: true, noDelay: true });
  const early: net.Socket[] = [];
  server.on('connection', (socket) => early.push(socket.on('error', () => socket.destroy())));
  await listen(server, host, port);
  const writer = await TraceWriter.open(options.output, options).catch((error: unknown) => {
    for (const socket of early) socket.destroy();
    server.close();
    throw error;
  });

  const { tally } = writer;
  const service = printAddress(target.address);
  const relays = new Set<Relay>();
  let connections = 0;
  let failure: unknown;
  const accept = (client: net.Socket): void => {
    const connection = String(++connections);
    const record = async (pair: Pair): Promise<void> => {
      try {
        await writer.append({ ...pair, codec: target.codecFor(pair.request), service, connection });
        onProgress?.(writer.counts);
      } catch (error) {
        failure ??= error;
        tally.warn((error as Error).message);
      }
    };
    const relay = new Relay(client, { target, limits, tally, record });
    relays.add(relay);
    client.on('close', () => relays.delete(relay));
  };
  server.removeAllListeners('connection').on('connection', accept);
  for (const socket of early.splice(0)) accept(socket);
  server.maxConnections = limits.openStreams;
  server.on('drop', () => tally.warn(`A connection was refused, ${pastLimit(limits, 'openStreams')}.`));
  server.on('error', (error) => tally.warn(`A connection could not be accepted: ${causeOf(error)}.`));

  const bound = (server.address() as AddressInfo).port;
  return {
    url: `${target.plainScheme}://${printAddress({ host, port: bound })}`,
    port: bound,
    get counts(): Counts {
      return writer.counts;
    },
    async close(): Promise<Counts> {
      server.close();
      for (const relay of relays) relay.destroy();
      await writer.close();
      if (failure) throw failure;
      return writer.counts;
    },
  };
}

async function listen(server: net.Server, host: string, port: number): Promise<void> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (cause) {
    const detail = `Cannot listen on ${printAddress({ host, port })}: ${causeOf(cause)}.`;
    throw captureError('SV_RECORD_LISTEN', detail, { cause });
  }
}
