import fs from 'node:fs';
import { textAt } from '@sv/core';
import { expect, test } from 'vitest';
import { bodyOf, get, ok, read, summary, traceOf } from '../../test/support.js';

const sample = fs.readFileSync(new URL('../../fixtures/trace-v1.jsonl', import.meta.url), 'utf8');
const notes = { service: 'notes.test' };

test('the version 1 sample reads, with lengths and line ends mended', async () => {
  const { interactions } = await read(sample, notes);
  expect(interactions).toMatchObject([
    { time: 1_700_000_000_000, latency: 12.5, run: '1' },
    { time: 1_700_000_001_000, latency: undefined, run: '1' },
  ]);
  expect([bodyOf(interactions[1].request), bodyOf(interactions[1].response)]).toEqual([
    '{text:café}',
    '{id:1,text:café}',
  ]);
});

test('a binary protocol may be given as base64 or in text form', async () => {
  const { interactions, answered, unanswered } = await read(sample, { protocol: 'ldap' });
  expect(interactions.map(({ request }) => textAt(request, 'op'))).toEqual(['delete', 'unbind']);
  expect([answered, unanswered]).toEqual([1, 1]);
});

test.each([
  ['a byte-order mark', `\ufeff${sample}`],
  ['numbers in quotes', sample.replace(/("(?:version|time|latency)":)([\d.]+)/g, '$1"$2"')],
  ['CRLF', sample.replaceAll('\n', '\r\n')],
  ['no last line break', sample.trimEnd()],
  ['UTF-16LE', Buffer.from(`\ufeff${sample}`, 'utf16le')],
  ['UTF-16BE without a mark', Buffer.from(sample, 'utf16le').swap16()],
])('%s changes nothing', async (_name, variant) => {
  expect(await read(variant, notes)).toEqual(await read(sample, notes));
});

test('a torn last line is left out with a warning', async () => {
  const recording = await read(traceOf([get('/a'), ok('A')], [get('/b'), ok('B')]).slice(0, -9));
  expect(summary(recording)).toEqual(['/a A']);
  expect(recording.warnings).toEqual([expect.stringContaining('truncated in line 2')]);
});

test('each header starts a run', async () => {
  const run = `{"format":"sv-trace","version":1}\n${traceOf([get('/a'), ok('A')])}`;
  expect((await read(run + run)).interactions.map(({ run }) => run)).toEqual(['1', '2']);
});

test.each([
  [
    'broken JSON',
    '{"request": hunter2, "response": "a reply of some length"}\n',
    /line 2: not valid JSON(?!.*hunter2).*column 13/,
  ],
  ['a misspelt field', '{"request":"GET / HTTP/1.1","reponse":""}\n', /line 2: .*reponse/],
  ['an unknown protocol', '{"protocol":"gopher","request":"x"}\n', /line 2: .*"gopher".*ldap, soap, rest/],
  ['an unrecognised request', '{"request":"???","response":"!"}\n', /line 2: .*no known protocol/],
  ['a later version', '{"format":"sv-trace","version":2}\n', /version 2.*Upgrade/],
  ['a legacy code page', Buffer.from(traceOf([get('/b'), ok('é')]), 'latin1'), /line 2: .*Save the file as UTF-8/],
])('%s is refused, naming the place', async (_name, line, message) => {
  await expect(read(Buffer.concat([Buffer.from(traceOf([get('/a'), ok('A')])), Buffer.from(line)]))).rejects.toThrow(
    message,
  );
});

test('a malformed message is skipped, naming its line', async () => {
  const recording = await read(traceOf([get('/a'), 'not a response'], [get('/b'), ok('B')]));
  expect(summary(recording)).toEqual(['/b B']);
  expect(recording.warnings[0]).toContain('line 1: a response was skipped');
});
