import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { MemoryState } from './memory-state.js';

const recordOf = (key, colour, gone = false) => ({
  kind: 'thing',
  key: String(key),
  fields: [{ name: 'colour', value: String(colour) }],
  gone,
});
const many = (count, from = 0) => Array.from({ length: count }, (_, at) => recordOf(from + at, at % 3));
const byColour = { name: 'colour', termsOf: ({ fields }) => [fields[0].value, 'any', 'any'] };

/** What a state must do, on a plain list. */
function applied(list, change) {
  if (change.op === 'remove') return list.filter(({ key }) => key !== change.key);
  const { record } = change;
  const at = list.findIndex(({ key }) => key === record.key);
  if (at >= 0 && !(list[at].gone && !record.gone)) return list.with(at, record);
  return [...list.filter(({ key }) => key !== record.key), record];
}

function expectSame(state, list) {
  const print = (records) => [...records].map(({ key, fields, gone }) => `${key} ${fields[0].value} ${gone}`).join();
  expect([print(state.all('thing')), state.size]).toEqual([print(list), list.length]);
  for (let key = 0; key < 6; key++) expect(state.get('thing', `${key}`)).toBe(list.find((it) => it.key === `${key}`));
  for (const term of ['0', '1', 'any']) {
    const wanted = list.filter((record) => byColour.termsOf(record).includes(term));
    expect(print(state.find('thing', byColour, term))).toBe(print(wanted));
    expect(state.countOf('thing', byColour, term)).toBe(wanted.length);
  }
}

test('forks of forks each behave like a list of their own', () => {
  const key = fc.nat(5);
  const actions = fc.oneof(
    fc.tuple(key, fc.nat(2), fc.boolean()).map((it) => [{ op: 'put', record: recordOf(...it) }]),
    key.map((it) => [{ op: 'remove', kind: 'thing', key: String(it) }]),
    fc.nat(8).map((from) => many(260, from).map((record) => ({ op: 'put', record }))),
    fc.constantFrom('fork', 'fork', 'check'),
  );
  const steps = fc.array(fc.tuple(fc.nat(2), actions), { maxLength: 50, size: 'max' });
  const property = fc.property(steps, (script) => {
    const seed = many(260);
    const copies = [{ state: MemoryState.of(seed), list: seed }];
    for (const [back, action] of script) {
      const copy = copies.at(-1 - back) ?? copies[0];
      if (action === 'fork') copies.push({ state: copy.state.fork(), list: copy.list });
      else if (action === 'check') expectSame(copy.state, copy.list);
      else {
        copy.state.apply(action);
        copy.list = action.reduce(applied, copy.list);
      }
    }
    for (const { state, list } of copies) expectSame(state, list);
  });
  fc.assert(property, { seed: 8, numRuns: 60 });
});

test('a write to a fork indexes only what it changes', () => {
  const counting = { name: 'key', termsOf: vi.fn(({ key }) => [key]) };
  const seed = MemoryState.of(many(5000));
  seed.find('thing', counting, '7');
  const fork = seed.fork();
  fork.apply([{ op: 'put', record: recordOf(7, 'red') }]);
  expect(fork.find('thing', counting, '7')).toEqual([recordOf(7, 'red')]);
  expect(counting.termsOf).toHaveBeenCalledTimes(5002);
});
