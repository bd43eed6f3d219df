import type { Emulator } from '@sv/core';
import { expect, test, vi } from 'vitest';
import { counters } from '../testing/counters.js';
import { ask, serve, testService, times } from '../testing/setup.js';

async function used() {
  const service = testService();
  await ask(service, 'op=add key=a by=2');
  await ask(service, 'op=add key=b by=3');
  await ask(service, 'op=add key=a by=4', 'mine');
  await ask(service, 'op=gte key=a');
  return service;
}

test('an entry has both messages, their wire form and the explanation', async () => {
  const { journal } = await used();
  expect(journal.entry(3)).toMatchObject({
    sandbox: 'mine',
    requestType: 'add',
    answeredBy: 'model',
    response: [{ value: 'ok' }, { value: '5' }],
    wire: { request: 'op=add key=a by=4\n', response: 'status=ok value=5\n' },
    explanation: { kind: 'answered', key: 'a' },
  });
  expect(journal.unmatched()).toMatchObject([{ id: 4, explanation: { nearest: [{ requestType: 'get' }] } }]);
});

test.each([
  [{ sandbox: 'default', requestType: 'add' }, [1, 2]],
  [{ key: 'A', unmatched: false }, [1, 3]],
  [{ outcome: 'missing' }, [2]],
  [{ outcome: 'Missing' }, [2]],
  [{ outcome: 'miss' }, []],
  [{ contains: 'by:4' }, [3]],
  [{ after: 1, before: 4 }, [2, 3]],
  [{ limit: 2 }, [3, 4]],
])('the query %j finds %j', async (query, ids) => {
  expect((await used()).journal.summaries(query).map(({ id }) => id)).toEqual(ids);
});

test('a misspelt query is refused instead of fitting everything', async () => {
  const { journal } = await used();
  expect(() => journal.verify({ type: 'add' } as never)).toThrow(/"type"/);
  expect(() => journal.verify({}, { time: 1 } as never)).toThrow(/"time"/);
  expect(() => journal.verify({ requestType: 'Add' }, { times: 0 })).toThrow(/no request type "Add"/);
  expect(() => journal.verify({ outcome: 'mising' }, { times: 0 })).toThrow(/no recorded outcome/);
});

test('a failed verification shows the closest requests', async () => {
  const { journal } = await used();
  journal.verify({ requestType: 'add', key: 'a', sandbox: 'mine' }, { times: 1 });
  journal.verify({ requestType: 'del' }, { atMost: 0 });
  expect(() => journal.verify({ requestType: 'del' })).toThrow(/at least 1 request/);
  expect(journal.check({ requestType: 'add', key: 'b' }, { times: 2 }).message.split('\n').slice(0, 4)).toEqual([
    'Expected exactly 2 requests with key "b", requestType "add", and found 1.',
    'The closest requests:',
    '  #2 requestType "add", key "b", outcome "missing", sandbox "default" (fits)',
    '  #3 requestType "add", key "a", outcome "ok", sandbox "mine"',
  ]);
});

test('it says what it dropped, and an upper bound does not pass on what is left', async () => {
  const service = testService({ journal: { entries: 3 } });
  await times(10, () => ask(service, 'op=del key=a', 'early'));
  await times(3, () => ask(service, 'op=list', 'late'));
  const { journal } = service;
  expect(journal.status).toMatchObject({ entries: 3, dropped: 10, lastId: 13 });
  expect(journal.check({ requestType: 'del' }, { times: 0 })).toMatchObject({ ok: false, complete: false });
  expect(journal.check({ sandbox: 'late' }, { times: 3 })).toMatchObject({ ok: true, complete: true });
  expect(journal.check({ after: 10 }, { times: 3 }).ok).toBe(true);
  journal.clear('early');
  expect(journal.check({}, { times: 3 }).ok).toBe(true);
  journal.clear();
  expect(journal.status).toEqual({ entries: 0, bytes: 0, dropped: 0, lastId: 13 });
});

test('it stays within its bytes, and one huge request does not empty it', async () => {
  const service = testService({ journal: { bytes: 50_000 } });
  await times(20, () => ask(service, `op=set key=a value=${'x'.repeat(10_000)}`));
  await ask(service, `op=set key=a value=${'x'.repeat(60_000)}`);
  expect(service.journal.status).toMatchObject({ entries: 4, dropped: 17 });
  expect(service.journal.status.bytes).toBeLessThanOrEqual(50_000);
});

test('an explanation is built only when it is read', async () => {
  const emulator = counters().emulator as Emulator;
  const explain = vi.fn(() => ({ kind: 'missed' as const, nearest: [] }));
  const { service, client } = await serve({
    emulator: { ...emulator, step: (...args) => ({ ...emulator.step(...args), explain }) },
  });
  await client.ask('op=list');
  service.journal.verify({ requestType: 'list' });
  expect(explain).not.toHaveBeenCalled();
  service.journal.entries();
  expect(explain).toHaveBeenCalledOnce();
});

test('a subscriber hears of the entries that fit, until it leaves', async () => {
  const service = testService();
  const heard: number[] = [];
  const leave = service.journal.subscribe(({ id }) => heard.push(id), { sandbox: 'mine' });
  await times(3, (at) => ask(service, 'op=list', at === 1 ? 'other' : 'mine'));
  leave();
  await ask(service, 'op=list', 'mine');
  expect(heard).toEqual([1, 3]);
});
