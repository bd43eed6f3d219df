import fs from 'node:fs';
import { textAt } from '@sv/core';
import { expect, test } from 'vitest';
import { codecs, get, ok, okJson, post, rest, scratch, summary } from '../../test/support.js';
import { readRecording, TraceWriter } from '../index.js';

const wire = (request, response) => ({
  codec: rest,
  service: 'api.test:80',
  request: Buffer.from(request),
  response: Buffer.from(response),
});

test('a token is overwritten as soon as it proves secret, and its encoded forms on closing', async () => {
  const file = scratch();
  const token = 'Zx81Kq0PaaB3Zx81Kq0P';
  const writer = await TraceWriter.open(file);
  await writer.append(wire(get('/login'), okJson({ handle: token, packed: btoa(token) })));
  await writer.append(wire(get('/me', `Cookie: sid=${token}`), ok('me')));
  expect(fs.readFileSync(file, 'utf8')).not.toContain(token);
  await writer.close();
  const [login, use] = (await readRecording([file], { codecs })).interactions;
  const standIn = textAt(use.request, 'headers', 'cookie', 'sid');
  expect([textAt(login.response, 'body', 'handle'), textAt(login.response, 'body', 'packed')]).toEqual([
    standIn,
    btoa(standIn),
  ]);
  expect(fs.readFileSync(file, 'utf8')).not.toContain(btoa(token));
});

test('an existing trace loses its torn line, gains a run, and keeps its stand-ins', async () => {
  const file = scratch();
  for (const name of 'ab') {
    const writer = await TraceWriter.open(file);
    await writer.append(wire(post(`/${name}`, '{"password":"Op3n-sesame"}'), ok(name)));
    await writer.close();
    fs.appendFileSync(file, '{"request":"GE');
  }
  const recording = await readRecording([file], { codecs });
  expect(summary(recording)).toEqual(['/a a', '/b b']);
  expect(recording.interactions.map(({ run }) => run)).toEqual(['1', '2']);
  expect(new Set(recording.interactions.map(({ request }) => textAt(request, 'body', 'password'))).size).toBe(1);
});

test('a file that is not a trace is not touched', async () => {
  const file = scratch('my notes');
  await expect(TraceWriter.open(file)).rejects.toThrow('is not a trace');
  expect(fs.readFileSync(file, 'utf8')).toBe('my notes');
});
