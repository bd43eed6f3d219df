import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import type { Config } from '../config/schema.js';
import { gatewayError, sentenceOf } from '../errors.js';
import { isLoopback } from './access.js';

export interface AdminPort {
  readonly url: string;
  close(): Promise<void>;
}

export interface AdminHandler {
  routing: http.RequestListener;
  close(): PromiseLike<unknown>;
}

const CLOSE_GRACE_MS = 1000;

export function checkExposure({ host, token }: Config['admin']): void {
  if (token || isLoopback(host)) return;
  throw gatewayError('SV_ADMIN_EXPOSED', `The admin API would be open to anyone who can reach ${host}.`);
}

/** Opens the port now and calls `build` on its first request, so that a gateway pays for Fastify only if it is used. */
export async function listenAdmin(
  { host, port }: Config['admin'],
  build: () => Promise<AdminHandler>,
): Promise<AdminPort> {
  let building: Promise<AdminHandler> | undefined;
  const server = http.createServer((request, response) => {
    building ??= build();
    building.then(
      (handler) => handler.routing(request, response),
      (error: unknown) => response.writeHead(500, { 'content-type': 'text/plain' }).end(sentenceOf(error)),
    );
  });
  server.keepAliveTimeout = 72_000;
  try {
    await once(server.listen({ host, port }), 'listening');
  } catch (cause) {
    const why = (cause as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'it is already in use.' : sentenceOf(cause);
    throw gatewayError('SV_ADMIN_LISTEN', `The admin API cannot listen on port ${port} of ${host}: ${why}`, { cause });
  }
  const shown = host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host;
  return {
    url: `http://${net.isIPv6(shown) ? `[${shown}]` : shown}:${(server.address() as net.AddressInfo).port}`,
    async close(): Promise<void> {
      await building?.then(
        (handler) => handler.close(),
        () => undefined,
      );
      const deadline = setTimeout(() => server.closeAllConnections(), CLOSE_GRACE_MS);
      await new Promise((resolve) => server.close(resolve));
      clearTimeout(deadline);
    },
  };
}
