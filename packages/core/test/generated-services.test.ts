import { describe, expect, test } from 'vitest';
import { examine } from './generated/examine.js';

const SEEDS = Array.from({ length: 30 }, (_, at) => at + 1);

describe('services generated from the rule vocabulary, under names that say nothing', () => {
  const shares: number[] = [];

  test.each(SEEDS)('service %i answers for unseen records as the real one does', (seed) => {
    const { identical, misses } = examine(seed);
    shares.push(identical);
    // A recording of 500 interactions may by chance lack one outcome of a rare operation.
    expect(identical, misses[0]).toBeGreaterThanOrEqual(0.9);
  });

  test('nearly all of them are learned exactly', () => {
    expect(shares.filter((share) => share === 1).length).toBeGreaterThanOrEqual(0.85 * SEEDS.length);
  });
});
