import { expect, test, vi } from 'vitest';
import { AttributeSet } from './attribute-set.js';
import { NO_HABITS } from './habits.js';
import { Server } from './server.js';

const COUNT = 2000;

test('values added one at a time are each normalised once', () => {
  const server = new Server(NO_HABITS);
  const description = server.typeOf('description');
  const type = { ...description, normalise: vi.fn(description.normalise) };
  const attributes = new AttributeSet(server);
  for (let at = 0; at < COUNT; at++) attributes.add(type, [`Value ${at}`]);
  expect(type.normalise).toHaveBeenCalledTimes(COUNT);
  expect([attributes.add(type, ['new', 'VALUE 7']), attributes.delete(type, ['value 0', 'absent'])]).toEqual([1, 1]);
  expect(attributes.values(type)).toHaveLength(COUNT);
});

test('adding an attribute does not look at the others', () => {
  const server = new Server(NO_HABITS);
  const types = Array.from({ length: COUNT }, (_, at) => server.typeOf(`a${at}`));
  const attributes = new AttributeSet(server);
  const typeOf = vi.spyOn(server, 'typeOf');
  for (const type of types) attributes.add(type, ['x']);
  expect(typeOf).not.toHaveBeenCalled();
  expect(attributes.fields.map(({ name }) => name)).toEqual(types.map(({ name }) => name));
});
