import fs from 'node:fs';
import { printMessage, textAt } from '@sv/core';
import { beforeAll, expect, test } from 'vitest';
import { get, ok, okJson, post, read, rest, traceOf } from '../../test/support.js';
import { SecretKeeper } from '../index.js';

const login = (password) => post('/login', JSON.stringify({ user: 'ann', password }));
const decode = (text, from = 'client') => rest.decode(Buffer.from(text), from);
const SESSION = 'Zx81Kq0PaaB3Zx81Kq0P';
const conversation = [
  [get('/people/ann@mail.test'), ok('nobody')],
  [get(`/sessions/${SESSION}`), ok('not yet')],
  [login('Op3n-sesame'), okJson({ handle: SESSION })],
  [get('/me', `Cookie: sid=${SESSION}`), okJson({ email: 'ann@mail.test', note: `in ${SESSION}` })],
  [get(`/hint?q=${Buffer.from('Op3n-sesame').toString('base64url')}`), ok('no')],
];

let recording = { secrets: [], interactions: [] };
beforeAll(async () => {
  recording = await read(traceOf(...conversation), { secretFields: ['email'] });
});
const newKeeper = () => new SecretKeeper(JSON.parse(JSON.stringify(recording.secrets)), rest);

test('the recorded conversation plays back with its original secrets', async () => {
  const keeper = newKeeper();
  expect(JSON.stringify(recording)).not.toMatch(/sesame|Zx81|ann@/);
  for (const [at, [request, response]] of conversation.entries()) {
    expect(await keeper.conceal(decode(request))).toEqual(recording.interactions[at].request);
    expect(keeper.reveal(recording.interactions[at].response)).toEqual(decode(response, 'server'));
  }
});

test('the hashes in the version 1 sample still know their secrets', async () => {
  const sample = await read(fs.readFileSync(new URL('../../fixtures/secrets-v1.jsonl', import.meta.url)));
  const request = decode(login('Op3n-sesame').replace('Host: example.test', `X-Api-Key: ${SESSION}`));
  const concealed = await new SecretKeeper(sample.secrets, rest).conceal(request);
  for (const path of [
    ['body', 'password'],
    ['headers', 'x-api-key'],
  ]) {
    expect(textAt(concealed, ...path)).toBe(textAt(sample.interactions[0].request, ...path));
    expect(textAt(concealed, ...path)).not.toBe(textAt(request, ...path));
  }
});

test('a value that the recording does not hold is left alone', async () => {
  const request = decode(login('Op3n-sesame!'));
  expect(await newKeeper().conceal(request)).toBe(request);
});

test.each(['Op3n-sesame', 'a wrong one'])('only the first request with the password "%s" waits', async (password) => {
  const keeper = newKeeper();
  const first = keeper.conceal(decode(login(password)));
  expect(first).toBeInstanceOf(Promise);
  const concealed = await first;
  expect(keeper.conceal(decode(login(password)))).toEqual(concealed);
});

test('a secret that no client has presented stays a stand-in', () => {
  const { response } = recording.interactions[3];
  expect(newKeeper().reveal(response)).toBe(response);
});

test('a presented password comes back only under its own name, or to the request that sent it', async () => {
  const keeper = newKeeper();
  const request = decode(login('Op3n-sesame'));
  const standIn = textAt(await keeper.conceal(request), 'body', 'password');
  const reply = (name) => decode(okJson({ [name]: standIn }), 'server');
  expect(textAt(keeper.reveal(reply('password')), 'body', 'password')).toBe('Op3n-sesame');
  expect(textAt(keeper.reveal(reply('motto')), 'body', 'motto')).toBe(standIn);
  expect(textAt(keeper.reveal(reply('motto'), request), 'body', 'motto')).toBe('Op3n-sesame');
});

test('masking blanks secrets that were never recorded, and their echoes', () => {
  const keeper = new SecretKeeper([], rest);
  const request = decode(login('N3w pass'));
  const response = decode(okJson({ error: 'N3w%20pass is too short', access_token: 'abc' }), 'server');
  expect(printMessage(keeper.mask(request))).toContain('{user:ann,password:********}');
  expect(printMessage(keeper.mask(response, request))).toContain('{error:******** is too short,access_token:********}');
});

test('a table that asks for an absurd cost is refused', () => {
  const table = { salt: 'a', entries: [{ digest: 'b', standIn: 'c', cost: 40 }] };
  expect(() => new SecretKeeper([table], rest)).toThrow('entries.0.cost');
});
