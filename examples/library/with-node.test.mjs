import assert from 'node:assert/strict';
import { after, beforeEach, test } from 'node:test';
import { virtualize } from '@sv/rest';
import { assign, titlesOf } from './tasks-client.mjs';

const tasks = await virtualize(new URL('../../test-traces/tasks.pcap.gz', import.meta.url));
beforeEach(() => tasks.reset());
after(() => tasks.close());

test('a snapshot undoes what came after it', async () => {
  await assign(tasks.url, 'grace', 'Find the moth');
  const snapshot = await tasks.snapshot();
  await assign(tasks.url, 'grace', 'Write a compiler');
  assert.deepEqual(await titlesOf(tasks.url, 'grace'), ['Find the moth', 'Write a compiler']);

  await tasks.restore(snapshot);
  assert.deepEqual(await titlesOf(tasks.url, 'grace'), ['Find the moth']);
});

test('a slow service makes the client give up', async () => {
  tasks.delay(60_000);

  await assert.rejects(titlesOf(tasks.url, 'grace', AbortSignal.timeout(100)), { name: 'TimeoutError' });
});
