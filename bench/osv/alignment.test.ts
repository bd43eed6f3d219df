import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { align, alignTexts, bitParallel, distanceFrom, GAP, needlemanWunsch } from './alignment.js';

const texts = (maxLength) => fc.string({ unit: fc.constantFrom(...'abcé√'), maxLength, size: 'max' });
const scoring = (a, b, gap) => ({ pair: (i, j) => (a[i] === b[j] ? 1 : -1), gap });
const check = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 200 });

/** Tries every alignment. */
function bestScore(a, b, gap) {
  if (!a || !b) return gap * (a.length + b.length) || 0;
  return Math.max(
    bestScore(a.slice(1), b.slice(1), gap) + (a[0] === b[0] ? 1 : -1),
    bestScore(a.slice(1), b, gap) + gap,
    bestScore(a, b.slice(1), gap) + gap,
  );
}

describe('Needleman-Wunsch', () => {
  test('finds the best score of all alignments', () => {
    check(texts(6), texts(6), fc.constantFrom(0, -1, -2), (a, b, gap) => {
      expect(align(a.length, b.length, scoring(a, b, gap)).score).toBe(bestScore(a, b, gap));
    });
  });

  test('returns columns that spell both texts and add up to the score', () => {
    check(texts(30), texts(30), (a, b) => {
      const { score, columns } = align(a.length, b.length, scoring(a, b, -1));
      expect(columns.map(([i]) => a[i] ?? '').join('')).toBe(a);
      expect(columns.map(([, j]) => b[j] ?? '').join('')).toBe(b);
      expect(columns.reduce((sum, [i, j]) => sum + (a[i] === b[j] ? 1 : -1), 0)).toBe(score);
    });
  });

  test('puts a gap opposite a missing character', () => {
    expect(alignTexts('abc', 'ac')).toEqual([
      [0, 0],
      [1, GAP],
      [2, 1],
    ]);
  });
});

describe.each([
  ['one row', needlemanWunsch],
  ['bit-parallel', bitParallel],
])('the %s matcher', (_, matcher) => {
  test('scores as the whole table does, also when it is used again', () => {
    check(texts(100), fc.array(texts(100), { minLength: 2, maxLength: 2 }), (a, others) => {
      const expected = others.map((b) => align(a.length, b.length, scoring(a, b, 0)).score);
      expect(others.map(matcher(a))).toEqual(expected);
    });
  });

  test('gives the share of characters opposite a gap as the distance', () => {
    expect(['abcd', 'abxy', 'wxyz'].map(distanceFrom('abcd', matcher))).toEqual([0, 0.5, 1]);
  });
});
