import { expect, test } from 'vitest';
import { ask, testService } from '../testing/setup.js';
import { fieldsOf, keepingUnedited } from './plain-record.js';

test('records written as plain JSON are served, and those that clients write can be read', async () => {
  const service = testService();
  const { records } = service.sandbox('mine');
  expect(await records.put({ key: 'B', fields: { value: 7 } })).toEqual([
    { kind: 'counter', key: 'b', fields: { value: 7 } },
  ]);
  expect(await ask(service, 'op=add key=b by=1', 'mine')).toBe('status=ok value=8');
  expect((await records.get('B'))?.fields).toEqual({ value: '8' });
  expect([await records.delete('B'), await records.delete('B')]).toEqual([true, false]);
  expect(await ask(service, 'op=get key=b', 'mine')).toBe('status=missing');
});

test('a list is paged and searched, and reading makes no sandbox', async () => {
  const service = testService();
  const { records } = service.sandbox();
  await records.put(Array.from({ length: 250 }, (_, key) => ({ key, fields: { value: key % 2 ? 'Odd' : 'even' } })));
  const keysOf = async (query: object) => {
    const page = await records.list(query);
    return [page.total, ...page.records.map(({ key }) => key)];
  };
  expect(await keysOf({ limit: 2 })).toEqual([251, 'a', '0']);
  expect(await keysOf({ offset: 249 })).toEqual([251, '248', '249']);
  expect(await keysOf({ search: 'odd', offset: 1, limit: 1 })).toEqual([125, '3']);
  expect((await service.sandbox('unused').records.list()).total).toBe(1);
  expect(await service.sandboxes()).toMatchObject([{ name: 'default', records: 251, written: true }]);
});

test.each([
  [{ kind: 'widget', key: 'x', fields: {} }, /no kind of record "widget"; its kinds are "counter"/],
  [{ key: 'x' }, /Record 2 is not valid \(fields/],
  [{ key: 'x', fields: {}, feilds: {} }, /"feilds"/],
])('with %j among them, no record is written', async (bad, message) => {
  const { records } = testService().sandbox();
  await expect(records.put([{ key: 'good', fields: {} }, bad as never])).rejects.toThrow(message);
  expect(await records.get('good')).toBeUndefined();
});

test('a field named __proto__ is a field', async () => {
  const { records } = testService().sandbox();
  await records.put(JSON.parse('{"key":"p","fields":{"__proto__":{"x":1}}}'));
  expect(JSON.stringify((await records.get('p'))?.fields)).toBe('{"__proto__":{"x":1}}');
});

test('an edit keeps the spelling of the fields that it leaves alone', () => {
  const before = [
    { name: 'balance', value: '0.00', type: 'literal' as const },
    { name: 'tag', value: 'x', form: 'ns' },
    { name: 'tag', value: 'y' },
  ];
  expect(keepingUnedited(fieldsOf({ balance: '0.00', tag: ['x', 'y'] }), before)).toEqual(before);
  expect(keepingUnedited(fieldsOf({ tag: ['x', 'z'] }), before)).toMatchObject([
    { name: 'tag', value: 'x' },
    { name: 'tag', value: 'z' },
  ]);
});
