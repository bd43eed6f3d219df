import { printMessage, textAt } from '@sv/core';
import { expect, test } from 'vitest';
import { get, ok, okJson, pathOf, post, read, traceOf } from '../../test/support.js';

const base64 = (text) => Buffer.from(text).toString('base64');
const send = (json, path = '/') => post(path, JSON.stringify(json));
const concealed = async (pairs, options?) => (await read(traceOf(...pairs), options)).interactions;
const concealedBody = async (json, options?) => {
  const [{ request }] = await concealed([[send(json), ok('')]], options);
  return Object.fromEntries(Object.keys(json).map((name) => [name, textAt(request, 'body', name)]));
};

test.each([
  ['a bearer token', get('/', 'Authorization: Bearer zq9XK2-mark')],
  ['a Basic password', get('/', `Authorization: Basic ${base64('ann:mark')}`)],
  ['a key given as a Basic user', get('/', `Authorization: Basic ${base64('key_zq9_mark:')}`)],
  ['a cookie', get('/', 'Cookie: sid=mark')],
  ['a key in the query', get('/?api_key=mark')],
  ['a password in a form', post('/', 'user%5Bpassword%5D=mark', 'application/x-www-form-urlencoded')],
  ['a nested password', send({ users: [{ newPassword: 'mark' }] })],
  ['a token in a link', send({ next: 'https://a.test/cb?x=1&access_token=mark' })],
  ['a password in a URL', send({ database: 'postgres://ann:mark@db.test/x' })],
  [
    'a WS-Security password',
    post(
      '/',
      '<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Header><Security><UsernameToken><Password Type="text">mark</Password></UsernameToken></Security></Header><Body><a/></Body></Envelope>',
      'text/xml',
    ),
  ],
])('%s is replaced', async (_name, request) => {
  const recording = await read(traceOf([request, ok('')]));
  expect(recording.secrets[0].entries).toHaveLength(1);
  expect(JSON.stringify(recording)).not.toContain('mark');
});

test('fields that only sound secret are kept', async () => {
  const json = {
    token_type: 'bearer',
    next_page_token: 'Zx81Kq0PaaB3',
    password: true,
    hasPassword: 'yes',
    token: 'Profile_1',
  };
  expect(await concealedBody(json)).toEqual({ ...json, password: 'true' });
});

test('a secret is replaced where it came before it was known to be one', async () => {
  const [login, use] = await concealed([
    [get('/login'), okJson({ handle: 'a8+Kq/Zx81Pw', link: '/s?h=a8%2BKq%2FZx81Pw' })],
    [get('/me', 'Cookie: sid=a8%2BKq%2FZx81Pw'), ok('')],
  ]);
  const standIn = decodeURIComponent(textAt(use.request, 'headers', 'cookie', 'sid'));
  expect(standIn).toMatch(/^(?!a8\+Kq)[a-z]\d\+[A-Z][a-z]\/\w{6}$/);
  expect(textAt(login.response, 'body', 'handle')).toBe(standIn);
  expect(textAt(login.response, 'body', 'link')).toBe(`/s?h=${encodeURIComponent(standIn)}`);
});

test('a password that is an ordinary word leaves that word alone elsewhere', async () => {
  const [right, wrong] = await concealed([
    [send({ user: 'admin', password: 'admin' }, '/admin/login'), okJson({ role: 'admin' })],
    [send({ user: 'ann', password: 'wrong' }), okJson({ error: 'wrong password', given: 'wrong' })],
  ]);
  expect([pathOf(right.request), textAt(right.request, 'body', 'user')]).toEqual(['/admin/login', 'admin']);
  expect(textAt(right.request, 'body', 'password')).toMatch(/^sv-secret-/);
  expect(textAt(right.response, 'body', 'role')).toBe('admin');
  expect(printMessage(wrong.response)).toContain(
    `{error:wrong password,given:${textAt(wrong.request, 'body', 'password')}}`,
  );
});

test('stand-ins keep the shape of tokens and of named fields', async () => {
  const json = {
    api_key: '3f2b8c1d-9e4a-4b7c-8d2e-1a5f6c7b8d9e',
    client_secret: '0123456789ABCDEF',
    id_token: 'eyJhbGciOiJIUzI1NiJ9.e30.Zx81Kq0PaaB3Zx81Kq0PaaB3',
    email: 'Zoë.Smith@mail.test',
    born: '1987-02-28',
    pin: 4711,
  };
  const standIns = await concealedBody(json, { secretFields: ['email', 'body/born', 'PIN'] });
  expect(standIns.api_key).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-8[\da-f]{3}-[\da-f]{12}$/);
  expect(standIns.client_secret).toMatch(/^[\dA-F]{16}$/);
  expect(standIns.id_token).toMatch(/^eyJhbGciOiJIUzI1NiJ9\.e30\.\w{24}$/);
  expect(standIns.email).toMatch(/^[A-Z][a-z]{2}\.[A-Z][a-z]{4}@[a-z]{4}\.[a-z]{4}$/);
  expect(new Date(standIns.born).toISOString()).toContain(standIns.born);
  expect(standIns.pin).toMatch(/^[1-9]\d{3}$/);
  for (const [name, value] of Object.entries(json)) expect(standIns[name]).not.toBe(String(value));
});

test('different values of a small shape get different stand-ins', async () => {
  const rooms = Array.from({ length: 25 }, (_, at) => ({ room: `${10 + at}` }));
  const [{ request }] = await concealed([[send(rooms), ok('')]], { secretFields: ['room'] });
  expect(new Set(printMessage(request).match(/room:\d\d/g)).size).toBe(25);
});

test('a password is hashed slowly, a random token quickly, and the same way each time', async () => {
  const trace = traceOf([send({ password: 'Op3n-sesame', api_key: 'Zx81Kq0PaaB3Zx81Kq0P' }), ok('')]);
  const { secrets } = await read(trace);
  expect(secrets[0].entries.map(({ cost }) => cost)).toEqual([14, 0]);
  expect((await read(trace)).secrets).toEqual(secrets);
});

test.each([
  ['session', 'Zx81Kq0PaaB3-Zx81Kq0PaaB3_k9=='],
  ['session', 'QWERTYUIOPASDFGHJKLZXCVBNMQWERTY'],
  ['sessionId', 'Zx81Kq0PaaB3Zx81'],
  ['token', 'aaccbbddeeff00112233445566778899'],
])('a %s such as %s, issued and sent back, is replaced on both sides', async (name, value) => {
  const [login, use] = await concealed([
    [get('/login'), okJson({ [name]: value })],
    [send({ [name]: value }), ok('')],
  ]);
  expect(textAt(use.request, 'body', name)).not.toBe(value);
  expect(textAt(login.response, 'body', name)).toBe(textAt(use.request, 'body', name));
});

test.each(['2024-spring', 'Opening talk on the state of the art', 'opening-talk-on-the-state-of-2024'])(
  'a session called %s is kept',
  async (session) => expect(await concealedBody({ session })).toEqual({ session }),
);

test('a recorded password in a seed record becomes its stand-in, and any other stays', async () => {
  const users = ['Op3n-sesame', 'an0ther-one'].map((password) => ({
    key: 'a',
    fields: { age: 7, password: [password] },
  }));
  const trace = traceOf([send({ password: 'Op3n-sesame' }), ok('')]);
  const { interactions, hints } = await read(trace, { hints: { seed: users } });
  expect(hints.seed.map(({ fields }) => fields)).toEqual([
    { age: 7, password: [textAt(interactions[0].request, 'body', 'password')] },
    users[1].fields,
  ]);
});
