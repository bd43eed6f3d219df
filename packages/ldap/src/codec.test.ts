import { DEFAULT_LIMITS, forEachLeaf, leafOfBytes, printMessage, textAt } from '@sv/core';
import * as asn1 from 'asn1js';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { paged, request, response } from '../test/support/messages.js';
import { codec } from './codec.js';

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const leaf = (name: string, value: unknown) => ({ name, value });
const list = (name: string, values: unknown[]) => ({
  name,
  value: values.map((value) => leaf('#', value)),
  type: 'list',
});

const text = fc
  .oneof(fc.string({ unit: 'grapheme' }), fc.constant('base64:x'))
  .map((value) => leafOfBytes(Buffer.from(value)));
const value = fc.oneof(text, fc.uint8Array({ maxLength: 300, size: 'max' }).map(leafOfBytes));
const number = fc.integer({ min: 0, max: 2 ** 31 - 1 }).map(String);
const flag = fc.boolean().map(String);
const field = (name: string, values: fc.Arbitrary<unknown>) => values.map((drawn) => leaf(name, drawn));
const fields = (...parts: fc.Arbitrary<unknown>[]) => fc.tuple(...parts).map((drawn) => drawn.flat().filter(Boolean));
const few = <T>(items: fc.Arbitrary<T>, minLength = 0) => fc.array(items, { minLength, maxLength: 3 });
const listed = (name: string, items: fc.Arbitrary<unknown>, least = 0) =>
  few(items, least).map((drawn) => list(name, drawn));
const oneOf = (name: string, ...values: string[]) => field(name, fc.constantFrom(...values));
const type = fc.constantFrom('cn', 'jpegPhoto;binary', '__proto__', 'and', '2.5.4.3');
const attribute = type.chain((name) => listed(name, value));
const assertion = fields(type.chain((name) => field(name, value)));
const { filter } = fc.letrec((tie) => ({
  filter: fc.oneof(
    { maxDepth: 3 },
    field('present', type),
    ...['equal', 'greaterOrEqual', 'lessOrEqual', 'approx'].map((kind) => field(kind, assertion)),
    field(
      'substrings',
      fields(field('cn', fields(fc.option(field('initial', value)), few(field('any', value)), field('final', value)))),
    ),
    field(
      'extensible',
      fields(fc.option(field('rule', text)), field('match', assertion), fc.option(field('dnAttributes', flag))),
    ),
    ...['and', 'or'].map((kind) => field(kind, few(tie('filter')))),
    field('not', fields(tie('filter'))),
  ),
}));
const control = fc.oneof(
  fields(
    oneOf('type', '1.2.840.113556.1.4.319'),
    fc.option(field('critical', flag)),
    field('size', number),
    field('cookie', value),
  ),
  fields(
    oneOf('type', '1.2.3'),
    fc.option(field('value', fields(field('sequence', fields(field('integer', number), field('context0', value)))))),
  ),
);
const controls = fc.option(listed('controls', control, 1));
const dn = field('dn', text);
const message = (op: string, ...parts: fc.Arbitrary<unknown>[]) =>
  fields(field('id', number), oneOf('op', op), ...parts);

const requests = fields(
  fc.oneof(
    message('bind', oneOf('version', '3'), dn, fc.option(field('password', value.filter(Boolean)))),
    message('bind', oneOf('version', '3'), dn, field('mechanism', text), fc.option(field('credentials', value))),
    message('unbind'),
    message(
      'search',
      dn,
      oneOf('scope', 'base', 'one', 'sub', '9'),
      oneOf('derefAliases', 'never', 'always'),
      field('sizeLimit', number),
      field('timeLimit', number),
      field('typesOnly', flag),
      field('filter', fields(filter)),
      listed('attributes', type),
    ),
    message(
      'modify',
      dn,
      listed(
        'changes',
        fields(
          fc.constantFrom('add', 'delete', 'replace', 'increment').chain((kind) => field(kind, fields(attribute))),
        ),
      ),
    ),
    message('add', dn, field('attributes', few(attribute))),
    message('delete', dn),
    message('modifyDN', dn, field('newRdn', text), field('deleteOldRdn', flag), fc.option(field('newSuperior', text))),
    message('compare', dn, field('assertion', assertion)),
    message('abandon', field('abandonId', number)),
    message(
      'extended',
      oneOf('name', '1.3.6.1.4.1.4203.1.11.1'),
      fc.option(dn),
      fc.option(field('oldPassword', value)),
      field('newPassword', value),
    ),
  ),
  controls,
);

const result = fields(
  oneOf('result', 'success', 'referral', 'authorizationDenied', '4096'),
  field('matchedDN', text),
  field('diagnostic', text),
  fc.option(listed('referral', text)),
);
const responses = fc.oneof(
  ...['modify', 'add', 'delete', 'modifyDN', 'compare'].map((op) => message(`${op}Response`, result, controls)),
  message('bindResponse', result, fc.option(field('serverCredentials', value))),
  message(
    'extendedResponse',
    result,
    fc.option(field('name', text)),
    fc.option(oneOf('value', '', 'dn:cn=a')),
    fc.option(listed('intermediates', fields(field('name', text)), 1)),
  ),
  message(
    'searchResponse',
    result,
    listed('entries', fields(dn, field('attributes', few(attribute)), controls)),
    listed('references', fields(listed('uris', text))),
    listed('controls', control),
  ),
);

describe.each([
  ['client', requests],
  ['server', responses],
] as const)('what a %s sends', (from, messages) => {
  const check = (property: (sent: never, bytes: Buffer) => void) =>
    fc.assert(
      fc.property(messages, (sent) => {
        property(sent as never, codec.encode(sent as never, from));
      }),
      { seed: 1, numRuns: 150 },
    );

  test('decodes to what was encoded', () => check((sent, bytes) => expect(codec.decode(bytes, from)).toEqual(sent)));

  test('is BER to an independent decoder, framed at its last byte and no sooner', () =>
    check((_, bytes) => {
      const length = asn1.fromBER(bytes).offset;
      expect(codec.frameLength(bytes, from)).toBe(length);
      for (const cut of [0, 1, 2, 3, 4, 6, length - 1])
        expect(codec.frameLength(bytes.subarray(0, cut), from)).toBeUndefined();
    }));

  test('when damaged, is refused with our own error or still encodes', () =>
    check((_, bytes) => {
      for (let at = 0; at < Math.min(bytes.length, 40); at += 3) {
        try {
          codec.encode(codec.decode(Buffer.from(bytes).fill((at * 37) % 256, at, at + 1), from), from);
        } catch (error) {
          expect((error as { code?: string }).code).toBe('SV_LDAP_MALFORMED');
        }
      }
    }));
});

test.each([
  [127, '02017f'],
  [128, '02020080'],
  [256, '02020100'],
  [2147483647, '02047fffffff'],
])('writes the message id %i in the fewest bytes', (id, bytes) => {
  const frame = codec.encode(request({ id, op: 'unbind' }), 'client');
  expect(frame.subarray(2).toString('hex')).toBe(`${bytes}4200`);
  expect(codec.pair(frame, 'client')).toEqual({ id: String(id), kind: 'oneway' });
});

test('reads the padded lengths that Active Directory writes', () => {
  const bytes = hex('30 84 00000010 020107 6b 84 00000007 0a0120 0400 0400');
  expect(printMessage(codec.decode(bytes, 'server'))).toBe(
    '{id:7,op:deleteResponse,result:noSuchObject,matchedDN:,diagnostic:}',
  );
});

test('carries a value larger than the scratch space', () => {
  const photo = leafOfBytes(Buffer.alloc(200_000, 0xfe));
  expect(textAt(request({ op: 'add', dn: 'cn=a', attributes: { photo } }), 'attributes', 'photo', '#')).toBe(photo);
});

test('keeps a reference in its place among the entries', () => {
  const entry = '300a 020101 6405 040161 3000';
  const bytes = hex(`${entry} 3008 020101 7303 040175 ${entry} 300c 020101 6507 0a0100 0400 0400`);
  expect(codec.encode(codec.decode(bytes, 'server'), 'server')).toEqual(bytes);
  expect(codec.pair(hex(entry), 'server')).toEqual({ id: '1', kind: 'partial' });
});

test('takes a filter as a string, and prints an equality readably', () => {
  const printed = printMessage(request({ op: 'search', dn: '', filter: '(&(cn=Judith)(!(sn=a\\2a*z)))' }));
  expect(printed).toContain('filter:{and:{equal:{cn:Judith},not:{substrings:{sn:{initial:a*,final:z}}}}}');
  expect(() => request({ op: 'search', dn: '', filter: '(cn=a' })).toThrow('is not a search filter');
});

test.each([
  ['HTTP', '47', 'starts with 0x47'],
  ['TLS', '1603', 'encrypted with TLS'],
  ['a SASL security layer', '0000004a', 'sealed or signed'],
  ['an indefinite length', '3080', 'indefinite'],
  ['other BER', '308201003082', 'no message id'],
  ['a response', '300c02010161', 'no operation that a client sends'],
  ['a huge length', '30847fffffff', 'limit messageBytes'],
])('refuses %s from its first bytes', (_, bytes, cause) => {
  expect(() => codec.frameLength(hex(bytes), 'client')).toThrow(cause);
  expect(codec.recognise(hex(bytes))).toBe(0);
});

test('refuses a filter nested past the limit', () => {
  const bytes = codec.encode(request({ op: 'search', dn: '', filter: '(!(!(!(cn=a))))' }), 'client');
  expect(() => codec.decode(bytes, 'client', { limits: { ...DEFAULT_LIMITS, depth: 3 } })).toThrow('limit depth (3)');
});

test('marks every password as secret, and nothing else', () => {
  const messages = [
    request({ op: 'bind', dn: 'cn=a', password: 'hush' }),
    request({ op: 'bind', dn: 'cn=a', mechanism: 'PLAIN', credentials: 'hush' }),
    request({ op: 'add', dn: 'cn=a', attributes: { 'USERPASSWORD;x': 'hush', pwdLastSet: '0' } }),
    request({ op: 'modify', dn: 'cn=a', changes: [{ replace: { unicodePwd: 'hush' } }] }),
    request({ op: 'compare', dn: 'cn=a', assertion: { userPassword: 'hush' } }),
    request({
      op: 'search',
      dn: '',
      filter: '(|(userPassword=hush)(userPassword=hush*)(userPassword=*))',
      attributes: ['userPassword'],
      controls: paged(1),
    }),
    request({ op: 'extended', name: '1.3.6.1.4.1.4203.1.11.1', dn: 'cn=a', oldPassword: 'hush', newPassword: 'hush' }),
    response({ op: 'extendedResponse', generatedPassword: 'hush' }),
    response({ op: 'searchResponse', entries: [{ dn: 'cn=a', attributes: { userPassword: 'hush' } }] }),
  ];
  for (const sent of messages) {
    expect(printMessage(sent)).toContain('hush');
    forEachLeaf(sent, (found, path) => expect(codec.roleOf?.(path, 'client') === 'secret').toBe(found === 'hush'));
  }
});

test('answers what it could not decode with a notice of disconnection, which pairs with nothing', () => {
  const notice = codec.errorReply({ kind: 'malformed', detail: 'No.' }, undefined);
  expect(textAt(notice, 'name')).toBe('1.3.6.1.4.1.1466.20036');
  expect(codec.pair(codec.encode(notice, 'server'), 'server').kind).toBe('interim');
});

test('switches to TLS only after accepting StartTLS', () => {
  const start = request({ op: 'extended', name: '1.3.6.1.4.1.1466.20037' });
  const after = (available: boolean) =>
    codec.pair(codec.encode(codec.serving?.startTls?.(start, available) ?? [], 'server'), 'server');
  expect([after(true).switchesTo, after(false).switchesTo]).toEqual(['TLS', undefined]);
});
