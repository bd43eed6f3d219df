import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mapLeaves, printMessage, UNTYPED } from '../message/message.js';
import { tokenise, untokenise } from './tokenise.js';

const untyped = (value) => [{ name: UNTYPED, value }];

test.each([
  ['SET colour  red\r\n', '{0:SET,1:colour,2:red}'],
  ['ADD id=7 name="Ann Lee" now', '{0:ADD,id:7,name:Ann Lee,1:now}'],
  ['{id:2,op:DeleteRsp,result:Not found}', '{id:2,op:DeleteRsp,result:Not found}'],
  ['PUT|42||Ann Lee\n', '{0:PUT,1:42,2:,3:Ann Lee}'],
  ['op=D;cn=Judith', '{op:D,cn:Judith}'],
  ['SET k dGV4dA==', '{0:SET,1:k,2:dGV4dA==}'],
])('finds the fields of %j', (text, printed) => {
  expect(printMessage(tokenise(untyped(text)))).toBe(printed);
});

test('gives back any text exactly', () => {
  const text = fc.string({ unit: fc.constantFrom(...'ab1 =:,;|"{}\\\r\n\t\u001f'), maxLength: 14 });
  fc.assert(
    fc.property(text, (value) => {
      expect(untokenise(tokenise(untyped(value)))).toEqual(untyped(value));
    }),
    { seed: 1, numRuns: 5000 },
  );
});

test('writes tokens that were replaced, repeated, added or left out', () => {
  const tokens = tokenise(untyped('OK name=ann x\r\n'));
  const [ok, name, x] = mapLeaves(tokens, (text) => (text === 'ann' ? 'bob' : text));
  expect(untokenise([ok, name, x, x])).toEqual(untyped('OK name=bob x x\r\n'));
  expect(untokenise([ok, { name: 'age', value: '3' }])).toEqual(untyped('OK age=3\r\n'));
  expect(untokenise([x, ok])).toEqual(untyped('x OK\r\n'));
});

test('leaves other messages alone', () => {
  const message = [{ name: '0', value: 'a b', form: '$' }];
  expect(tokenise(message)).toBe(message);
  expect(untokenise(message)).toBe(message);
});
