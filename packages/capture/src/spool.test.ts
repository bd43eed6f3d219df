import { seededRandom } from '@sv/core';
import { expect, test } from 'vitest';
import { Spool } from './spool.js';

test('gives back every exchange as it came, packed or not, and then holds none', () => {
  const random = seededRandom(3);
  const bytes = () => Buffer.alloc(Math.floor(random() ** 4 * 90_000), String(random()));
  const exchanges = Array.from({ length: 200 }, (_, at) => ({
    connection: String(at),
    request: bytes(),
    response: [undefined, Buffer.alloc(0), bytes()][at % 3],
  }));
  const spool = new Spool(1);
  for (const exchange of exchanges) spool.push(exchange);

  const printed = (all) => all.map((it) => [it.connection, it.request.toString(), it.response?.toString()]);
  const drained = [...spool.drain()];
  expect(printed(drained)).toEqual(printed(exchanges));
  expect(drained.some((exchange) => !exchanges.includes(exchange))).toBe(true);
  expect([...spool.drain()]).toEqual([]);
});
