import { expect, test } from 'vitest';
import { exchange, routedCodec } from '../../test/text-traces.js';
import { responseClusterer } from './response-types.js';

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const cluster = (trace) => responseClusterer(trace, routedCodec)(trace);
const sizesOf = (trace) => [...cluster(trace).members].map(([name, { length }]) => [name, length]);

test("the service's own words tell responses of one shape apart", () => {
  const trace = times(30, (at) => exchange('POST /pay', { at }, 200, { outcome: at % 3 ? 'Paid' : 'Declined', at }));
  expect(sizesOf(trace)).toEqual([
    ['200(Declined)', 10],
    ['200(Paid)', 20],
  ]);
});

test('values that clients send, and optional fields, make no new type', () => {
  const trace = times(30, (at) => {
    const task = { priority: at % 2 ? 'low' : 'high', done: at % 3 === 0, ...(at % 5 === 0 && { note: `n${at}` }) };
    return exchange('POST /tasks', task, 201, task);
  });
  expect(sizesOf(trace)).toEqual([['201', 30]]);
});

test('an empty result is a type of its own, and the length of a list is not', () => {
  const list = (length) =>
    exchange(
      'GET /tasks',
      undefined,
      200,
      times(length, (id) => ({ id })),
    );
  expect(sizesOf([0, 1, 2].map(list))).toEqual([
    ['200', 1],
    ['200(body[])', 2],
  ]);
});

test('responses with unlike fields are different types, and an unseen one is of none', () => {
  const reply = (body, status = 200) => exchange('GET /x', undefined, status, body);
  const types = cluster([reply({ a: 1, b: 2, c: 3 }), reply({ d: 1, e: 2, f: 3 })]);
  expect(types.typeOf(reply({ d: 7, e: 8 }).response)).toBe('200 #2');
  expect(types.typeOf(reply({ a: 1, b: 2, c: 3 }, 500).response)).toBeUndefined();
});
