import { expect, test } from 'vitest';
import { seededRandom } from '../random.js';
import { FieldPool } from './field-pool.js';

function randomFields(random, depth) {
  const pick = (options) => options[Math.floor(random() * options.length)];
  return Array.from({ length: pick([0, 1, 1, 2, 3]) }, () => ({
    name: pick(['a', 'b']),
    value: depth > 0 && random() < 0.5 ? randomFields(random, depth - 1) : pick(['', 'x', 'y']),
    type: pick([undefined, undefined, 'list']),
    form: pick([undefined, undefined, 'A']),
  }));
}

test('a shared message equals the one that was given', () => {
  const [random, pool] = [seededRandom(5), new FieldPool()];
  for (let round = 0; round < 3000; round++) {
    const message = randomFields(random, 3);
    expect(pool.share(structuredClone(message))).toEqual(message);
  }
});

test('equal subtrees are stored once, while each message stays its own', () => {
  const pool = new FieldPool();
  const message = (id) => [
    { name: 'id', value: id },
    { name: 'entry', value: [{ name: 'cn', value: 'Ada' }] },
  ];
  const [first, second, third] = ['1', '2', '1'].map((id) => pool.share(message(id)));
  expect(second[1]).toBe(first[1]);
  expect(third[0]).toBe(first[0]);
  expect(third).not.toBe(first);
});
