import fc from 'fast-check';
import { expect, test } from 'vitest';
import { linkTo, parseRoute } from './route.js';

test('a link carries any service name and key', () => {
  const text = fc.oneof(fc.string({ minLength: 1 }), fc.string({ unit: 'grapheme', minLength: 1 }));
  const roundTrip = (service, key) => {
    expect(parseRoute(linkTo(service, 'journal', { key }))).toEqual({ service, page: 'journal', query: { key } });
  };
  fc.assert(fc.property(text, text, roundTrip), { seed: 1 });
});

test('a damaged link still opens a page', () => {
  expect(parseRoute('#/caf%C3/constructor')).toEqual({ service: 'caf%C3', page: 'model', query: {} });
  expect(parseRoute('#nonsense').service).toBeUndefined();
});
