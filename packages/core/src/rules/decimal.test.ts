import fc from 'fast-check';
import { expect, test } from 'vitest';
import { calculate } from './decimal.js';

const decimals = fc.stringMatching(/^[-+]?[0159]{1,15}(\.[0159]{1,13})?$/, { size: 'small' });
/** The same number, too long for the shortcut through doubles. */
const padded = (decimal) => decimal.replace(/\d/, (digit) => '0'.repeat(16) + digit);

test('short operands give the sums that long ones give', () => {
  const property = fc.property(fc.constantFrom('plus', 'minus'), decimals, decimals, (operation, a, b) => {
    expect(calculate(operation, a, b)).toBe(calculate(operation, padded(a), b));
  });
  const examples = [
    ['plus', '999999999999999', '0.1'],
    ['minus', '0.10', '0.1'],
    ['plus', '-0', '-0.0'],
  ];
  fc.assert(property, { seed: 8, numRuns: 2000, examples });
});
