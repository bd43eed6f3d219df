import { beforeAll, describe, expect, test } from 'vitest';
import { findProgram, lacks } from '../../../test/support/programs.js';
import { bankAt, tasksAt } from './support/clients.js';
import { fails, freePort, learn, PATIENTLY, type Served, serve, start, times } from './support/sv.js';

const CLIENTS = 8;

beforeAll(() => learn('bank', 'tasks'));

const serveOn = (state: string) => serve(['bank.json', 'tasks.json', '--state', state]);

async function expectAtomic(replicas: Served[]) {
  const bank = (n: number) => bankAt(replicas[n % replicas.length].urls.bank);
  const tasks = (n: number) => tasksAt(replicas[n % replicas.length].urls.tasks);

  await bank(0).open('SV-20202020');
  await times(100, (n) => bank(n).deposit('SV-20202020', '0.10'));
  expect((await bank(1).read('SV-20202020')).balance).toBe('10.00');

  const ids = await times(40, async (n) => (await tasks(n).create(`Task ${n}`, 'racer')).body.id);
  expect(new Set(ids).size).toBe(40);
  expect((await tasks(1).call('GET', '/tasks?assignee=racer')).body).toHaveLength(40);

  const statuses = await times(20, async (n) => (await tasks(n).call('DELETE', `/tasks/${ids[0]}`)).status);
  expect(statuses.sort()).toEqual([200, ...Array(19).fill(404)]);
}

/** Creates tasks from several clients, calls `disaster` in mid-load, and returns those that were acknowledged. */
async function loadUntil(gateway: Served, assignee: string, disaster: () => Promise<unknown>) {
  const acknowledged = [];
  let struck: Promise<unknown> | undefined;
  await times(CLIENTS, async (client) => {
    for (let n = 0; n < 2000; n++) {
      const reply = await tasksAt(gateway.urls.tasks)
        .create(`Task ${client}.${n}`, assignee)
        .catch(() => undefined);
      if (reply?.status !== 201) return;
      if (acknowledged.push(reply.body) === 200) struck = disaster();
    }
  });
  expect(struck).toBeDefined();
  await struck;
  return acknowledged;
}

async function expectKept(gateway: Served, assignee: string, acknowledged: object[]) {
  const { body } = await tasksAt(gateway.urls.tasks).call('GET', `/tasks?assignee=${assignee}`);
  expect(body).toEqual(expect.arrayContaining(acknowledged));
  expect(body.length).toBeLessThanOrEqual(acknowledged.length + CLIENTS);
}

async function expectSurvivesKill(state: string) {
  const gateway = await serveOn(state);
  const acknowledged = await loadUntil(gateway, 'killed', () => gateway.stop('SIGKILL'));
  await expectKept(await serveOn(state), 'killed', acknowledged);
}

test.each(['memory', 'atomic-state'])('simultaneous requests take turns with --state %s', async (state) => {
  await expectAtomic([await serveOn(state)]);
});

test('a state folder keeps every acknowledged write through kill -9, and takes one gateway at a time', async () => {
  await expectSurvivesKill('killed-state');
  expect(await fails('serve', 'bank.json', '--state', 'killed-state')).toContain('SV_STORE_LOCKED');
});

describe.skipIf(lacks('redis-server', 'redis-server'))('on Redis', () => {
  let port: number;
  let redis: ReturnType<typeof start>;
  const database = (number: number) => `redis://127.0.0.1:${port}/${number}`;

  async function startRedis() {
    const settings = ['--bind', '127.0.0.1', '--port', String(port), '--appendonly', 'yes', '--appendfsync', 'always'];
    redis = start(findProgram('redis-server') as string, [...settings, '--save', '']);
    await redis.printed(/Ready to accept connections/);
  }

  beforeAll(async () => {
    port = await freePort();
    await startRedis();
  });

  test('two gateway processes act as one service', async () => {
    await expectAtomic(await times(2, () => serveOn(database(1))));
  });

  test('every acknowledged write survives kill -9 of the gateway', () => expectSurvivesKill(database(2)));

  test('the gateway is unavailable while Redis is away, and recovers with nothing lost', async () => {
    const gateway = await serveOn(database(3));
    const readiness = async () => (await gateway.api('GET', '/ready')).status;
    const acknowledged = await loadUntil(gateway, 'outage', () => redis.stop('SIGKILL'));
    await expect.poll(readiness, PATIENTLY).toBe(503);
    expect((await tasksAt(gateway.urls.tasks).create('Too late')).status).toBe(503);
    expect((await gateway.api('POST', '/services/tasks/reset')).status).toBe(503);
    expect((await gateway.api('GET', '/health')).status).toBe(200);

    await startRedis();
    await expect.poll(readiness, PATIENTLY).toBe(200);
    await expectKept(gateway, 'outage', acknowledged);
    await expectKept(await serveOn(database(3)), 'outage', acknowledged);
    expect((await gateway.stop()).status).toBe(0);
  });
});
