import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { lacks } from '../../../../test/support/programs.js';
import type { VirtualService } from '../service/virtual-service.js';
import { counters } from '../testing/counters.js';
import { RedisServer } from '../testing/redis-server.js';
import { ask, scratchDirectory, testService, testStore, times } from '../testing/setup.js';

const places = {
  memory: async () => 'memory',
  directory: async () => scratchDirectory(),
  redis: async () => (await RedisServer.start()).url,
};

for (const [kind, place] of Object.entries(places)) {
  describe.skipIf(kind === 'redis' && lacks('redis-server', 'redis-server'))(`the ${kind} store`, () => {
    const start = async (options = {}) => testService({ store: await testStore(await place()), ...options });

    test('fifty sandboxes use the same key, and a reset touches only one', async () => {
      const service = await start();
      await times(50, (at) => ask(service, `op=add key=a by=${at}`, `run-${at}`));
      await service.sandbox('run-7').reset();
      expect(await times(50, (at) => ask(service, 'op=get key=a', `run-${at}`))).toEqual(
        Array.from({ length: 50 }, (_, at) => `status=ok value=${at === 7 ? 1 : at + 1}`),
      );
      expect(await ask(service, 'op=get key=a')).toBe('status=ok value=1');
    });

    test('of twenty simultaneous deletes exactly one succeeds', async () => {
      const service = await start();
      await ask(service, 'op=set key=b value=2');
      const replies = await times(20, () => ask(service, 'op=del key=b'));
      expect(replies.filter((reply) => reply === 'status=ok')).toHaveLength(1);
      expect(replies.filter((reply) => reply === 'status=missing')).toHaveLength(19);
    });

    test('concurrent additions add up exactly', async () => {
      const service = await start();
      expect(new Set(await times(500, () => ask(service, 'op=add key=a by=3'))).size).toBe(500);
      expect(await ask(service, 'op=get key=a')).toBe('status=ok value=1501');
    });

    test('simultaneous requests get the answers that they would get one at a time', async () => {
      const store = await testStore(await place());
      const key = fc.constantFrom('a', 'b', 'c');
      const line = fc.oneof(
        fc.constantFrom('op=list', 'op=next', 'op=new'),
        fc
          .tuple(fc.constantFrom('get', 'del', 'add', 'set', 'claim'), key, fc.nat(2))
          .map(([op, name, number]) => `op=${op} key=${name} value=${number} by=${number}`),
      );
      const steps = fc.array(fc.tuple(line, fc.constantFrom('default', 'other')), { minLength: 20, maxLength: 60 });
      let runs = 0;
      const property = fc.asyncProperty(steps, async (requests) => {
        const play = (service: VirtualService) => Promise.all(requests.map(([text, box]) => ask(service, text, box)));
        expect(await play(testService({ store, name: `run-${runs++}` }))).toEqual(await play(testService()));
      });
      await fc.assert(property, { seed: 5, numRuns: 15 });
    });

    test('a snapshot is restored any number of times, also into another sandbox', async () => {
      const service = await start();
      await ask(service, 'op=set key=b value=2');
      const name = await service.sandbox().snapshot();
      for (const change of ['op=del key=b', 'op=set key=c']) {
        await ask(service, change);
        await service.sandbox().restore(name);
        expect(await ask(service, 'op=list')).toBe('status=ok keys=a,b');
      }
      await service.sandbox('copy').restore(name, { from: 'default' });
      expect(await ask(service, 'op=list', 'copy')).toBe('status=ok keys=a,b');
      await expect(service.sandbox().restore('nope')).rejects.toThrow(/no snapshot "nope"; it has "snapshot-1"/);
    });

    test('caps refuse by name and evict nothing', async () => {
      const service = await start({ sandboxes: { sandboxes: 2, records: 3, snapshots: 1 } });
      const made = await times(4, (at) => ask(service, 'op=get key=a', `box-${at}`));
      expect(made.map((reply) => reply.split(' ')[0])).toEqual(
        ['ok', 'ok', 'limit', 'limit'].map((s) => `status=${s}`),
      );
      expect(decodeURIComponent(made[3] as string)).toContain('limit of 2 sandboxes');

      const written = await times(4, (at) => ask(service, `op=set key=k${at}`));
      expect(decodeURIComponent(written[2] as string)).toContain('limit of 3 records');
      expect(await ask(service, 'op=add key=a by=1')).toBe('status=ok value=2');
      expect(await ask(service, 'op=list')).toBe('status=ok keys=a,k0,k1');

      await service.sandbox().snapshot('one');
      await service.sandbox().snapshot('one');
      await expect(service.sandbox().snapshot('two')).rejects.toMatchObject({ code: 'SV_SNAPSHOT_LIMIT' });
      expect(await service.sandbox().deleteSnapshot('one')).toBe(true);
      expect(await service.sandbox().snapshot('two')).toBe('two');
      expect(await service.sandbox('box-0').delete()).toBe(true);
      expect(await service.sandbox('box-3').create()).toBe(true);
    });

    test('an idle sandbox expires, while one that is only read and the default one stay', async () => {
      const store = await testStore(await place());
      vi.useFakeTimers({ toFake: ['Date', 'setInterval', 'clearInterval'] });
      try {
        const service = testService({ store, sandboxes: { idleMs: 10_000 } });
        await times(3, (at) => ask(service, 'op=set key=b', ['default', 'idle', 'read'][at]));
        for (let round = 0; round < 4; round++) {
          vi.advanceTimersByTime(4000);
          await ask(service, 'op=get key=b', 'read');
        }
        expect((await service.sandboxes()).map(({ name, records }) => [name, records])).toEqual([
          ['default', 2],
          ['read', 2],
        ]);
      } finally {
        vi.useRealTimers();
      }
    });

    test('a new model leaves written sandboxes as they are until they are reset', async () => {
      const service = await start();
      await ask(service, 'op=set key=b', 'written');
      await ask(service, 'op=list', 'read');
      const next = counters({ z: '9' });
      service.swap(next.model, next);
      expect(await ask(service, 'op=list', 'written')).toBe('status=ok keys=a,b');
      expect(await ask(service, 'op=list', 'read')).toBe('status=ok keys=z');
      await service.sandbox('written').reset();
      await ask(service, 'op=set key=c', 'written');
      expect(await ask(service, 'op=list', 'written')).toBe('status=ok keys=z,c');
    });

    test('services do not share records', async () => {
      const store = await testStore(await place());
      const [lower, upper] = [testService({ store, name: 'a/b' }), testService({ store, name: 'A/b' })];
      await ask(lower, 'op=del key=a');
      expect(await ask(upper, 'op=get key=a')).toBe('status=ok value=1');
    });

    if (kind === 'memory') return;
    test.each([1, 2 ** 20])('everything is there after a restart (compacting after %i bytes)', async (bytes) => {
      const location = await place();
      const store = await testStore(location, { compactAfterBytes: bytes });
      const before = testService({ ...counters({ a: '1', b: '2', c: '3' }), store });
      for (const line of ['op=del key=a', 'op=set key=a value=5', 'op=next']) await ask(before, line, 'kept');
      await before.sandbox('kept').snapshot('early');
      await before.sandbox('untouched').snapshot('seed');
      await ask(before, 'op=set key=x', 'dropped');
      await before.sandbox('dropped').delete();
      const issued = await ask(before, 'op=new');
      for (let round = 0; round < 30; round++) await ask(before, 'op=add key=c by=1', 'kept');
      const sandboxes = (await before.sandboxes()).filter(({ written }) => written);
      await store.close();

      const after = testService({ ...counters({ other: '1' }), store: await testStore(location) });
      expect((await after.sandboxes()).map(({ name }) => name)).toEqual(['default', 'kept', 'untouched']);
      expect((await after.sandboxes()).filter(({ written }) => written)).toEqual(sandboxes);
      expect(await ask(after, 'op=list', 'kept')).toBe('status=ok keys=b,c,a');
      expect(await ask(after, 'op=get key=c', 'kept')).toBe('status=ok value=33');
      expect(await ask(after, 'op=next', 'kept')).toBe('status=ok value=2');
      expect(await ask(after, 'op=new')).not.toBe(issued);
      await after.sandbox('kept').restore('early');
      expect(await ask(after, 'op=get key=c', 'kept')).toBe('status=ok value=3');
    });
  });
}
