import { expect, test } from 'vitest';
import { fill } from './template.js';

const fieldsOf = (names) => [...names].map((name) => ({ name, value: '' }));

function namesFilled(written) {
  const rest = { source: { from: 'request', path: '' }, except: [] };
  const [{ value }] = fill([{ name: 'reply', children: fieldsOf('ABC'), rest }], { request: fieldsOf(written) });
  return value.map(({ name }) => name);
}

test.each([
  ['xAyBzC', 'xAyBzC'],
  ['AxyC', 'ABxyC'],
  ['ABx', 'ABxC'],
  ['CxA', 'ABCx'],
  ['AxxBx', 'AxxBxC'],
])('fields without a slot, written as %s, are shown as %s', (written, shown) => {
  expect(namesFilled(written).join('')).toBe(shown);
});

test('a great many fields without a slot keep their order', () => {
  const extras = Array.from({ length: 100_000 }, (_, at) => `x${at}`);
  expect(namesFilled(['A', ...extras, 'B']).join()).toBe(['A', ...extras, 'B', 'C'].join());
});
