import fs from 'node:fs';
import path from 'node:path';
import { PEERS, SV, scratchFile, scratchFolder } from './paths.js';
import { freePort, LOOPBACK, type Server, startProcess } from './processes.js';

export interface Managed extends Server {
  /** Calls the server's admin API, and throws unless that succeeds. */
  admin(method: string, route: string, body?: unknown): Promise<unknown>;
}

/** The one reply of a server that does no work. */
export interface Constant {
  readonly type: string;
  readonly body: string;
}

function managed(server: Server, adminPort: number): Managed {
  return {
    ...server,
    async admin(method: string, route: string, body: unknown = {}): Promise<unknown> {
      const content = method === 'GET' ? {} : { body: JSON.stringify(body) };
      const headers = { 'Content-Type': 'application/json' };
      const response = await fetch(`http://${LOOPBACK}:${adminPort}${route}`, { method, headers, ...content });
      const text = await response.text();
      if (!response.ok) throw new Error(`${method} ${route} answered ${response.status}: ${text.slice(0, 500)}`);
      return text === '' ? undefined : JSON.parse(text);
    },
  };
}

/** `sv serve` with default settings, but for these arguments. The server's port is the first of `ports`. */
export async function startGateway(ports: readonly number[], args: readonly string[]): Promise<Managed> {
  const adminPort = await freePort();
  const command = [process.execPath, SV, 'serve', ...args, '--admin-port', String(adminPort)];
  const [port = adminPort, ...others] = ports;
  return managed(await startProcess(command, port, adminPort, ...others), adminPort);
}

export async function startSv(model: string, ...options: string[]): Promise<Managed> {
  const port = await freePort();
  return startGateway([port], [model, '--port', String(port), ...options]);
}

export function configuration(services: readonly object[]): string[] {
  return ['--config', scratchFile('sv.json', JSON.stringify({ version: 1, services }))];
}

export async function startWireMock(...options: string[]): Promise<Managed> {
  const build = path.join(PEERS, 'node_modules/wiremock/build');
  const jar = path.join(build, fs.readdirSync(build).find((name) => name.endsWith('.jar')) ?? '');
  const port = await freePort();
  const command = ['java', '-jar', jar, '--bind-address', LOOPBACK, '--port', String(port), ...options];
  return managed(await startProcess(command, port), port);
}

/** WireMock at its fastest: one stub that matches everything, no journal and no logging. */
export function startConstantWireMock({ type, body }: Constant): Promise<Managed> {
  const root = scratchFolder();
  const stub = { request: { method: 'ANY' }, response: { status: 200, headers: { 'Content-Type': type }, body } };
  fs.mkdirSync(path.join(root, 'mappings'));
  fs.writeFileSync(path.join(root, 'mappings/stub.json'), JSON.stringify(stub));
  const lean = ['--no-request-journal', '--disable-request-logging', '--use-chunked-encoding', 'never'];
  return startWireMock('--root-dir', root, ...lean);
}

/** mountebank with one HTTP imposter, whose port is the server's. */
export async function startMountebank(response: object): Promise<Managed> {
  const [port, adminPort] = [await freePort(), await freePort()];
  const imposters = [{ protocol: 'http', host: LOOPBACK, port, stubs: [{ responses: [response] }] }];
  const command = [
    ...[process.execPath, path.join(PEERS, 'node_modules/@mbtest/mountebank/bin/mb'), 'start'],
    ...['--host', LOOPBACK, '--port', String(adminPort), '--nologfile', '--loglevel', 'error'],
    ...['--noParse', '--configfile', scratchFile('imposters.json', JSON.stringify({ imposters }))],
  ];
  return managed(await startProcess(command, port), adminPort);
}

export function startConstantMountebank({ type, body }: Constant): Promise<Managed> {
  return startMountebank({ is: { headers: { 'Content-Type': type, Connection: 'keep-alive' }, body } });
}

export type Stack = 'socket' | 'fastify' | 'listener' | 'host';

export async function startConstantServer(stack: Stack, { type, body }: Constant): Promise<Server> {
  const port = await freePort();
  const script = path.join(PEERS, 'constant-server.mjs');
  return startProcess([process.execPath, script, stack, String(port), type, body], port);
}

/** Gives these replies in turn, whatever it is asked. Undefined stands for a request that has none. */
export async function startReplayServer(replies: readonly (Buffer | undefined)[]): Promise<Server> {
  const port = await freePort();
  const file = scratchFile('replies.json', JSON.stringify(replies.map((reply) => reply?.toString('base64'))));
  return startProcess([process.execPath, path.join(PEERS, 'replay-server.mjs'), file, String(port)], port);
}

/** With the settings under which Redis keeps every answered write. */
export async function startRedis(): Promise<Server> {
  const port = await freePort();
  const durable = ['--save', '', '--appendonly', 'yes', '--appendfsync', 'always'];
  return startProcess(['redis-server', '--bind', LOOPBACK, '--port', String(port), ...durable], port);
}
