import { expect, test } from 'vitest';
import { nameForFile } from './service-name.js';

test.each([
  ['shop.pcap.gz', [], 'shop'],
  ['Cafe\u0301 menu (1).har', [], 'Café-menu-1'],
  ['shop.har', ['Shop', 'shop-2'], 'shop-3'],
  ['+++.har', [], 'service'],
])('%s beside %j is served as %s', (file, taken, name) => {
  expect(nameForFile(file, taken)).toBe(name);
});
