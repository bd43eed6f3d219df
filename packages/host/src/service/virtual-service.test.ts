import { DEFAULT_LIMITS, NEW_SESSION } from '@sv/core';
import { expect, test, vi } from 'vitest';
import { counters } from '../testing/counters.js';
import { parseLine } from '../testing/line-codec.js';
import { ask, testService, times } from '../testing/setup.js';
import { StepRandom } from './step-random.js';

test('with the memory store a request is answered before handle returns', () => {
  const answer = vi.fn();
  const caller = { session: NEW_SESSION, login: undefined, answer };
  const request = parseLine('op=add key=a by=1');
  testService().handle({
    caller,
    request,
    sandbox: 'new',
    publicUrl: undefined,
    limits: DEFAULT_LIMITS,
    oneway: false,
  });
  expect(String(answer.mock.lastCall?.[0].bytes)).toBe('status=ok value=2\n');
});

test('a try can go on with the session of the last one', async () => {
  const service = testService();
  const { session } = await service.try(parseLine('op=login key=ada'));
  expect((await service.try(parseLine('op=who'), { session })).wire.response).toBe('status=ok user=ada\n');
});

test("a seed decides a sandbox's ids, whatever other sandboxes do, and again after a reset", async () => {
  const issue = (service = testService()) => times(3, () => ask(service, 'op=new', 'mine'));
  const busy = testService();
  await ask(busy, 'op=new', 'other');
  const ids = await issue();
  expect(await issue(busy)).toEqual(ids);
  await busy.sandbox('mine').reset();
  expect(await issue(busy)).toEqual(ids);
  expect(await issue(testService({ seed: 2 }))).not.toEqual(ids);
});

test('the streams of 200,000 steps all differ', () => {
  const random = new StepRandom(1, 0);
  const starts = new Set<string>();
  for (let step = 0; step < 200_000; step++) {
    const next = random.forStep('default', Math.floor(step / 4));
    starts.add(`${next()} ${next()}`);
  }
  expect(starts.size).toBe(200_000);
});

test('a model of another protocol is refused, and the old one goes on', async () => {
  const service = testService();
  const next = counters({});
  expect(() => service.swap({ ...next.model, protocol: 'other' }, next)).toThrow(/other service, not a line one/);
  expect(await ask(service, 'op=list')).toBe('status=ok keys=a');
});

test('unmatched requests are counted', async () => {
  const service = testService();
  await times(3, (at) => ask(service, at ? 'op=list' : 'op=lsit'));
  expect(service.stats).toMatchObject({ requests: 3, unmatched: 1, failed: 0 });
});

test('a closed service and a wrong option say so', async () => {
  const service = testService();
  await service.close();
  await expect(service.sandbox().reset()).rejects.toMatchObject({ code: 'SV_SERVICE_CLOSED' });
  expect(() => testService({ journal: { entries: -1 } })).toThrow(/journal is not valid \(entries/);
});

test('a password is blanked in every part of a journal entry, and cannot be searched for', async () => {
  const service = testService();
  const password = 'correct-Horse-42';
  await ask(service, `op=set key=${password} password=${password}`);
  await ask(service, `op=list password=${password}`);
  const entries = JSON.stringify(service.journal.entries());
  expect(entries).not.toContain(password);
  expect(entries).toContain('keys=a,********');
  expect(service.journal.count({ contains: 'correct-' })).toBe(0);
  expect(service.journal.check({ requestType: 'del' }).message).not.toContain(password);
});
