import { type Change, MemoryState } from '@sv/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changesBetween } from './changes-between.js';

const kind = fc.constantFrom('x', 'y');
const key = fc.constantFrom('a', 'b', 'c', 'd');
const change: fc.Arbitrary<Change> = fc.oneof(
  fc.record({
    op: fc.constant('put'),
    record: fc.record({ kind, key, fields: fc.constant([]), state: key, gone: fc.boolean() }),
  }),
  fc.record({ op: fc.constant('remove'), kind, key }),
  fc.record({ op: fc.constant('count'), name: key, value: fc.nat(3) }),
);

test('the differences from a state rebuild its fork, in the same order', () => {
  const contents = (state: MemoryState) => [
    [...state.all('x')],
    [...state.all('y')],
    [...'abcd'].map(state.counter, state),
  ];
  const property = fc.property(fc.array(change), fc.array(change), (first, later) => {
    const before = new MemoryState();
    before.apply(first);
    const after = before.fork();
    after.apply(later);
    const rebuilt = before.fork();
    rebuilt.apply(changesBetween(before, after));
    expect(contents(rebuilt)).toEqual(contents(after));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('records that did not change are not repeated', () => {
  const before = MemoryState.of([...'abc'].map((name) => ({ kind: 'x', key: name, fields: [] })));
  const after = before.fork();
  after.apply([{ op: 'remove', kind: 'x', key: 'a' }]);
  expect(changesBetween(before, after)).toEqual([{ op: 'remove', kind: 'x', key: 'a' }]);
});
