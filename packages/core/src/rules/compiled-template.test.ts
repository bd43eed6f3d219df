import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MemoryState } from '../state/memory-state.js';
import { fillCompiled } from './compiled-template.js';
import { fill } from './template.js';

const name = fc.constantFrom('a', 'b', 'c');
const optional = (arbitrary, freq = 2) => fc.option(arbitrary, { nil: undefined, freq });
const seldom = (arbitrary) => fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, arbitrary);
const type = optional(fc.constantFrom('string', 'literal', 'list', 'object'));
const form = optional(fc.constantFrom('f', 'g'));
const few = (arbitrary) => fc.array(arbitrary, { maxLength: 4 });

const leaf = fc.record({ name, value: fc.constantFrom('1', 'x'), type, form });
const fields = few(fc.oneof(leaf, fc.record({ name, value: few(leaf), type, form })));
const record = optional(fc.record({ key: name, fields, hidden: fields }), 5);

const path = fc.constantFrom('', '', 'a', 'b', 'a/b', '~/a');
const stored = fc.record({
  from: fc.constant('record'),
  target: fc.constantFrom(0, -1),
  path,
  before: optional(fc.boolean()),
});
const simple = fc.oneof(
  stored,
  fc.record({ from: fc.constant('request'), path }),
  // It counts, so it shows a slot that is filled twice or out of turn.
  fc.constant({ from: 'serial', counter: 'n', serial: { prefix: '', width: 0, first: 1, step: 1 } }),
);
const source = fc.oneof(stored, simple, fc.record({ from: fc.constant('first'), of: few(simple) }));

const slotsOf = (children) =>
  few(
    fc.record({
      name,
      type,
      form,
      value: seldom(fc.constant('constant')),
      source: optional(source),
      forms: seldom(fc.constant({ a: 'h' })),
      children,
      rest: optional(fc.record({ source, except: few(name) })),
      each: seldom(source),
      when: seldom(source),
    }),
  );

const plain = (message) =>
  message.map(({ name, value, type, form }) => [name, type, form, typeof value === 'string' ? value : plain(value)]);

test('a compiled template gives what the general one gives', () => {
  const templates = slotsOf(slotsOf(optional(slotsOf(fc.constant(undefined)))));
  const property = fc.property(templates, fields, record, record, (slots, request, before, after) => {
    const scope = () => ({ request, state: new MemoryState(), subjects: [{ key: 'k', before, after }] });
    const expected = plain(fill(slots, scope()));
    // Twice, since a caller may add to what it was given.
    fillCompiled(slots, scope()).push({ name: 'added', value: '' });
    expect(plain(fillCompiled(slots, scope()))).toEqual(expected);
  });
  fc.assert(property, { seed: 8, numRuns: 500 });
});
