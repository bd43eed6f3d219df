import { textAt } from '@sv/core';
import { describe, expect, test } from 'vitest';
import { ConformanceError, checkCodec } from './index.js';

// A request is `ID VERB KEY [VALUE]`. A response is any number of `ID more TEXT` lines, then `ID ok` or `ID no TEXT`.
const wordsOf = (line) => line.toString('latin1').trimEnd().split(' ');
const NAMES = ['id', 'verb', 'key', 'value'];

const sound = {
  contract: 1,
  protocol: 'notes',
  recognise: (bytes) => (/^\d+ [a-z]+/.test(bytes.toString('latin1')) ? 1 : 0),
  frameLength: (buffered) => buffered.indexOf('\n') + 1 || undefined,
  pair(frame) {
    const [id, word] = wordsOf(frame);
    return { id, kind: { more: 'partial', bye: 'oneway' }[word] ?? 'complete' };
  },
  decode(bytes, from) {
    if (from === 'client') return wordsOf(bytes).map((value, at) => ({ name: NAMES[at] ?? 'rest', value }));
    const lines = bytes.toString('latin1').trimEnd().split('\n').map(wordsOf);
    const rest = lines.map(([, name = '', ...text]) => ({ name, value: text.join(' ') }));
    return [{ name: 'id', value: lines[0][0] }, ...rest];
  },
  encode([id, ...rest], from) {
    if (from === 'client') return Buffer.from(`${[id, ...rest].map(({ value }) => value).join(' ')}\n`);
    return Buffer.from(rest.map(({ name, value }) => `${id.value} ${name} ${value}\n`).join(''));
  },
  errorReply: ({ detail }, request = []) => [
    { name: 'id', value: textAt(request, 'id') ?? '0' },
    { name: 'no', value: detail.replace(/\s+/g, ' ') },
  ],
  roleOf: ([name]) => ({ id: 'correlation', verb: 'keyword' })[name],
};

const sample = [
  ...['ash', 'elm', 'fir', 'oak', 'yew'].flatMap((key, at) => [
    { request: `${at}1 get ${key}\n`, response: `${at}1 no such note\n` },
    { request: `${at}2 put ${key} Leaf${at}\n`, response: `${at}2 ok\n` },
    { request: `${at}3 get ${key}\n`, response: `${at}3 more Leaf${at}\n${at}3 ok\n` },
  ]),
  { request: '99 bye\n' },
];

const failuresOf = (codec, traffic = sample, options = {}) =>
  checkCodec(codec, traffic, options).then(
    () => [],
    (error) => error.failures,
  );

test('a sound codec passes every check', async () => {
  const { interactions, passed } = await checkCodec(sound, sample);
  expect(interactions).toBe(16);
  expect(passed).toHaveLength(9);
});

const onGarbage = (misbehave) => ({
  recognise(bytes) {
    if (bytes.includes('__proto__')) misbehave(bytes);
    return sound.recognise(bytes);
  },
});

describe.each([
  ['contract', 'another version', { contract: 2 }, /contract is 2; this sv has 1/],
  ['contract', 'a missing function', { pair: undefined }, /lacks pair/],
  ['sample', 'a number as a leaf', { decode: () => [{ name: 'id', value: 1 }] }, /"01 get ash\\n".*not a message/],
  ['recognition', 'no recognition', { recognise: () => 0 }, /gives 0/],
  ['recognition', 'a claim on everything', { recognise: () => 1 }, /TLS handshake/],
  ['recognition', 'a boolean score', { recognise: () => true }, /gives true/],
  ['framing', 'each chunk as a frame', { frameLength: ({ length }) => length }, /gives 1 after only 1 of 11 bytes/],
  [
    'framing',
    'two frames as one',
    { frameLength: (bytes) => bytes.lastIndexOf('\n') + 1 || undefined },
    /gives 22 for a frame of 11 bytes/,
  ],
  [
    'framing',
    'a header read before it is there',
    { frameLength: (bytes) => (bytes.readUInt32BE(0) ? sound.frameLength(bytes) : undefined) },
    /throws with 1 bytes buffered/,
  ],
  [
    'pairing',
    'an id from one side only',
    { pair: (frame, from) => ({ ...sound.pair(frame), ...(from === 'server' && { id: undefined }) }) },
    /the id undefined, and its request 01/,
  ],
  [
    'pairing',
    'a response that ends too soon',
    { pair: (frame) => ({ ...sound.pair(frame), kind: 'complete' }) },
    /gives \[complete, complete\]/,
  ],
  [
    'pairing',
    'a wait for a reply that never comes',
    { pair: (frame) => (frame.includes('bye') ? { id: '99', kind: 'complete' } : sound.pair(frame)) },
    /must call it oneway/,
  ],
  [
    'round trip',
    'a changed spelling',
    { encode: (message, from) => Buffer.from(sound.encode(message, from).toString().toLowerCase()) },
    /value is "value:leaf0", and was "value:Leaf0"/,
  ],
  [
    'round trip',
    'a lost field',
    { encode: (message, from) => sound.encode(message.slice(0, 3), from) },
    /value is missing/,
  ],
  [
    'garbage',
    'an unchecked word',
    { decode: (bytes, from) => (wordsOf(bytes)[1].length > 9 ? [] : sound.decode(bytes, from)) },
    /decode crashes \(TypeError/,
  ],
  [
    'garbage',
    'an empty frame',
    { frameLength: (bytes) => (bytes.includes(0) ? 0 : sound.frameLength(bytes)) },
    /frameLength gives 0/,
  ],
  ['garbage', 'writing to its input', onGarbage((bytes) => bytes.fill(0)), /changed the bytes/],
  [
    'garbage',
    'an endless wait',
    onGarbage(() => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0)),
    /did not return/,
  ],
  [
    'error replies',
    'a line break let through',
    {
      errorReply: (problem, request) => [sound.errorReply(problem, request)[0], { name: 'no', value: problem.detail }],
    },
    /without a request.*complete, complete/,
  ],
  [
    'error replies',
    'a reply without the id',
    { errorReply: (problem) => sound.errorReply(problem) },
    /the id 0, and its request 01/,
  ],
  ['error replies', 'a refusal called success', { verdictOf: () => 'accepted' }, /calls it accepted/],
  ['replay', 'a hook that throws', { intentOf: () => JSON.parse('') }, /^learning: /],
])('the %s check', (check, fault, change, complaint) => {
  test(`finds ${fault}`, async () => {
    const failures = await failuresOf({ ...sound, ...change });
    expect(failures).toContainEqual({ check, message: expect.stringMatching(complaint) });
  });
});

test('the replay check finds a model that cannot give the recorded responses', async () => {
  const failures = await failuresOf(sound, sample, { learn: { method: 'paper', key: 'key' } });
  expect(failures).toEqual([{ check: 'replay', message: expect.stringMatching(/of 1\d responses differ.*Leaf/) }]);
});

test('a round trip need not keep a field that is rewritten on purpose', async () => {
  const blank = (field) => (field.name === 'value' ? { ...field, value: 'x' } : field);
  const codec = { ...sound, encode: (message, from) => sound.encode(message.map(blank), from) };
  expect(await failuresOf(codec)).toMatchObject([{ check: 'round trip' }]);
  expect(await failuresOf(codec, sample, { rewritten: ['value'] })).toEqual([]);
});

test.each([
  ['empty', [], /no request with/],
  ['a missing file', 'nowhere.pcap', /nowhere\.pcap/],
])('a sample that is %s fails', async (_name, traffic, complaint) => {
  expect(await failuresOf(sound, traffic)).toEqual([{ check: 'sample', message: expect.stringMatching(complaint) }]);
});

test('the error names the protocol and each failed check', async () => {
  const error = await checkCodec({ ...sound, recognise: () => 0, verdictOf: () => 'accepted' }, sample).catch((e) => e);
  expect(error).toBeInstanceOf(ConformanceError);
  expect(error.message).toMatch(/^The codec "notes" .*\n- recognition: .*\n- error replies: .*\nMend the first/);
});
