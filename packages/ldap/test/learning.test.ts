import type { Plain } from '@sv/core';
import { describe, expect, test } from 'vitest';
import { learned, type Recorded } from './support/stand-in.js';

type Fields = Record<string, Plain>;
const dn = (cn: string) => `cn=${cn},ou=a,o=x`;
const add = (cn: string, more: Fields = {}) => ({
  op: 'add',
  dn: dn(cn),
  attributes: { objectClass: 'person', cn, sn: 's', ...more },
});
const bind = (name: string, password: string) => ({ op: 'bind', dn: name, password });
const remove = (cn: string) => ({ op: 'delete', dn: dn(cn) });
const modify = (cn: string, ...changes: Fields[]) => ({ op: 'modify', dn: dn(cn), changes });
const read = (cn: string, ...attributes: string[]) => ({ op: 'search', dn: dn(cn), scope: 'base', attributes });
const shown = (cn: string, attributes: Fields, ...asked: string[]): Recorded => [
  read(cn, ...asked),
  { entries: [{ dn: dn(cn), attributes }] },
];
const found = (filter: string, ...names: string[]): Recorded => [
  { op: 'search', dn: 'o=x', filter, attributes: ['1.1'] },
  { entries: names.map((cn) => ({ dn: dn(cn) })) },
];

test('one life cycle, with the parent never shown, serves a new name', () => {
  const service = learned(
    [add('ada')],
    shown('ada', add('ada').attributes),
    [remove('ada')],
    [read('ada'), { result: 'noSuchObject', matchedDN: 'ou=a,o=x' }],
  );
  expect(service.resultOf(add('bob', { title: 'Cook' }))).toBe('success');
  expect(service.read(dn('bob'))).toEqual({ objectClass: ['person'], cn: ['bob'], sn: ['s'], title: ['Cook'] });
  expect(service.resultOf(add('bob'))).toBe('entryAlreadyExists');
  expect(service.resultOf(remove('bob'))).toBe('success');
  expect(service.send(read('bob'))).toMatchObject({ result: 'noSuchObject', matchedDN: 'ou=a,o=x' });
});

describe('outcomes come from the recording', () => {
  test('a directory that refused every delete refuses deletes', () => {
    const refusal = { result: 'unwillingToPerform', diagnostic: 'Entries are kept.' };
    const service = learned([add('ada')], [remove('ada'), refusal], shown('ada', add('ada').attributes));
    service.send(add('bob'));
    expect(service.send(remove('bob'))).toMatchObject(refusal);
    expect(service.read(dn('bob'))).toBeDefined();
  });

  test('an anonymous write is refused whatever else is wrong with it', () => {
    const refusal = { result: 'strongerAuthRequired', diagnostic: 'Bind first.' };
    const service = learned(
      [add('ada'), refusal],
      [bind('cn=root,o=x', 'pw')],
      [add('ada')],
      [add('ada'), { result: 'entryAlreadyExists' }],
    );
    expect(service.send({ ...add('bob'), dn: 'cn=bob,ou=none,o=x' })).toMatchObject(refusal);
    expect(
      [bind('cn=root,o=x', 'no'), add('bob'), bind('CN=root, o=x', 'pw'), add('bob')].map(service.resultOf),
    ).toEqual(['invalidCredentials', 'strongerAuthRequired', 'success', 'success']);
  });

  test('a refusal met by one kind of write holds for the others, after the checks that came before it', () => {
    const denied = { result: 'insufficientAccessRights' };
    const service = learned(
      [bind('cn=root,o=x', 'pw')],
      [add('ada', { userPassword: 'a' })],
      [add('eve')],
      [add('max')],
      [remove('max')],
      [bind(dn('ada'), 'a')],
      [remove('eve'), denied],
      [remove('max'), { result: 'noSuchObject', matchedDN: 'ou=a,o=x' }],
    );
    for (const sent of [bind('cn=root,o=x', 'pw'), add('bob', { userPassword: 'b' }), bind(dn('bob'), 'b')])
      service.send(sent);
    expect([add('kim'), remove('bob'), remove('kim')].map(service.resultOf)).toEqual([
      denied.result,
      denied.result,
      'noSuchObject',
    ]);
  });

  test('a refused search shows no entries', () => {
    const search = { op: 'search', dn: 'o=x', filter: '(cn=ada)' };
    const service = learned(
      [search, { result: 'insufficientAccessRights' }],
      [bind('cn=root,o=x', 'pw')],
      [add('ada')],
      found('(cn=ada)', 'ada'),
    );
    for (const sent of [bind('cn=root,o=x', 'pw'), add('bob'), bind('', '')]) service.send(sent);
    expect(service.send({ ...search, filter: '(cn=bob)' })).toMatchObject({
      result: 'insufficientAccessRights',
      entries: [],
    });
  });

  test('a refused search from the root hides nothing else', () => {
    const everywhere = { op: 'search', dn: '', filter: '(cn=*)' };
    const service = learned([add('ada')], [everywhere, { result: 'noSuchObject' }]);
    service.send(add('bob'));
    expect(service.send(everywhere)).toMatchObject({ result: 'noSuchObject', entries: [] });
    expect(service.find('(cn=bob)')).toEqual([dn('bob')]);
  });

  test('a diagnostic quotes the attribute at fault', () => {
    const twice = (name: string) => modify('ada', { add: { [name]: 's' } });
    const service = learned(
      [add('ada', { title: 's' })],
      [twice('sn'), { result: 'attributeOrValueExists', diagnostic: 'sn: value #0 is there' }],
    );
    service.send(add('ada', { title: 's' }));
    expect(service.send(twice('title')).diagnostic).toBe('title: value #0 is there');
  });

  test('searches that found nothing do not stop later ones from finding', () => {
    const service = learned([add('ada')], found('(cn=eve)'), found('(cn=max)'));
    service.send(add('bob'));
    expect(service.find('(cn=bob)')).toEqual([dn('bob')]);
  });
});

describe('the starting state', () => {
  test('undoes renames and writes', () => {
    const service = learned(
      [
        modify(
          'ada',
          { add: { mail: 'new' } },
          { delete: { mail: 'old' } },
          { increment: { uidNumber: '5' } },
          { replace: { title: 'B' } },
        ),
      ],
      [{ op: 'modifyDN', dn: dn('ada'), newRdn: 'cn=eve', deleteOldRdn: true }],
      shown('eve', { sn: 'Byron', mail: ['kept', 'new'], uidNumber: '12', title: 'B', cn: 'eve' }),
    );
    expect(service.read(dn('ada'))).toEqual({ sn: ['Byron'], mail: ['old', 'kept'], uidNumber: ['7'], cn: ['ada'] });
    expect(service.read(dn('eve'))).toBeUndefined();
  });

  test('credits an entry seen after its parent moved to the first name', () => {
    const service = learned(
      [{ op: 'modifyDN', dn: 'ou=old,o=x', newRdn: 'ou=a', deleteOldRdn: true }],
      shown('ada', { cn: 'ada' }),
    );
    expect(service.find('(cn=ada)')).toEqual(['cn=ada,ou=old,o=x']);
  });

  test('merges partial views, compares and the filters that an entry passed', () => {
    const service = learned(
      shown('ada', { sn: 'Byron' }, 'sn'),
      [{ op: 'compare', dn: dn('ada'), assertion: { title: 'Cook' } }, { result: 'compareTrue' }],
      found('(&(l=Paris)(mail=*))', 'ada'),
      found('(&(sn=Byron)(!(st=Cold)))'),
    );
    expect(service.read(dn('ada'), 'sn', 'title', 'l', 'mail', 'st')).toEqual({
      sn: ['Byron'],
      title: ['Cook'],
      l: ['Paris'],
      st: ['Cold'],
    });
    expect(service.find('(mail=*)')).toEqual([dn('ada')]);
  });

  test('holds those who bind, with a password that can be changed', () => {
    const service = learned([bind(dn('ada'), 'first')], [modify('ada', { replace: { userPassword: 'second' } })]);
    const steps = [
      bind(dn('ada'), 'first'),
      modify('ada', { replace: { userPassword: 'third' } }),
      bind(dn('ada'), 'first'),
      bind(dn('ada'), 'third'),
    ];
    expect(steps.map(service.resultOf)).toEqual(['success', 'success', 'invalidCredentials', 'success']);
  });

  test('has a root DSE that lists the naming contexts', () => {
    expect(learned([add('ada')], found('(cn=ada)', 'ada')).read('', '+')?.namingContexts).toEqual(['o=x']);
  });
});

describe("a server's habits", () => {
  const afterAdding = (...conversation: Recorded[]) => {
    const service = learned(...conversation);
    service.send(add('bob', { shoesize: '9', userPassword: 'pw' }));
    return service;
  };

  test('its spelling, its superclasses, and the password that it never shows', () => {
    const service = afterAdding(
      [add('ada', { SHOESIZE: '8', userPassword: 'pw' })],
      shown('ada', { objectClass: ['person', 'top'], cn: 'ada', sn: 's', shoeSize: '8' }),
    );
    expect(service.read(dn('bob'))).toEqual({
      objectClass: ['person', 'top'],
      cn: ['bob'],
      sn: ['s'],
      shoeSize: ['9'],
    });
  });

  test('the attributes that it adds', () => {
    const added = { madeAt: '20200101120000.0Z', guid: '01234567-89ab-cdef-0123-456789abcdef', name: 'ada', kind: '4' };
    const service = afterAdding(
      [add('ada')],
      shown('ada', { ...add('ada').attributes, ...added }),
      shown('ada', { entryDN: dn('ada') }, '+'),
    );
    expect(service.read(dn('bob'))).toMatchObject({ madeAt: ['20310506000000.0Z'], name: ['bob'], kind: ['4'] });
    expect(service.read(dn('bob'))?.guid?.[0]).toMatch(/^(?!01234567)[\da-f-]{36}$/);
    expect(service.read(dn('bob'), '+')).toEqual({ entryDN: [dn('bob')] });
  });

  test('whether it orders text', () => {
    expect(afterAdding([add('ada')], found('(cn>=a)', 'ada')).find('(cn>=b)')).toEqual([dn('bob')]);
    expect(afterAdding([add('ada')], found('(cn>=a)')).find('(cn>=b)')).toEqual([]);
  });

  test('whether an approximate match goes by sound', () => {
    const service = afterAdding([add('smith')], found('(cn~=smyth)', 'smith'));
    service.send(add('philips'));
    expect(['(cn~=filips)', '(cn~=rob)'].map((filter) => service.find(filter))).toEqual([[dn('philips')], []]);
  });

  test('what its own classes require', () => {
    const badge = (cn: string, more: Fields = {}) => add(cn, { objectClass: 'badge', ...more });
    const service = learned([badge('ada', { colour: 'red' })], [badge('eve'), { result: 'objectClassViolation' }]);
    expect([badge('bob'), badge('bob', { colour: 'blue' })].map(service.resultOf)).toEqual([
      'objectClassViolation',
      'success',
    ]);
  });

  test('that it renames only leaves', () => {
    const rename = (name: string, newRdn: string) => ({ op: 'modifyDN', dn: name, newRdn, deleteOldRdn: true });
    const service = afterAdding(
      [add('ada')],
      [rename('ou=a,o=x', 'ou=b'), { result: 'notAllowedOnNonLeaf' }],
      [rename(dn('ada'), 'cn=eve')],
    );
    expect([rename('ou=a,o=x', 'ou=c'), rename(dn('bob'), 'cn=max')].map(service.resultOf)).toEqual([
      'notAllowedOnNonLeaf',
      'success',
    ]);
  });

  test('how many rounds a SASL bind takes', () => {
    const sasl = (credentials: string) => ({ op: 'bind', dn: '', mechanism: 'NTLM', credentials });
    const service = learned([sasl('a'), { result: 'saslBindInProgress', serverCredentials: 'b' }], [sasl('c')]);
    expect([sasl('x'), sasl('y')].map(service.resultOf)).toEqual(['saslBindInProgress', 'success']);
  });
});
