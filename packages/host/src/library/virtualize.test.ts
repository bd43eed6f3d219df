import { execFile } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { printModel, seededRandom } from '@sv/core';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Listener } from '../listener/listener.js';
import { VirtualService } from '../service/virtual-service.js';
import { counters } from '../testing/counters.js';
import { LineClient } from '../testing/line-client.js';
import { lineCodec } from '../testing/line-codec.js';
import { connect, scratchDirectory } from '../testing/setup.js';
import { loadModel } from './load-model.js';
import { record } from './record.js';
import { virtualize } from './virtualize.js';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'sv-host-'));
const trace = path.join(folder, 'counters.jsonl');
const modelFile = path.join(folder, 'counters.model.json');

beforeAll(async () => {
  const real = new VirtualService(counters({}));
  const listener = await Listener.open();
  const recorder = await record(lineCodec, { target: listener.mount(real).url, output: trace });
  const client = await LineClient.connect(recorder.port);
  const random = seededRandom(1);
  const below = (limit: number) => Math.floor(random() * limit);
  for (let round = 0; round < 400; round++) {
    const key = `key=name${below(25)}`;
    const lines = [`op=set ${key} value=${below(900)}`, `op=get ${key}`, `op=get ${key}`, `op=del ${key}`];
    await client.ask(lines[below(lines.length)] as string);
  }
  await recorder[Symbol.asyncDispose]();
  await listener.close();
  await real.close();
  await using learned = await virtualize(lineCodec, trace);
  fs.writeFileSync(modelFile, printModel(learned.model));
});

afterAll(() => fs.rmSync(folder, { recursive: true }));

function saved(content: string | Buffer): string {
  const file = path.join(scratchDirectory(), 'saved');
  fs.writeFileSync(file, content);
  return file;
}

const modelText = () => fs.readFileSync(modelFile, 'utf8');

test.each([
  ['a recording', () => trace],
  ['a list of recordings', () => [trace]],
  ['the URL of a model file', () => pathToFileURL(modelFile)],
  ['a model file in UTF-16', () => saved(Buffer.from(`\ufeff${modelText()}`, 'utf16le'))],
  ['a model file in another order', () => saved(JSON.stringify(reversed(JSON.parse(modelText()))))],
  ['a model', () => loadModel(modelFile)],
])('serves %s, for keys that were never recorded', async (_, source) => {
  await using virtual = await virtualize(lineCodec, await source());
  expect(virtual.url).toBe(`line://127.0.0.1:${virtual.port}`);
  const client = await connect(virtual.port);
  expect(await client.ask('op=get key=fresh')).toBe('status=missing');
  await client.ask('op=set key=fresh value=1234');
  expect(await client.ask('op=get key=fresh')).toBe('status=ok value=1234');
});

function reversed(object: object): object {
  return Object.fromEntries(Object.entries(object).reverse());
}

test('the handle seeds, snapshots, forces an outcome, verifies and resets', async () => {
  await using virtual = await virtualize(lineCodec, modelFile);
  const client = await connect(virtual.port);
  await virtual.records.put({ key: 'seeded', fields: { value: '77' } });
  const snapshot = await virtual.snapshot();
  await client.ask('op=del key=seeded');
  expect(await client.ask('op=get key=seeded')).toBe('status=missing');
  const [{ requestType, outcome } = {}] = virtual.journal.summaries({ limit: 1 });
  await virtual.restore(snapshot);
  virtual.faults.add({ requestType, outcome, times: 1 });
  const delay = virtual.delay(1);
  expect(await client.ask('op=get key=seeded')).toBe('status=missing');
  expect(await client.ask('op=get key=seeded')).toBe('status=ok value=77');
  expect(virtual.faults.list()).toMatchObject([{ id: delay, hits: 2 }]);
  virtual.journal.verify({ requestType, key: 'seeded' }, { times: 3 });

  const leased = await connect((await virtual.lease('mine')).port);
  expect(await leased.ask('op=get key=seeded')).toBe('status=missing');
  await leased.ask('op=set key=own value=5');
  await virtual.reset();
  expect([virtual.journal.count(), virtual.faults.size]).toEqual([0, 0]);
  expect(await virtual.records.get('seeded')).toBeUndefined();
  expect(await leased.ask('op=get key=own')).toBe('status=missing');
});

test('a start that fails lets go of its directory', async () => {
  await using first = await virtualize(lineCodec, modelFile);
  const state = scratchDirectory();
  await expect(virtualize(lineCodec, modelFile, { state, port: first.port })).rejects.toThrow(/already in use/);
  await using second = await virtualize(lineCodec, modelFile, { state });
  expect(second.service.name).toBe('counters');
});

test('after close nothing keeps the process alive', async () => {
  const script = fileURLToPath(new URL('../testing/use-and-close.ts', import.meta.url));
  const flags = ['--conditions=sv-source', '--import=tsx'];
  const { stdout } = await promisify(execFile)(process.execPath, [...flags, script, modelFile, scratchDirectory()], {
    timeout: 50_000,
  });
  expect(stdout).toBe('closed\n');
});

describe('loadModel', () => {
  test.each([
    ['a missing file', () => path.join(folder, 'absent.json'), /Cannot read .*absent.json: no such file/],
    ['a folder', () => folder, /it is a folder/],
    ['a trace', () => trace, /is a trace, not a model/],
    ['a capture', () => saved(Buffer.from('d4c3b2a1', 'hex')), /is not a model; if it is a recording/],
    ['a file cut short', () => saved('{\n"format": "sv-model",\n'), /saved, line 3: the model is not valid JSON/],
    ['other JSON', () => saved('{"format":"sv-model","version":1}'), /saved/],
  ])('explains %s', async (_, file, message) => {
    await expect(loadModel(file())).rejects.toMatchObject({ name: 'SvError', message: expect.stringMatching(message) });
  });
});
