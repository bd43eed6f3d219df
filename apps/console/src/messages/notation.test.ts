import { fromPlain, toPlain } from '@sv/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseNotation, printNotation } from './notation.js';

const edit = (message, from, to) => parseNotation(printNotation(message).replace(from, to), message);

const awkward = fc.constantFrom('', ' a ', '0.00', 'null', '#', '- a', 'a: b', '*a', '<<', '---', 'a\r\n', '__proto__');
const text = fc.oneof(awkward, fc.string(), fc.string({ unit: 'binary' }), fc.string({ minLength: 60, maxLength: 90 }));

test('an unedited message without types comes back as it was, repeated names and forms included', () => {
  const { fields } = fc.letrec((tie) => ({
    fields: fc.array(tie('field'), { maxLength: 4 }),
    field: fc.oneof(
      { maxDepth: 3 },
      fc.record({ name: text, value: text, form: text }, { requiredKeys: ['name', 'value'] }),
      fc.record({ name: text, value: tie('fields') }),
      fc.record({
        name: text,
        type: fc.constant('list'),
        value: fc.array(text.map((value) => ({ name: '#', value }))),
      }),
    ),
  }));
  const roundTrip = (message) => {
    expect(parseNotation(printNotation(message), message)).toEqual(message);
  };
  fc.assert(fc.property(fields, roundTrip), { seed: 1, numRuns: 300 });
});

test('an unedited JSON body keeps its types', () => {
  const roundTrip = (body) => {
    const message = fromPlain({ body });
    expect(parseNotation(printNotation(message), message)).toEqual(message);
  };
  fc.assert(fc.property(fc.jsonValue(), roundTrip), { seed: 1, numRuns: 300 });
});

test('in JSON, quotes decide between a number and a string, for new fields too', () => {
  const message = fromPlain({ body: { zip: '1234', tags: [] } });
  const edited = edit(message, 'tags: []', 'tags: [1, "2"]\n  done: true\n  owner: {name: Ada}');
  expect(toPlain(edited)).toEqual({ body: { zip: '1234', tags: [1, '2'], done: true, owner: { name: 'Ada' } } });
  expect(toPlain(edit(message, '"1234"', '1234'))).toEqual({ body: { zip: 1234, tags: [] } });
});

test('a field that is repeated gets the form of the first', () => {
  const message = [{ name: 'item', value: 'a', form: 'urn:x' }];
  expect(edit(message, 'item: a', 'item: a\nitem: 1.50')).toEqual([...message, { ...message[0], value: '1.50' }]);
});

test.each([
  ['a: 1\nb: "open\n', /^Line \d/],
  ['a: 1\n b: 2\n', /^Line 1/],
  ['', /no fields/],
  ['a: &x 1\nb: *x', /not plain text/],
])('%j is refused with the reason', (written, reason) => {
  expect(() => parseNotation(written, [])).toThrow(reason);
});
