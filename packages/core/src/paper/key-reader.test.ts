import { expect, test } from 'vitest';
import { routed } from '../../test/text-traces.js';
import { fromPlain } from '../message/plain.js';
import { keyReader } from './key-reader.js';

const type = { name: 't', keywords: {}, parameters: [] };
const byName = fromPlain({ op: 'delete', dn: 'cn=Ann,ou=people' });
const byFilter = fromPlain({ op: 'search', dn: 'ou=people', filter: { equal: { CN: 'Ann' } } });
const nested = routed('POST /things/7', { order: { number: 'Ann' } });

test.each([
  ['cn', byName, 'Ann'],
  ['cn', byFilter, 'Ann'],
  ['uid|cn', byName, 'Ann'],
  ['dn', byName, 'cn=Ann,ou=people'],
  ['cn=(\\w+)', byName, 'Ann'],
  ['CN=([^,]+)', byFilter, 'Ann'],
  ['uid=(\\w+)|cn=(\\w+)', byName, 'Ann'],
  ['number', nested, 'Ann'],
  ['order.number', nested, 'Ann'],
  ['/body/order/number', nested, 'Ann'],
  ['number:(\\w+)', nested, 'Ann'],
  ['<number>(\\w+)<', nested, 'Ann'],
  ['path/1', nested, '7'],
  ['/things/(\\d+)', nested, '7'],
  ['n', byName, undefined],
  ['other/number', nested, undefined],
])('the key %s is read', (key, request, expected) => {
  expect(keyReader(key)(request, type)).toBe(expected);
});
