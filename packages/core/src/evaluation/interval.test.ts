import { expect, test } from 'vitest';
import { shareOf } from './interval.js';

const clusters = (count, size, hits) => Array.from({ length: count }, () => ({ size, hits }));

test('independent answers get the Wilson interval', () => {
  const { percent, low, high } = shareOf([...clusters(80, 1, 1), ...clusters(20, 1, 0)]);
  expect([percent, low.toFixed(1), high.toFixed(1)]).toEqual([80, '71.1', '86.7']);
});

test('answers that are right or wrong together count as one', () => {
  const { low, high } = shareOf([...clusters(80, 50, 50), ...clusters(20, 50, 0)]);
  expect([low.toFixed(1), high.toFixed(1)]).toEqual(['71.1', '86.7']);
});

test('a perfect score still has an interval', () => {
  expect(shareOf(clusters(10, 1, 1))).toMatchObject({ percent: 100, low: expect.closeTo(72.2, 1), high: 100 });
});
