import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import tls from 'node:tls';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { lacks } from '../../../../test/support/programs.js';
import { LineClient } from '../testing/line-client.js';
import { connect, serve } from '../testing/setup.js';
import { Listener } from './listener.js';

describe.skipIf(lacks('openssl', 'openssl'))('TLS', () => {
  const pem = { cert: '', key: '' };
  beforeAll(() => {
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout - -subj /CN=localhost';
    pem.cert = execFileSync('openssl', request.split(' '), { encoding: 'utf8', stdio: 'pipe' });
    pem.key = pem.cert;
  });

  async function secured(options: tls.ConnectionOptions) {
    const socket = tls.connect({ host: '127.0.0.1', servername: 'localhost', ca: pem.cert, ...options });
    onTestFinished(() => void socket.destroy());
    await once(socket, 'secureConnect');
    return new LineClient(socket);
  }

  test('from the first byte: links use the secure scheme, and a plain client is dropped', async () => {
    const { client: plain, listener } = await serve({}, { tls: pem });
    expect(await plain.ask('op=get key=a')).toBeUndefined();
    await plain.closed;
    const client = await secured({ port: listener.port });
    expect(await client.ask('op=where host=localhost')).toContain('url=lines://localhost ');
    client.socket.end('op=list\n');
    expect(await client.readToEnd()).toEqual(['status=ok keys=a']);
  });

  test('on request: the session goes on, and a second request is declined', async () => {
    const { client: plain } = await serve({}, { tls: pem, startTls: true });
    await plain.ask('op=login key=ada');
    expect(await plain.ask('op=starttls')).toBe('status=ok');
    const client = await secured({ socket: plain.socket });
    expect(await client.ask('op=who')).toBe('status=ok user=ada');
    expect(await client.ask('op=starttls')).toBe('status=declined');
  });

  test('is declined without a certificate, or when more was sent in the clear', async () => {
    expect(await (await serve()).client.ask('op=starttls')).toBe('status=declined');
    const { client } = await serve({}, { tls: pem, startTls: true });
    client.send('op=starttls', 'op=who');
    expect(await client.read()).toBe('status=declined');
  });

  test('a connection can be reset, and one that never shakes hands is closed', async () => {
    const { listener } = await serve({ faults: [{ connection: 'reset' }] }, { tls: pem, limits: { requestMs: 500 } });
    const client = await secured({ port: listener.port });
    client.send('op=list');
    expect(await client.closed).toBe('ECONNRESET');
    await (await connect(listener.port)).closed;
  });

  test('a bad certificate is refused at the start', async () => {
    await expect(Listener.open({ tls: { ...pem, cert: 'x' } })).rejects.toMatchObject({ code: 'SV_TLS_INVALID' });
    await expect(Listener.open({ startTls: true })).rejects.toThrow(/needs both a certificate and a key/);
  });
});
