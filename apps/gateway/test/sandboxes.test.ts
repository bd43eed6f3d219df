import { GatewayClient } from '@sv/gateway/client';
import { beforeAll, describe, expect, test } from 'vitest';
import { bankAt, bound, dnOf, person, task, tasksAt } from './support/clients.js';
import { learn, PATIENTLY, type Served, serve, times, write } from './support/sv.js';

const ACCOUNT = 'SV-11111111';

let gateway: Served;
let client: GatewayClient;

beforeAll(async () => {
  await learn('directory', 'bank', 'tasks');
  gateway = await serve(['directory.json', 'bank.json', 'tasks.json']);
  client = new GatewayClient(gateway.admin);
});

test('50 sandboxes use one key at once over HTTP, and resetting one leaves the others', async () => {
  const banks = await times(50, (n) => bankAt(gateway.urls.bank, { 'X-SV-Sandbox': `run-${n}` }));
  await times(50, async (n) => {
    expect((await banks[n].open(ACCOUNT)).status).toBe(200);
    await banks[n].deposit(ACCOUNT, `${n + 1}.50`);
  });
  await gateway.api('POST', '/services/bank/reset', undefined, { 'X-SV-Sandbox': 'run-7' });
  expect(await times(50, async (n) => (await banks[n].read(ACCOUNT)).balance)).toEqual(
    await times(50, (n) => (n === 7 ? undefined : `${n + 1}.50`)),
  );
  expect((await bankAt(gateway.urls.bank).read(ACCOUNT)).text).toContain('was not found');
});

test('50 sandboxes use one DN at once on leased ports, and resetting one leaves the others', async () => {
  const leases = await times(50, () => client.lease('directory'));
  const connections = await times(50, (n) => bound(leases[n].url));
  await times(50, (n) => connections[n].add(dnOf('same'), person('same', `Run${n}`)));
  await leases[7].reset();
  const surnames = await times(50, (n) =>
    connections[n].search(dnOf('same'), { scope: 'base' }).then(
      ({ searchEntries }) => searchEntries[0].sn,
      ({ code }) => code,
    ),
  );
  expect(surnames).toEqual(await times(50, (n) => (n === 7 ? 32 : `Run${n}`)));
  await times(50, (n) => connections[n].unbind().then(() => leases[n].release()));
  expect((await client.service('directory')).sandboxes).toBe(1);
});

test.each([
  ['no body', {}, undefined],
  ['an empty body labelled as JSON', { 'content-type': 'application/json' }, ''],
  ['a form', { 'content-type': 'application/x-www-form-urlencoded' }, 'a=b'],
  ['a malformed content type', { 'content-type': 'what?' }, '{'],
])('reset works with %s', async (_name, headers, body) => {
  const bank = bankAt(gateway.urls.bank);
  expect((await bank.open(ACCOUNT)).status).toBe(200);
  expect((await fetch(`${gateway.admin}/services/bank/reset`, { method: 'POST', headers, body })).status).toBe(200);
  expect((await bank.read(ACCOUNT)).text).toContain('was not found');
});

describe('the client', () => {
  test('leases, verifies, and releases at the end of the block', async () => {
    let url: string;
    {
      await using sandbox = await client.lease('bank');
      url = sandbox.url;
      const bank = bankAt(url);
      await bank.open(ACCOUNT);
      await bank.withdraw(ACCOUNT, '5.00');
      await sandbox.verify({ requestType: 'Withdraw', key: ACCOUNT }, { times: 1 });
      await expect(sandbox.verify({ requestType: 'Deposit' })).rejects.toThrow(/found 0.*Withdraw/s);
    }
    await expect(bankAt(url).read(ACCOUNT)).rejects.toThrow('fetch failed');
  });

  test('does not count the requests of an earlier sandbox of the same name', async () => {
    for (let run = 0; run < 2; run++) {
      await using sandbox = await client.lease('bank', { name: 'nightly' });
      expect((await bankAt(sandbox.url).open(ACCOUNT)).status).toBe(200);
      await sandbox.verify({ requestType: 'Open' }, { times: 1 });
    }
  });

  test('seeds records, and goes back to a snapshot', async () => {
    const records = [{ key: 41, fields: { ...task('Seeded'), id: 41 } }];
    await using sandbox = await client.lease('tasks', { port: false, records });
    const tasks = tasksAt(sandbox.url, sandbox.headers);
    const snapshot = await sandbox.snapshot();
    await tasks.call('PATCH', '/tasks/41', { title: 'Changed' });
    expect((await sandbox.record(41))?.fields.title).toBe('Changed');

    await using copy = await client.lease('tasks', { from: { sandbox: sandbox.name, snapshot } });
    expect((await tasksAt(copy.url).call('GET', '/tasks/41')).body.title).toBe('Seeded');
    await sandbox.deleteRecord(41);
    expect(await sandbox.record(41)).toBeUndefined();
    await sandbox.restore(snapshot);
    expect((await tasks.call('GET', '/tasks/41')).body).toEqual(records[0].fields);
  });

  test('makes the next two withdrawals fail in its own sandbox only', async () => {
    const { operations } = await client.summary('bank');
    const outcome = operations
      .find(({ name }) => name === 'Withdraw')
      ?.outcomes.find(({ format }) => /Insufficient/.test(format));
    await using sandbox = await client.lease('bank');
    await using other = await client.lease('bank');
    await sandbox.addFault({ requestType: 'Withdraw', outcome: outcome?.name, times: 2 });
    const statuses = [];
    for (const bank of [bankAt(other.url), bankAt(sandbox.url)]) {
      await bank.open(ACCOUNT);
      await bank.deposit(ACCOUNT, '10.00');
      for (let n = 0; n < 3; n++) statuses.push((await bank.withdraw(ACCOUNT, '1.00')).status);
    }
    expect(statuses).toEqual([200, 200, 200, 500, 500, 200]);
  });

  test("reports the gateway's reason, and a failed lease leaves nothing", async () => {
    await expect(client.lease('nonesuch')).rejects.toMatchObject({ status: 404, code: 'SV_SERVICE_UNKNOWN' });
    await expect(client.lease('bank', { name: 'half', from: { snapshot: 'none' } })).rejects.toThrow('no snapshot');
    await using sandbox = await client.lease('bank', { name: 'half' });
    await expect(client.lease('bank', { name: sandbox.name })).rejects.toMatchObject({ status: 409 });
  });
});

test('the cap on sandboxes refuses, and an idle sandbox expires with its port', async () => {
  const config =
    'sandboxes: {sandboxes: 1}\nservices:\n  - model: bank.json\n  - {model: tasks.json, sandboxes: {idleMs: 500}}';
  const capped = new GatewayClient((await serve(['--config', write('capped.yaml', config)])).admin);
  await capped.lease('bank');
  await expect(capped.lease('bank')).rejects.toMatchObject({ status: 429, code: 'SV_SANDBOX_LIMIT' });
  const idle = await capped.lease('tasks');
  await expect.poll(async () => (await capped.service('tasks')).sandboxes, PATIENTLY).toBe(1);
  await expect(fetch(idle.url)).rejects.toThrow('fetch failed');
});
