import { expect, test } from 'vitest';
import { readableWire } from './hex-dump.js';

test('text stays text, and says how much was cut', () => {
  expect(readableWire('GET /é\r\n', 100)).toBe('GET /é\r\n');
  expect(readableWire('abcdef', 4)).toBe('abcd\n… and 2 more');
});

test('binary is dumped, even if it is valid UTF-8', () => {
  expect(readableWire(`base64:${btoa('0\xff\x00A')}`, 100)).toMatch(/^0000 {2}30 ff 00 41 +0\.\.A$/);
  expect(readableWire('0\x05\x02B', 100)).toMatch(/^0000 {2}30 05 02 42 +0\.\.B$/);
});
