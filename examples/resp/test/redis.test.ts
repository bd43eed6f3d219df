import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { record, virtualize } from '@sv/host';
import { describe, expect, onTestFinished, test } from 'vitest';
import { lacks } from '../../../test/support/programs.js';
import { redisCli, startRedis } from '../recording/redis.mjs';
import { workload } from '../recording/workload.mjs';
import { codec } from '../src/codec.js';

async function realRedis() {
  const redis = await startRedis();
  onTestFinished(redis.close);
  return redis;
}

/** Runs the same commands against a real server and the learned one. */
async function expectRealAnswers(recording, commands) {
  await using virtual = await virtualize(codec, recording);
  const real = await redisCli((await realRedis()).port, commands);
  const answers = await redisCli(virtual.port, commands);
  expect(real).toHaveLength(commands.length);
  const misses = commands.flatMap((command, at) =>
    answers[at] === real[at] ? [] : [`${command}: ${answers[at]}, not ${real[at]}`],
  );
  expect(1 - misses.length / commands.length, misses.slice(0, 10).join('\n')).toBeGreaterThanOrEqual(0.99);
}

describe.skipIf(lacks('redis-server', 'redis-server'))('on keys that were never recorded, redis-cli', () => {
  test("gets the real server's answers from the example recording", async () => {
    await expectRealAnswers(
      new URL('../recording/redis.jsonl.gz', import.meta.url),
      workload({ seed: 2, count: 2000 }),
    );
  });

  test.each([
    ['several members in one command', { members: 3 }],
    ['commands on keys of the wrong type', { mixed: 0.3 }],
  ])("gets the real server's answers with %s", async (_style, options) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sv-resp-'));
    onTestFinished(() => fs.rmSync(folder, { recursive: true }));
    const output = path.join(folder, 'redis.jsonl');
    const proxy = await record(codec, { target: (await realRedis()).url, output });
    await redisCli(proxy.port, workload({ ...options, seed: 1, count: 3000 })).finally(proxy.close);
    await expectRealAnswers(output, workload({ ...options, seed: 2, count: 2000 }));
  });
});
