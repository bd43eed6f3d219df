import { expect, test, vi } from 'vitest';
import { ldapError } from '../errors.js';
import { recognise } from './framing.js';

vi.mock('../errors.js', { spy: true });

test.each([
  ['GET / HTTP/1.1\r\n', 0],
  ['\x16\x03\x01', 0],
  ['0123456789', 0],
  ['0\x05\x02\x01\x01\x61\x00', 0],
  ['0\x05\x02\x01\x01\x42', 0.9],
  ['0\x05\x02\x01\x01\x42\x00', 1],
])('%j is recognised to the degree %d without making an error', (text, degree) => {
  expect(recognise(Buffer.from(text, 'latin1'))).toBe(degree);
  expect(ldapError).not.toHaveBeenCalled();
});
