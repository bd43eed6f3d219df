import fs from 'node:fs';
import { fromPlain, MemoryState, NEW_SESSION, type Plain, type StateView, toPlain } from '@sv/core';
import { describe, expect, test } from 'vitest';
import { codec } from '../src/codec.js';
import { NO_HABITS } from '../src/directory/habits.js';
import { semantics } from '../src/semantics.js';
import { paged, request } from './support/messages.js';
import type { Answer } from './support/stand-in.js';

const entry = (key: string, fields: Record<string, Plain> = {}) =>
  semantics.normalise?.({ kind: 'entry', key, fields: fromPlain(fields) }) as never;
const [ADA, BOB] = ['cn=Ada,ou=a,o=x', 'cn=Bob,ou=a,o=x'];

/** A small directory that gives the specification's replies. */
function directory() {
  const interpret = semantics.interpreter({ ...NO_HABITS, suffixes: ['o=x'] } as never);
  const state = MemoryState.of([entry('o=x')]);
  let session = NEW_SESSION;
  const send = (fields: Record<string, Plain>) => {
    const {
      reply = [],
      changes,
      session: next,
    } = interpret(request(fields), { state, session, now: 0, random: () => 0.5 });
    const accepted = codec.verdictOf?.(reply) === 'accepted';
    if (accepted) state.apply(changes);
    session = (accepted ? next?.accepted : next?.refused) ?? session;
    return toPlain(reply) as unknown as Answer;
  };
  const add = (dn: string, attributes: Record<string, Plain>) => send({ op: 'add', dn, attributes });
  add('ou=a,o=x', { objectClass: 'organizationalUnit' });
  add(ADA, {
    objectclass: 'inetorgperson',
    sn: 'Byron  King',
    'sn;lang-fr': 'Roi',
    uidNumber: '90',
    mobile: '+1 555-01',
    userPassword: 'pw',
  });
  add(BOB, { objectClass: 'account', uidNumber: '100', seeAlso: 'CN=ada, OU=A,O=X', flags: '6' });
  const find = (filter: Plain, more = {}) =>
    send({ op: 'search', dn: 'o=x', filter, ...more }).entries.map(({ dn }) => dn);
  const read = (dn: string, more = {}) => send({ op: 'search', dn, scope: 'base', ...more }).entries[0]?.attributes;
  return { send, add, find, read };
}

describe('search', () => {
  test.each([
    ['(SN=byron king)', [ADA]],
    ['(surname=roi)', [ADA]],
    [{ equal: { 'sn;lang-fr': 'Byron King' } }, []],
    ['(sn=by*n k*G)', [ADA]],
    ['(cn=Ad*da)', []],
    ['(uidNumber>=95)', [BOB]],
    ['(uidNumber<=95)', [ADA]],
    ['(!(uidNumber>=many))', []],
    ['(mobile=+155501)', [ADA]],
    ['(seeAlso=cn=ADA,ou=a,o=x)', [BOB]],
    ['(objectClass=person)', [ADA]],
    ['(&(uidNumber=*)(!(sn=*)))', [BOB]],
    ['(|(cn=bob)(cn=ada)(flags=6))', [ADA, BOB]],
    ['(cn~=ADA)', [ADA]],
    ['(cn:caseExactMatch:=ada)', []],
    ['(flags:1.2.840.113556.1.4.803:=2)', [BOB]],
    ['(&(cn=*)(ou:dn:=A))', [ADA, BOB]],
  ])('%j', (filter, found) => expect(directory().find(filter)).toEqual(found));

  test.each([
    ['base', ['o=x']],
    ['one', ['ou=a,o=x']],
    ['children', ['ou=a,o=x', ADA, BOB]],
  ])('keeps to the scope %s', (scope, found) => expect(directory().find('(objectClass=*)', { scope })).toEqual(found));

  test('shows the attributes asked for, with their subtypes', () => {
    const { read } = directory();
    expect(read(ADA, { attributes: ['SN'] })).toEqual({ sn: ['Byron  King'], 'sn;lang-fr': ['Roi'] });
    expect(read(ADA, { attributes: ['1.1'] })).toEqual({});
    expect(read(ADA, { attributes: ['cn'], typesOnly: true })).toEqual({ cn: [] });
  });

  test('exceeds the size limit only if more entries match', () => {
    const results = [1, 2].map((sizeLimit) =>
      directory().send({ op: 'search', dn: 'o=x', filter: '(cn=*)', sizeLimit }),
    );
    expect(results.map(({ result, entries }) => `${result} ${entries.length}`)).toEqual([
      'sizeLimitExceeded 1',
      'success 2',
    ]);
  });

  test('keeps its place between pages when entries go', () => {
    const { send } = directory();
    const page = (cookie?: string) => send({ op: 'search', dn: 'o=x', filter: '(cn=*)', controls: paged(1, cookie) });
    expect(page('made up').result).toBe('unwillingToPerform');
    const cookie = page().controls[0]?.cookie;
    send({ op: 'delete', dn: ADA });
    expect(page(cookie)).toMatchObject({ entries: [{ dn: BOB }], controls: [{ cookie: '' }] });
  });

  test('sorts as the control asks', () => {
    const value = { sequence: { sequence: { string: 'uidNumber', context1: 'base64:/w==' } } };
    expect(directory().find('(cn=*)', { controls: [{ type: '1.2.840.113556.1.4.473', value }] })).toEqual([BOB, ADA]);
  });

  test('looks at no more entries for an equality than hold the value', () => {
    const people = Array.from({ length: 500 }, (_, at) => entry(`cn=p${at},o=x`, { objectClass: 'person' }));
    const state = MemoryState.of([entry('o=x'), ...people]);
    let listed = 0;
    const counting: StateView = {
      get: (kind, key) => state.get(kind, key),
      counter: () => undefined,
      countOf: (...query) => state.countOf(...query),
      all: () => expect.unreachable(),
      find: (...query) => state.find(...query).filter(() => ++listed),
    };
    const search = request({ op: 'search', dn: 'o=x', filter: '(&(|(cn=P7)(cn=p8))(objectClass=person))' });
    semantics.interpreter(NO_HABITS as never)(search, {
      state: counting,
      session: NEW_SESSION,
      now: 0,
      random: Math.random,
    });
    expect(listed).toBe(2);
  });
});

test.each<[Record<string, Plain>, string]>([
  [{ op: 'add', dn: 'CN=ADA, ou=a,o=x', attributes: { sn: 'x' } }, 'entryAlreadyExists'],
  [{ op: 'add', dn: 'cn=c,ou=none,o=x', attributes: { sn: 'x' } }, 'noSuchObject'],
  [{ op: 'delete', dn: 'ou=a,o=x' }, 'notAllowedOnNonLeaf'],
  [{ op: 'delete', dn: 'nonsense' }, 'invalidDNSyntax'],
  [{ op: 'delete', dn: BOB, controls: [{ type: '1.2.3', critical: true }] }, 'unavailableCriticalExtension'],
  [{ op: 'modify', dn: ADA, changes: [{ add: { mobile: '+155501' } }] }, 'attributeOrValueExists'],
  [{ op: 'modify', dn: ADA, changes: [{ delete: { sn: 'other' } }] }, 'noSuchAttribute'],
  [{ op: 'modify', dn: ADA, changes: [{ replace: { cn: 'other' } }] }, 'notAllowedOnRDN'],
  [{ op: 'modifyDN', dn: ADA, newRdn: 'cn=bob' }, 'entryAlreadyExists'],
  [{ op: 'modifyDN', dn: 'ou=a,o=x', newRdn: 'ou=a', newSuperior: ADA }, 'unwillingToPerform'],
  [{ op: 'compare', dn: ADA, assertion: { sn: 'byron king' } }, 'compareTrue'],
  [{ op: 'compare', dn: ADA, assertion: { sn: 'other' } }, 'compareFalse'],
  [{ op: 'compare', dn: ADA, assertion: { title: 'x' } }, 'noSuchAttribute'],
  [{ op: 'bind', dn: ADA, password: 'PW' }, 'invalidCredentials'],
  [{ op: 'bind', dn: ADA }, 'unwillingToPerform'],
])('%j gives %s', (fields, result) => expect(directory().send(fields).result).toBe(result));

test('a modify applies its changes in order', () => {
  const { send, read } = directory();
  send({
    op: 'modify',
    dn: BOB,
    changes: [
      { add: { mail: ['a', 'b'] } },
      { delete: { mail: 'A' } },
      { increment: { uidNumber: '-1' } },
      { replace: { flags: [] } },
    ],
  });
  expect(read(BOB, { attributes: ['mail', 'uidNumber', 'flags'] })).toEqual({ mail: ['b'], uidNumber: ['99'] });
});

test('a rename takes the subtree along, and keeps the old value unless told to delete it', () => {
  const { send, find, read } = directory();
  send({ op: 'modifyDN', dn: 'ou=a,o=x', newRdn: 'OU=B', deleteOldRdn: false });
  expect(read('ou=b,o=x')?.ou).toEqual(['a', 'B']);
  send({ op: 'modifyDN', dn: 'cn=ada,ou=b,o=x', newRdn: 'cn=Eve', deleteOldRdn: true, newSuperior: 'o=x' });
  expect(find('(cn=*)')).toEqual(['cn=Eve,o=x', 'cn=Bob,ou=B,o=x']);
  expect(find('(cn=ada)')).toEqual([]);
  expect(send({ op: 'delete', dn: ADA }).matchedDN).toBe('o=x');
});

test('a user binds, changes their password, and is anonymous after a failed bind', () => {
  const { send } = directory();
  const whoAmI = () => send({ op: 'extended', name: '1.3.6.1.4.1.4203.1.11.3' }).value;
  send({ op: 'bind', dn: ADA.toLowerCase(), password: 'pw' });
  expect(whoAmI()).toBe(`dn:${ADA}`);
  const { generatedPassword = '' } = send({ op: 'extended', name: '1.3.6.1.4.1.4203.1.11.1', oldPassword: 'pw' });
  expect(send({ op: 'bind', dn: ADA, password: generatedPassword }).result).toBe('success');
  expect(send({ op: 'bind', dn: ADA, password: 'pw' }).result).toBe('invalidCredentials');
  expect(whoAmI()).toBe('');
});

test('a hashed password binds, and its hash does not', () => {
  const { send, add } = directory();
  const userPassword = '{SHA}5en6G6MezRroT3XKqkdPOmY/BfQ=';
  add('cn=c,o=x', { userPassword });
  const results = ['secret', userPassword].map((password) => send({ op: 'bind', dn: 'cn=c,o=x', password }).result);
  expect(results).toEqual(['success', 'invalidCredentials']);
});

test('names the place where stored habits or a record are wrong', () => {
  expect(() => semantics.interpreter({ ...NO_HABITS, traits: ['sings'] } as never)).toThrow('habits.traits.0');
  expect(() => entry('Ada')).toThrow('The key "Ada" is not a DN');
});

test('reads habits stored in the first format', () => {
  const interpret = semantics.interpreter(
    JSON.parse(fs.readFileSync(new URL('fixtures/habits-v1.json', import.meta.url), 'utf8')),
  );
  const context = { state: MemoryState.of([entry('o=x')]), session: NEW_SESSION, now: 0, random: Math.random };
  const obstacleTo = (fields: Record<string, Plain>) => interpret(request(fields), context).obstacle;
  expect(obstacleTo({ op: 'bind', dn: 'cn=root,o=x', password: 'pw' })).toBeUndefined();
  expect(obstacleTo({ op: 'add', dn: 'cn=a,o=x', attributes: { objectClass: 'person' } })).toBe(
    'a required attribute would be missing',
  );
});
