import fs from 'node:fs';
import path from 'node:path';
import { Readable } from 'node:stream';
import { GatewayClient } from '@sv/gateway/client';
import { beforeAll, expect, test } from 'vitest';
import { bankAt, tasksAt } from './support/clients.js';
import { eventsOf } from './support/events.js';
import { fixture, folder, learn, read, type Served, serve, trace, write } from './support/sv.js';

const scratch = path.join(folder, 'scratch');

let gateway: Served;
let client: GatewayClient;

beforeAll(async () => {
  await learn('tasks');
  fs.mkdirSync(scratch);
  const config = write('sv.yaml', 'admin: {uploadBytes: 1000000}\nservices: [{model: tasks.json}]');
  gateway = await serve(['--config', config], { TMPDIR: scratch });
  client = new GatewayClient(gateway.admin);
});

test('a recording is learned with progress while other services go on, and leaves no file', async () => {
  const started = await fetch(`${gateway.admin}/uploads?name=bank`, {
    method: 'POST',
    body: fs.readFileSync(trace('bank')),
  });
  expect(started.status).toBe(202);
  const seen = [];
  for await (const upload of eventsOf(await fetch(`${gateway.admin}${started.headers.get('location')}/stream`))) {
    if (seen.push(upload) === 1) expect((await tasksAt(gateway.urls.tasks).create('Meanwhile')).status).toBe(201);
  }
  expect(seen.map(({ state }) => state)).toContain('learning');
  const last = seen.at(-1);
  expect(last).toMatchObject({
    state: 'done',
    fraction: 1,
    service: { name: 'bank', protocol: 'soap', origin: 'upload' },
  });
  expect((await gateway.api('GET', `/uploads/${last.id}`)).body).toEqual(last);
  expect((await bankAt(last.service.url).open('SV-00000001')).balance).toBe('0.00');
  expect(fs.readdirSync(scratch)).toEqual([]);
});

test('an upload that never finishes learning can be cancelled', async () => {
  const key = encodeURIComponent('(.*.*.*.*.*.*.*.*.*)never');
  const body = fs.readFileSync(trace('tasks'));
  const started = await fetch(`${gateway.admin}/uploads?name=slow&key=${key}`, { method: 'POST', body });
  const route = started.headers.get('location') as string;
  let last: unknown;
  for await (const upload of eventsOf(await fetch(`${gateway.admin}${route}/stream`))) {
    if (upload.state === 'learning') await gateway.api('DELETE', route);
    last = upload;
  }
  expect(last).toMatchObject({ state: 'failed', error: { code: 'SV_UPLOAD_STOPPED' } });
  expect(fs.readdirSync(scratch)).toEqual([]);
});

test('a model starts a service, which can be replaced and deleted', async () => {
  const { url } = await client.upload(read('tasks.json'), { name: 'copy' });
  const { body: created } = await tasksAt(url).create('Kept');
  await expect(client.upload(read('tasks.json'), { name: 'copy' })).rejects.toMatchObject({ status: 409 });
  expect((await gateway.api('PUT', '/services/copy/model', { format: 'sv-model' })).status).toBe(400);
  const { body: model } = await gateway.api('GET', '/services/copy/model');
  expect((await gateway.api('PUT', '/services/copy/model', { ...model, interactions: 7 })).body).toMatchObject({
    url,
    interactions: 7,
  });
  expect((await tasksAt(url).call('GET', `/tasks/${created.id}`)).body).toEqual(created);
  await client.deleteService('copy');
  await expect(fetch(url)).rejects.toThrow('fetch failed');
});

test.each([
  ['a file of no known format', 'Hello', 'junk', 400, /^The upload is in no format/],
  ['an empty body', '', 'junk', 400, /^The upload is empty/],
  ['a path as a name', '{}', '../junk', 400, /cannot name a service/],
  ["a configured service's name", '{}', 'tasks', 409, /comes from a model file/],
  ['a body past the limit', 'x'.repeat(1_000_001), 'junk', 413, /larger than 1000000 bytes/],
])('%s is refused', async (_what, body, name, status, message) => {
  await expect(client.upload(body, { name })).rejects.toMatchObject({
    status,
    message: expect.stringMatching(message),
  });
  expect(fs.readdirSync(scratch)).toEqual([]);
});

test('a body of unknown length is refused at the limit too', async () => {
  const body = Readable.from(Array(12).fill(Buffer.alloc(100_000)));
  expect((await fetch(`${gateway.admin}/uploads?name=junk`, { method: 'POST', body, duplex: 'half' })).status).toBe(
    413,
  );
  expect(fs.readdirSync(scratch)).toEqual([]);
});

test('with a state folder, an uploaded service comes back after kill -9 on its port', async () => {
  const args = ['--admin-port', '0', '--state', 'state'];
  const first = await serve(args);
  const { url } = await new GatewayClient(first.admin).upload(read('tasks.json'), { name: 'lasting' });
  const { body: created } = await tasksAt(url).create('Kept');
  await first.stop('SIGKILL');

  write('state/uploads.d/damaged.upload.json', '{');
  fs.copyFileSync(fixture('sample.upload.json'), path.join(folder, 'state/uploads.d/sample.upload.json'));
  const second = await serve(args);
  expect(second.urls).toEqual({ lasting: url, sample: expect.any(String) });
  expect((await tasksAt(url).call('GET', `/tasks/${created.id}`)).body).toEqual(created);
  expect((await second.stop()).stderr).toContain('damaged.upload.json');
});
