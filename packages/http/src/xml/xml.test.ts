import { childrenOf, fieldAt, fieldNamed, mapLeaves, printValue, textAt } from '@sv/core';
import fc from 'fast-check';
import { XMLValidator } from 'fast-xml-parser';
import { describe, expect, test } from 'vitest';
import { codeOf, reply, request, response, sent } from '../../test/messages.js';

const XML = ['Content-Type: application/xml'];
const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const read = (text) => response(XML, text);
const written = (message) => String(sent(message).body);
const rootOf = (message) => childrenOf(fieldNamed(message, 'body'))[0];
const within = (text, value) => written(reply('text/xml', { value: [{ ...rootOf(read(text)), value }] }));

describe('reading', () => {
  test.each([
    ['<p:a xmlns:p="u">\n <p:b> x </p:b>\n <b/>\n</p:a >', '{a:{b: x ,b:}}'],
    ['<a id=\'1>\' n="a\nb">x&amp;&#233;&#x1F600;<![CDATA[<&]]><!-- c --></a>', '{a:{@id:1>,@n:a b,#text:x&é😀<&}}'],
    ['<a>one <b>two</b> <b/></a>', '{a:{#text:one ,b:two,#text: ,b:}}'],
    ['<constructor><__proto__>0.00</__proto__></constructor>', '{constructor:{__proto__:0.00}}'],
  ])('%j gives local names and exact text', (text, printed) => {
    expect(printValue(fieldNamed(read(text), 'body'))).toBe(printed);
  });

  test.each([
    '<a><b></a>',
    '<a/><b/>',
    '<a>&nbsp;</a>',
    '<a>&#0;</a>',
    '<a>a & b</a>',
    '<p:a/>',
    '<a b="1" b="2"/>',
    '<a b=1/>',
    '<a>',
    'a',
  ])('%j is not well-formed and stays text', (text) => {
    expect(textAt(read(text), 'body')).toBe(text);
    expect(written(read(text))).toBe(text);
  });

  test.each([
    ['SV_XML_DTD', '<?xml version="1.0"?><!-- --><!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>'],
    ['SV_XML_TAG_LIMIT', `<a ${Array.from({ length: 1025 }, (_, n) => `a${n}=""`).join(' ')}/>`],
    ['SV_HTTP_DEPTH_LIMIT', '<a>'.repeat(101)],
    ['SV_XML_TAG_LIMIT', `<a xmlns="${'u'.repeat(2000)}"/>`],
    ['SV_XML_TAG_LIMIT', `<a ${Array.from({ length: 600 }, (_, n) => `xmlns:p${n}="u"`).join(' ')}/>`],
  ])('refuses with %s', (code, text) => {
    expect(codeOf(() => read(text))).toBe(code);
  });
});

describe('writing', () => {
  test.each([
    '<?xml version="1.0"?>\n<p:a x="1" xmlns:q="v w|%" p:y="2" xmlns:p="u" z="3"><q:b xmlns:p="u"/></p:a>\n',
    `<a xmlns="u" ${XSI} xmlns:t="types"><b i:type="t:int">1</b><c i:nil="true"/><d xmlns="" xml:lang="en">x</d></a>`,
  ])('keeps prefixes, declarations and their order: %j', (text) => {
    expect(written(read(text))).toBe(text);
  });

  test('gives a copied element the prefix in scope, or declares its own', () => {
    const copied = rootOf(
      request('POST /', XML, '<c:a xmlns:c="u"><c:b/><d xmlns="u"/><c:e xmlns:c="other"/></c:a>'),
    ).value;
    expect(within('<p:r xmlns:p="u"/>', copied)).toBe('<p:r xmlns:p="u"><p:b/><p:d/><c:e xmlns:c="other"/></p:r>');
    expect(within('<c:r xmlns:c="v"/>', copied.slice(0, 1))).toBe('<c:r xmlns:c="v"><ns1:b xmlns:ns1="u"/></c:r>');
  });

  test('declares the namespace of a copied type, and leaves an unqualified element so', () => {
    const copied = rootOf(read(`<a ${XSI} xmlns:t="types"><b i:type="t:int">1</b></a>`)).value;
    expect(within('<r xmlns="u"/>', copied)).toBe(
      `<r xmlns="u"><b xmlns="" xmlns:t="types" ${XSI} i:type="t:int">1</b></r>`,
    );
  });

  test('writes fields from JSON in the namespace of their parent', () => {
    const json = response(['Content-Type: application/json'], '{"a":[1,2],"1 b":null,"c":"<\\r\\u0000"}');
    expect(within('<p:r xmlns:p="u"/>', fieldNamed(json, 'body').value)).toBe(
      '<p:r xmlns:p="u"><p:a>1</p:a><p:a>2</p:a><p:_1_b/><p:c>&lt;&#13;\ufffd</p:c></p:r>',
    );
  });

  test('drops nil from an element that gets text', () => {
    const message = mapLeaves(read(`<a ${XSI} i:nil="true"/>`), (text) => text || 'x');
    expect(written(message)).toBe(`<a ${XSI}>x</a>`);
  });

  test('counts the items of an encoded array', () => {
    const open = '<a xmlns:e="http://schemas.xmlsoap.org/soap/encoding/" e:arrayType=';
    const [type, item] = rootOf(read(`${open}"t[1]"><i/></a>`)).value;
    expect(within(`${open}"t[1]"/>`, [type, item, item])).toBe(`${open}"t[2]"><i/><i/></a>`);
  });

  test('is well-formed for any mix of names, forms and types', () => {
    const sample = read(
      `<a xmlns="u" xmlns:p="v" ${XSI}><p:b i:type="t" p:x="1"/><c xmlns="" i:nil="1"/><p:d xmlns:p="u"/></a>`,
    );
    const forms = [[], ['b'], ['b', '@x'], ['c'], ['d']].map((path) => fieldAt(sample, ['body', 'a', ...path]).form);
    const { field } = fc.letrec((tie) => ({
      field: fc.record({
        name: fc.oneof(fc.constantFrom('a', '@x', '@xmlns', '@nil', '#text', '#'), fc.string()),
        form: fc.constantFrom(undefined, 'Content-Type', ...forms),
        type: fc.constantFrom(undefined, 'list', 'literal'),
        value: fc.oneof({ maxDepth: 3 }, fc.string({ unit: 'binary' }), fc.array(tie('field'), { maxLength: 4 })),
      }),
    }));
    const wellFormed = (value) => {
      const text = written(reply('text/xml', { value }));
      expect(XMLValidator.validate(text)).toBe(true);
      // Our own reader also checks the namespaces, and gives a leaf if anything is wrong.
      expect(textAt(read(text), 'body')).toBeUndefined();
    };
    fc.assert(fc.property(fc.array(field, { maxLength: 3 }), wellFormed), { seed: 1, numRuns: 500 });
  });
});
