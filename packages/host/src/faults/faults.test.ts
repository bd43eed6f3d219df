import { expect, test } from 'vitest';
import { counters } from '../testing/counters.js';
import { ask, serve, testService, times } from '../testing/setup.js';
import type { Fault } from './fault.js';

test('a forced outcome applies so many times, to its request type and sandbox only', async () => {
  const service = testService();
  service.faults.add({ requestType: 'add', sandbox: 'mine', outcome: 'missing', times: 2 });
  expect(await ask(service, 'op=add key=a by=1')).toBe('status=ok value=2');
  expect(await ask(service, 'op=get key=a', 'mine')).toBe('status=ok value=1');
  expect(await ask(service, 'op=add key=a by=1', 'mine')).toBe('status=missing');
  expect(service.faults.list()).toMatchObject([{ times: 1, hits: 1 }]);
  expect(await times(2, () => ask(service, 'op=add key=a by=1', 'mine'))).toEqual([
    'status=missing',
    'status=ok value=2',
  ]);
  expect(service.faults.list()).toEqual([]);
});

test('an outcome may be named by words that only it has', () => {
  const outcomes = ['500 Client.Unknown', '500 Client.TooLittle', '500'].map((name) => ({ name }));
  const { faults } = testService({ summary: { operations: [{ name: 'get', outcomes }] } as never });
  const named = (outcome: string) => faults.add({ requestType: 'get', outcome }).outcome;
  expect([named('tooLittle'), named('500')]).toEqual(['500 Client.TooLittle', '500']);
  expect(() => named('Client')).toThrow(/could be any of "500 Client.Unknown", "500 Client.TooLittle"/);
});

test('counted rules take turns, then the narrowest and newest rule holds', async () => {
  const service = testService();
  const rule = (status: string, rest: Fault = {}) => service.faults.add({ reply: { status }, ...rest });
  rule('old', { requestType: 'get' });
  const { id } = rule('new', { requestType: 'get' });
  rule('wide');
  rule('first', { times: 1 });
  rule('second', { times: 1 });
  expect(await times(3, () => ask(service, 'op=get'))).toEqual(['status=first', 'status=second', 'status=new']);
  expect(service.faults.remove(id)).toBe(true);
  expect(await ask(service, 'op=get')).toBe('status=old');
  expect(await ask(service, 'op=unheard-of')).toBe('status=wide');
});

test("a fixed reply carries the client's id, and changes the state only if asked to", async () => {
  const service = testService({ faults: [{ reply: { id: 0, status: 'busy' }, times: 1 }] });
  expect(await ask(service, 'id=7 op=add key=a by=1')).toBe('id=7 status=busy');
  service.faults.add({ error: 'unavailable', applied: true, times: 1 });
  expect(await ask(service, 'op=add key=a by=10')).toMatch(/^status=unavailable/);
  expect(await ask(service, 'op=get key=a')).toBe('status=ok value=11');
});

test('a probability gives the same pattern for the same seed', async () => {
  const pattern = async (seed: number) => {
    const service = testService({ seed, faults: [{ error: 'internal', probability: 0.25 }] });
    return (await times(400, () => ask(service, 'op=list'))).map((reply) => reply.includes('internal'));
  };
  const first = await pattern(1);
  expect(Math.abs(first.filter(Boolean).length - 100)).toBeLessThan(30);
  expect(await pattern(1)).toEqual(first);
  expect(await pattern(2)).not.toEqual(first);
});

test('recorded delays follow the recorded quantiles, scaled, and add to another effect', async () => {
  const service = testService({ faults: [{ delay: 'recorded', scale: 0.1 }, { error: 'limit' }] });
  await times(200, () => ask(service, 'op=list'));
  const entries = service.journal.summaries();
  const delays = entries.map(({ delayMs }) => delayMs as number).sort((a, b) => a - b);
  expect([delays[0], delays[100], delays[199]]).toEqual([1, 2, 4].map((value) => expect.closeTo(value, 0)));
  expect(entries[0]).toMatchObject({ answeredBy: 'fault', faults: ['fault-2', 'fault-1'] });
});

test.each([
  ['drop', undefined],
  ['reset', 'ECONNRESET'],
] as const)('%s ends the connection without a reply', async (connection, code) => {
  const { client, service } = await serve({ faults: [{ requestType: 'del', connection }] });
  expect(await client.ask('op=del key=a')).toBeUndefined();
  expect(await client.closed).toBe(code);
  expect(await ask(service, 'op=list')).toBe('status=ok keys=a');
});

test('hang keeps the connection open and silent until the client gives up', async () => {
  const { client, service, listener } = await serve({ faults: [{ connection: 'hang', times: 1 }] });
  client.send('op=get key=a', 'op=list');
  await expect.poll(() => service.stats.requests).toBe(2);
  expect(listener.connections).toBe(1);
  client.socket.end();
  expect(await client.readToEnd()).toEqual([]);
});

test.each([
  [{ requestType: 'gte', delay: 1 }, /no request type "gte"; it has "get"/],
  [{ requestType: 'get', outcome: 'fails' }, /no recorded outcome "fails"; it has "ok", "missing"/],
  [{ outcome: 'ok' }, /outcome needs a requestType/],
  [{ error: 'limit', connection: 'drop' }, /only one of/],
  [{ delay: -1 }, /delay: /],
  [{ dealy: 1 }, /"dealy"/],
  [{ reply: { status: { nested: 1 } } }, /not a line response/],
])('%j is refused, and the rules in force stay', (fault, message) => {
  const service = testService({ faults: [{ id: 'kept', delay: 1 }] });
  expect(() => service.faults.replace([fault as Fault])).toThrow(message);
  expect(service.faults.list()).toEqual([{ id: 'kept', delay: 1, hits: 0 }]);
});

test('a rule goes with its sandbox, or with its request type', async () => {
  const service = testService({
    faults: [
      { sandbox: 'mine', delay: 1 },
      { requestType: 'get', delay: 1 },
    ],
  });
  await service.sandbox('mine').create();
  await service.sandbox('mine').delete();
  expect(service.faults.size).toBe(1);
  const next = counters();
  service.swap({ ...next.model, requestTypes: [] }, next);
  expect(service.faults.size).toBe(0);
});
