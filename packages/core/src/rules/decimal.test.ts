import fc from 'fast-check';
import { expect, test } from 'vitest';
import { calculate, compareDecimals, withScale } from './decimal.js';

const decimal = fc.stringMatching(/^-?(0|[1-9]\d{0,24})(\.\d{1,6})?$/);

test('subtracting what was added gives the same number', () => {
  fc.assert(
    fc.property(decimal, decimal, (a, b) => compareDecimals(calculate('minus', calculate('plus', a, b), b), a) === 0),
    { seed: 1 },
  );
});

test.each([
  ['plus', '0.1', '0.2', '0.3'],
  ['minus', '0.05', '1', '-0.95'],
  ['plus', '9007199254740993', '1', '9007199254740994'],
  ['times', '19.99', '3', '59.97'],
  ['minus', '100.50', '0.50', '100'],
])('%s of %s and %s is %s', (operation, a, b, result) => {
  expect(calculate(operation, a, b)).toBe(result);
});

test('a scale pads and trims zeros but never rounds', () => {
  expect([withScale('5', 2), withScale('5.500', 2), withScale('5.125', 2), withScale('100', 0)]).toEqual([
    '5.00',
    '5.50',
    '5.125',
    '100',
  ]);
});
