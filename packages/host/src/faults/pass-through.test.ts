import fs from 'node:fs';
import path from 'node:path';
import { readRecording } from '@sv/capture';
import type { Emulator } from '@sv/core';
import { expect, test } from 'vitest';
import { counters } from '../testing/counters.js';
import { lineCodec, printLine } from '../testing/line-codec.js';
import { scratchDirectory, serve, testService } from '../testing/setup.js';

/** The counters as learned from a recording in which nobody asked `who`. */
function withoutWho(): Emulator {
  const emulator = counters().emulator as Emulator;
  return {
    ...emulator,
    step: (request, context) => emulator.step(emulator.typeOf(request) === 'who' ? [] : request, context),
  };
}

test('only unknown requests reach the target, after the login, and are recorded without secrets', async () => {
  const real = await serve();
  const trace = path.join(scratchDirectory(), 'missed.jsonl');
  const passThrough = { target: `line://127.0.0.1:${real.listener.port}`, trace };
  const { client, service } = await serve({ emulator: withoutWho(), passThrough });
  client.send('op=login key=ada password=correct-Horse-42', 'op=get key=a', 'id=9 op=who');
  const replies = [await client.read(), await client.read(), await client.read()];
  expect(replies).toEqual(['status=ok', 'status=ok value=1', 'id=9 status=ok user=ada']);
  expect(real.service.journal.summaries().map(({ requestType }) => requestType)).toEqual(['login', 'who']);
  expect(service.journal.unmatched()).toMatchObject([{ answeredBy: 'target' }]);
  expect(service.stats).toMatchObject({ unmatched: 1, passedThrough: 1 });

  await service.close();
  expect(fs.readFileSync(trace, 'utf8')).not.toContain('Horse');
  const { interactions } = await readRecording([trace], { codecs: [lineCodec] });
  expect(interactions.map(({ response = [] }) => printLine(response))).toEqual(['status=ok', replies[2]]);
});

test.each([
  ['hang', /no answer in 300 ms/],
  ['drop', /closed the connection without an answer/],
] as const)('a target that does %s is reported as unavailable, and not recorded', async (connection, cause) => {
  const real = await serve({ faults: [{ connection }] });
  const trace = path.join(scratchDirectory(), 'missed.jsonl');
  const passThrough = { target: `line://127.0.0.1:${real.listener.port}`, trace, timeoutMs: 300 };
  const { client } = await serve({ emulator: withoutWho(), passThrough });
  const reply = decodeURIComponent((await client.ask('op=who')) ?? '');
  expect(reply).toMatch(/^status=unavailable/);
  expect(reply).toMatch(cause);
  expect(fs.existsSync(trace)).toBe(false);
});

test('a target of another protocol, or a trace that cannot be written, is refused at the start', () => {
  expect(() => testService({ passThrough: { target: 'http://127.0.0.1:1' } })).toThrow(/not line:\/\/HOST:PORT/);
  const trace = path.join(scratchDirectory(), 'absent', 'missed.jsonl');
  expect(() => testService({ passThrough: { target: 'line://127.0.0.1:1', trace } })).toThrow(/cannot be written/);
});
