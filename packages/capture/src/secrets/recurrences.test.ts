import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Recurrences } from './recurrences.js';

const base64 = (text) => Buffer.from(text).toString('base64');
const unbase64 = (text) => Buffer.from(text, 'base64').toString();
const ENCODINGS = {
  percent: [encodeURIComponent, decodeURIComponent],
  form: [(text) => `${new URLSearchParams({ a: text })}`, (text) => new URLSearchParams(text).get('a')],
  base64: [base64, unbase64],
  'base64url in a path': [
    (text) => `/files/${Buffer.from(text).toString('base64url')}`,
    (text) => unbase64(text.slice(7)),
  ],
  hex: [(text) => Buffer.from(text).toString('hex'), (text) => Buffer.from(text, 'hex').toString()],
  JSON: [JSON.stringify, JSON.parse],
  XML: [
    (text) => text.replaceAll('&', '&amp;').replaceAll('"', '&#x22;'),
    (text) => text.replaceAll('&#x22;', '"').replaceAll('&amp;', '&'),
  ],
  gzip: [(text) => gzipSync(text).toString('base64'), (text) => gunzipSync(Buffer.from(text, 'base64')).toString()],
};
const SECRET = 'p@ss "wörd"&/+1';

function replacing(secret, replacement) {
  const recurrences = new Recurrences();
  recurrences.add(secret, replacement);
  return recurrences;
}

test.each(Object.entries(ENCODINGS))('a secret is replaced inside %s, at any offset', (_name, [encode, decode]) => {
  const recurrences = replacing(SECRET, 'stand-in');
  fc.assert(
    fc.property(fc.stringMatching(/^[a-z ]{0,9}$/), fc.stringMatching(/^[a-z ]{0,9}$/), (before, after) => {
      const replaced = recurrences.replaceIn(encode(`${before}${SECRET} ${SECRET}${after}`));
      expect(decode(replaced)).toBe(`${before}stand-in stand-in${after}`);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test.each([
  ['percent', 'percent'],
  ['base64', 'percent'],
  ['JSON', 'base64'],
  ['percent', 'base64'],
  ['JSON', 'form'],
])('a secret is replaced inside %s inside %s', (inner, outer) => {
  const [[encodeInner, decodeInner], [encodeOuter, decodeOuter]] = [ENCODINGS[inner], ENCODINGS[outer]];
  const replaced = replacing(SECRET, 'stand-in').replaceIn(encodeOuter(encodeInner(`me: ${SECRET}!`)));
  expect(decodeInner(decodeOuter(replaced))).toBe('me: stand-in!');
});

test('a short secret counts only as a whole word', () => {
  expect(replacing('hunter2', 'X').replaceIn('hunter2 hunter22 ahunter2 a-hunter2')).toBe('X hunter22 ahunter2 a-X');
});

test('text without a secret is left exactly as it was', () => {
  const recurrences = replacing(SECRET, 'stand-in');
  const pieces = fc.array(fc.oneof(fc.string(), fc.base64String(), fc.constantFrom('%', '%c3', '\\u', '&#x', '&amp;')));
  fc.assert(
    fc.property(pieces, (parts) => recurrences.replaceIn(parts.join('')) === parts.join('')),
    { seed: 1 },
  );
});
