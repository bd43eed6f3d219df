import { seededRandom } from '@sv/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { childOf, parentKey, parseDn, ROOT } from './dn.js';

test.each([
  ['CN = Ada  Byron , DC=Org', 'cn=ada byron;dc=org'],
  ['cn=J\\C3\\9CRGEN', 'commonName=jürgen'],
  ['cn=a\\,b+sn=c', 'sn=C+2.5.4.3="A,B"'],
  ['cn=#04024869', 'cn=hi'],
  ['cn=a\\+c', 'cn=a\\2bc'],
])('%s and %s name one entry', (first, second) => {
  expect(parseDn(first)?.key).toBeDefined();
  expect(parseDn(first)?.key).toBe(parseDn(second)?.key);
});

test.each(['ada', 'cn=', 'cn=a,', 'cn=a,,dc=b', 'cn=a\\', '=a', 'cn=a+', 'cn="a', 'a=b,'.repeat(5000)])(
  '%.20s is no DN',
  (text) => {
    expect(parseDn(text)).toBeUndefined();
  },
);

test('any value survives being written into a DN and read back', () => {
  const value = fc.string({ unit: fc.constantFrom(...' \\,+"#=;<a2Cü😀'), minLength: 1 });
  fc.assert(
    fc.property(value, (name) => {
      const dn = parseDn(childOf(parseDn('dc=org') ?? ROOT, [{ type: 'cn', value: name }]).text);
      expect(dn?.rdn).toEqual([{ type: 'cn', value: name }]);
      expect(parentKey(dn?.key ?? '')).toBe('dc=org');
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a name that begins plainly reads as it does by the general grammar', () => {
  const random = seededRandom(11);
  const pick = (options) => options[Math.floor(random() * options.length)];
  const value = () => Array.from({ length: pick([1, 2, 5]) }, () => pick([...'aZ09_.@-  é+#'])).join('');
  const rdn = () => `${pick(['uid', 'CN', 'commonName', 'xY', 'x-1'])}=${value()}`;
  for (let round = 0; round < 3000; round++) {
    const text = [rdn(), pick([rdn(), '', 'DC=Example, dc=org'])].join(',');
    // A leading space changes nothing but the way in which it is read.
    expect(parseDn(text), text).toEqual(parseDn(` ${text}`));
  }
});
