import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ask, scratchDirectory, testService, testStore } from '../testing/setup.js';
import { openStore } from './open-store.js';

const SAMPLE = fs.readFileSync(new URL('./fixtures/version-1.state.jsonl', import.meta.url), 'utf8');
const fileIn = (directory: string) => path.join(directory, 'counters.state.jsonl');

async function serviceFrom(text: string | Buffer, directory = scratchDirectory()) {
  fs.writeFileSync(fileIn(directory), text);
  const store = await testStore(directory);
  return { store, directory, service: testService({ store }) };
}

test.each([
  ['as written', SAMPLE],
  ['with a byte-order mark and Windows line ends', `\ufeff${SAMPLE.replaceAll('\n', '\r\n')}`],
])('reads the first format %s', async (_, text) => {
  const { service } = await serviceFrom(text);
  expect((await service.sandboxes()).map(({ name }) => name)).toEqual(['default', 'team']);
  expect(await ask(service, 'op=list')).toBe('status=ok keys=a,b');
  expect(await ask(service, 'op=list', 'team')).toBe('status=ok keys=b');
  expect(await ask(service, 'op=next', 'team')).toBe('status=ok value=42');
});

test('a file torn anywhere keeps its whole steps and takes new ones', async () => {
  const { service, store, directory } = await serviceFrom('');
  const ends: number[] = [];
  for (let round = 0; round < 3; round++) {
    await ask(service, 'op=add key=a by=1');
    ends.push(fs.statSync(fileIn(directory)).size);
  }
  await store.close();
  const whole = fs.readFileSync(fileIn(directory));
  const cuts = [0, 10, 34, 36, ...ends.flatMap((end) => [end - 40, end - 1, end])];
  for (const cut of cuts) {
    const torn = await serviceFrom(whole.subarray(0, cut), directory);
    const expected = `status=ok value=${11 + ends.filter((end) => end <= cut).length}`;
    expect(await ask(torn.service, 'op=add key=a by=10')).toBe(expected);
    await torn.store.close();
    const again = await serviceFrom(fs.readFileSync(fileIn(directory)), directory);
    expect(await ask(again.service, 'op=get key=a')).toBe(expected);
    await again.store.close();
  }
});

test.each([
  [SAMPLE.replace('"op":"start"', '"op":"st'), /Line 3 of .*counters.state.jsonl is damaged: it is not JSON/],
  [SAMPLE.replace('"seed":"first"', '"seed":"lost"'), /Line 3 .* seed lost is missing/],
  [SAMPLE.replace('"version":1', '"version":2'), /has format 2; this release reads 1/],
  ['my notes', /is not a state file/],
])('a file that cannot be trusted is refused and left alone (%#)', async (text, message) => {
  const directory = scratchDirectory();
  await expect(serviceFrom(text, directory)).rejects.toThrow(message);
  expect(fs.readFileSync(fileIn(directory), 'utf8')).toBe(text);
});

test('the file stays bounded while one record is rewritten', async () => {
  const directory = scratchDirectory();
  const service = testService({ store: await testStore(directory, { compactAfterBytes: 20_000 }) });
  for (let round = 0; round < 2000; round++) await ask(service, 'op=add key=a by=1');
  expect(fs.statSync(fileIn(directory)).size).toBeLessThan(21_000);
});

test('a write that fails is refused and not applied, and the store recovers', async () => {
  const { service, store, directory } = await serviceFrom(SAMPLE);
  const write = vi.spyOn(fs, 'writeSync').mockImplementation(() => {
    throw Object.assign(new Error('no space left'), { code: 'ENOSPC' });
  });
  const refusal = await ask(service, 'op=add key=a by=1').finally(() => write.mockRestore());
  expect(refusal).toMatch(/^status=unavailable .*ENOSPC/);
  expect(store.ready).toBe(false);
  expect(await ask(service, 'op=add key=a by=5')).toBe('status=ok value=6');
  expect(store.ready).toBe(true);
  await store.close();
  expect(await ask(testService({ store: await testStore(directory) }), 'op=get key=a')).toBe('status=ok value=6');
});

test.each(['short', 'long'.repeat(40)])('a directory is held by one store at a time (%#)', async (name) => {
  const directory = path.join(scratchDirectory(), name);
  const first = await testStore(directory);
  await expect(openStore(directory)).rejects.toMatchObject({ code: 'SV_STORE_LOCKED' });
  await first.close();
  expect(fs.readdirSync(directory)).toEqual([]);
  expect((await testStore(directory)).ready).toBe(true);
});

test('a location that is no directory is refused', async () => {
  const file = fileIn(scratchDirectory());
  fs.writeFileSync(file, '');
  await expect(openStore(file)).rejects.toMatchObject({ code: 'SV_STORE_LOCATION' });
  await expect(openStore('postgres://127.0.0.1/x')).rejects.toThrow(/cannot be kept at a postgres:/);
});

test('after kill -9 the lock is free and every answered write is there', async () => {
  const directory = scratchDirectory();
  const script = fileURLToPath(new URL('../testing/add-until-killed.ts', import.meta.url));
  const child = spawn(process.execPath, ['--conditions=sv-source', '--import=tsx', script, directory], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  child.stdout.on('data', (chunk) => {
    output += chunk;
  });
  await vi.waitUntil(() => output.length > 10_000 || child.exitCode !== null, { timeout: 50_000 });
  await expect(openStore(directory)).rejects.toMatchObject({ code: 'SV_STORE_LOCKED' });
  child.kill('SIGKILL');
  await once(child, 'close');

  const answered = Number(/(\d+)\n$/.exec(output)?.[1]);
  const reply = await ask(testService({ store: await testStore(directory) }), 'op=get key=a');
  expect([answered, answered + 1].map((value) => `status=ok value=${value}`)).toContain(reply);
});
