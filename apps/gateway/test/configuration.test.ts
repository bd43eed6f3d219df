import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import type net from 'node:net';
import { text } from 'node:stream/consumers';
import { Client } from 'ldapts';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { lacks } from '../../../test/support/programs.js';
import { ADMIN, bankAt, bound, dnOf, person, tasksAt } from './support/clients.js';
import { fails, freePort, learn, PATIENTLY, read, serve, start, succeeds, write } from './support/sv.js';

beforeAll(() => learn('directory', 'bank', 'tasks'));

const serveConfig = (config: object, env = {}) =>
  serve(['--config', write('sv.json', JSON.stringify(config, null, '\t'))], env);

async function get(url: string, options = {}) {
  const [response] = await once((url.startsWith('https') ? https : http).get(url, options), 'response');
  return { status: response.statusCode, text: await text(response) };
}

test('services share a port by prefix and by host name', async () => {
  const port = await freePort();
  const { urls } = await serveConfig({
    services: [
      { model: 'bank.json', port, prefix: '/bank' },
      { model: 'tasks.json', port, prefix: '/todo' },
      { model: 'tasks.json', name: 'other', port, hostname: 'other.test' },
    ],
  });
  expect((await bankAt(urls.bank).open('SV-00000001')).balance).toBe('0.00');
  const created = await tasksAt(urls.tasks).create('Under a prefix');
  expect(created.headers.get('location')).toBe(`http://127.0.0.1:${port}/todo/tasks/${created.body.id}`);
  const other = await get(`http://127.0.0.1:${port}/tasks/${created.body.id}`, { headers: { host: 'other.test' } });
  expect(other).toEqual({ status: 404, text: '{}' });
});

test('a service that cannot start is named by its line', async () => {
  const port = await freePort();
  write('clash.yaml', `services:\n  - {model: bank.json, port: ${port}}\n  - {model: directory.json, port: ${port}}\n`);
  expect(await fails('serve', '--config', 'clash.yaml')).toMatch(
    /clash.yaml, line 3, services\[1\]: directory cannot go on port/,
  );
  write('lost.yaml', 'services:\n  - model: nowhere.json\n');
  expect(await fails('serve', '--config', 'lost.yaml')).toMatch(/lost.yaml, line 2, services\[0\]: .*nowhere.json/);
});

test('a changed model is loaded, and an invalid one leaves the old one running', async () => {
  const model = JSON.parse(read('bank.json'));
  write('changing.json', read('bank.json'));
  const gateway = await serveConfig({
    reloadMs: 20,
    services: [{ model: 'changing.json' }, { model: 'directory.json' }],
  });
  const bystander = await bound(gateway.urls.directory);
  const bank = bankAt(gateway.urls.changing);
  const view = async () => (await gateway.api('GET', '/services/changing')).body;
  await bank.open('SV-00000001');

  write('changing.json', JSON.stringify({ ...model, requestTypes: 'none' }));
  await expect.poll(async () => (await view()).reloadProblem, PATIENTLY).toContain('requestTypes');
  expect((await bank.deposit('SV-00000001', '2.00')).balance).toBe('2.00');

  write('changing.json', read('bank.json').replaceAll('was not found', 'is unheard of'));
  await expect.poll(async () => (await bank.read('SV-00000002')).text, PATIENTLY).toContain('is unheard of');
  expect(await view()).not.toHaveProperty('reloadProblem');
  expect((await bank.read('SV-00000001')).balance).toBe('2.00');
  await bystander.add(dnOf('still'), person('still'));
  await bystander.unbind();
});

test.each(['own', 'leased'])(
  'SIGTERM fails readiness, finishes a request on the %s port, and logs JSON',
  async (port) => {
    const gateway = await serveConfig({ drainMs: 60_000, services: [{ model: 'tasks.json' }] });
    const stream = await fetch(`${gateway.admin}/services/tasks/journal/stream`);
    const { body: lease } = await gateway.api('POST', '/services/tasks/sandboxes', { port: true });
    const request = http.request(`${port === 'own' ? gateway.urls.tasks : lease.url}/tasks`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', expect: '100-continue' },
    });
    await once(request, 'continue');
    const ended = gateway.stop();
    await expect.poll(async () => (await gateway.api('GET', '/ready')).status, PATIENTLY).toBe(503);
    const [response] = await once(
      request.end('{"title":"Last","assignee":"a","done":false,"hours":1,"labels":[]}'),
      'response',
    );
    expect(response.resume().statusCode).toBe(201);

    const { status, stderr } = await ended;
    expect(status).toBe(0);
    expect(await stream.text()).toContain('POST /tasks');
    expect(
      stderr
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).msg),
    ).toEqual(['Serving', 'Ready', 'Draining', 'Stopped']);
  },
);

test('leased ports come from the configured range', async () => {
  const port = await freePort();
  const { api } = await serveConfig({
    leasePorts: { from: port, to: port },
    services: [{ model: 'bank.json', port: await freePort() }],
  });
  const lease = (name: string) => api('POST', `/services/bank/sandboxes/${name}/port`);
  expect((await lease('first')).body.port).toBe(port);
  expect((await lease('first')).body.port).toBe(port);
  expect((await lease('second')).body.code).toBe('SV_PORTS_EXHAUSTED');
  await api('DELETE', '/services/bank/sandboxes/first/port');
  expect((await lease('second')).body.port).toBe(port);
});

test('unknown requests pass through to the target, and are recorded for the next learning', async () => {
  const real = http.createServer((_request, response) => response.end('from the real service')).listen(0, '127.0.0.1');
  onTestFinished(() => void real.close());
  await once(real, 'listening');
  const target = `http://127.0.0.1:${(real.address() as net.AddressInfo).port}`;
  const gateway = await serveConfig({
    services: [{ model: 'tasks.json', passThrough: { target, trace: 'new.jsonl' } }],
  });
  expect((await get(`${gateway.urls.tasks}/version`)).text).toBe('from the real service');
  await gateway.stop();
  expect(await succeeds('learn', 'new.jsonl', '-o', 'new.json')).toContain('GET /version');
});

test.skipIf(lacks('openssl', 'openssl'))(
  'HTTPS, LDAPS and StartTLS reach the same state as the plain ports',
  async () => {
    const certificate =
      'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem -subj /CN=sv';
    await start('openssl', [...certificate.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1,DNS:localhost']).ended;
    const tls = { cert: 'cert.pem', key: 'key.pem' };
    const ca = read('cert.pem');
    const { api } = await serveConfig({
      services: [
        { model: 'tasks.json', also: [{ tls }] },
        { model: 'directory.json', tls, also: [{ tls: { ...tls, startTls: true } }] },
      ],
    });
    const [[plain, secure], [ldaps, ldap]] = (await api('GET', '/services')).body.map(({ urls }) => urls);

    const { body: created } = await tasksAt(plain).create('Either way');
    expect(JSON.parse((await get(`${secure}/tasks/${created.id}`, { ca })).text)).toEqual(created);

    const first = await bound(ldaps, { tlsOptions: { ca } });
    await first.add(dnOf('secure'), person('secure'));
    const second = new Client({ url: ldap });
    await second.startTLS({ ca });
    await second.bind(ADMIN.dn, ADMIN.password);
    await second.del(dnOf('secure'));
    await expect(first.del(dnOf('secure'))).rejects.toMatchObject({ code: 32 });
    await Promise.all([first.unbind(), second.unbind()]);
  },
);
