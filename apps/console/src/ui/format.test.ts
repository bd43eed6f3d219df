import { expect, test } from 'vitest';
import { percent } from './format.js';

test('rounding never makes a rare case look like none or all', () => {
  expect([0, 0.00001, 0.5, 0.99999, 1].map((share) => percent(share))).toEqual([
    '0%',
    '<0.1%',
    '50.0%',
    '99.9%',
    '100%',
  ]);
});
