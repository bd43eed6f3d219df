import { once } from 'node:events';
import { createServer } from 'node:net';
import { fieldNamed, mapLeaves, printMessage, printValue, textAt } from '@sv/core';
import fc from 'fast-check';
import { createClientAsync } from 'soap';
import { describe, expect, test } from 'vitest';
import { partsOf, wire } from '../../http/test/messages.js';
import { codec } from './codec.js';
import { SOAP_11, SOAP_12 } from './version.js';

const envelope = (body, { namespace } = SOAP_11, header = '') =>
  `<s:Envelope xmlns:s="${namespace}" xmlns:p="urn:shop">${header}<s:Body>${body}</s:Body></s:Envelope>`;
const post = (text, type = 'text/xml') =>
  wire('POST /shop HTTP/1.1', ['Host: real.test', `Content-Type: ${type}`], text);
const call = (text, type) => codec.decode(post(text, type), 'client');
const get = (target) => codec.decode(wire(`GET ${target} HTTP/1.1`, ['Host: real.test']), 'client');
const answer = (text, request, type = 'text/xml', status = 200) =>
  codec.decode(wire(`HTTP/1.1 ${status} X`, [`Content-Type: ${type}`], text), 'server', { request });
const served = (message, request) => partsOf(codec.encode(message, 'server', { request }));
const content = (message) => printMessage(message.slice(message.findIndex(({ name }) => name === 'operation')));

const FAULT_11 =
  '<s:Fault><faultcode>s:Client</faultcode><faultstring>No</faultstring><detail><p:why/></detail></s:Fault>';
const WSDL = `<?xml version="1.0"?>
<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/"
  xmlns:t="http://real.test/ns" xmlns:x="http://www.w3.org/2001/XMLSchema" targetNamespace="http://real.test/ns">
  <message name="in"><part name="item" type="x:string"/></message>
  <message name="out"><part name="price" type="x:string"/></message>
  <portType name="P"><operation name="quote"><input message="t:in"/><output message="t:out"/></operation></portType>
  <binding name="B" type="t:P"><soap:binding style="rpc" transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="quote"><soap:operation soapAction="http://real.test/ns/quote"/>
      <input><soap:body use="literal"/></input><output><soap:body use="literal"/></output></operation></binding>
  <service name="S"><port name="Q" binding="t:B"><soap:address location="https://inside.test:8443/shop"/></port></service>
</definitions>`;

describe('an envelope', () => {
  test('reads the same whatever its prefixes, white space, version and content type', () => {
    const expected = '{operation:{urn:shop}quote,body:{quote:{item:tea}}}';
    const spelled = `<Envelope xmlns="${SOAP_12.namespace}">\n<Header/>\n<Body id="1">\n <quote xmlns="urn:shop">
      <item>tea</item></quote></Body></Envelope>`;
    expect(content(call(envelope('<p:quote><p:item>tea</p:item></p:quote>')))).toBe(expected);
    expect(content(call(spelled, 'application/x-www-form-urlencoded'))).toBe(expected);
  });

  test('is written back as it was recorded', () => {
    const text = `<?xml version="1.0"?>\n<s:Envelope xmlns:s="${SOAP_11.namespace}" s:encodingStyle="e" xmlns:p="u"><s:Header/><s:Body p:Id="1"><p:a/><b/></s:Body></s:Envelope>\n`;
    expect(String(served(answer(text)).body)).toBe(text);
  });

  test('carries any text', () => {
    const template = call(envelope('<p:a b="?"><p:c>?</p:c></p:a>'));
    const survives = (text) => {
      const message = mapLeaves(template, (old) => (old === '?' ? text : old));
      expect(codec.decode(codec.encode(message, 'client'), 'client')).toEqual(message);
    };
    const unit = fc.oneof(fc.constantFrom(...'<>&"\'\r\n\t ]'), fc.string({ unit: 'grapheme', maxLength: 1 }));
    fc.assert(fc.property(fc.string({ unit }), survives), { seed: 1, numRuns: 200 });
  });

  test('is made for fields written by hand', () => {
    const { lines, body } = served([{ name: 'body', value: [{ name: 'done', value: '1' }] }]);
    expect(lines).toContain('Content-Type: text/xml; charset=utf-8');
    expect(String(body)).toContain('<soap:Body><done>1</done></soap:Body>');
  });

  test('with a DTD is refused', () => {
    expect(() => call(`<!DOCTYPE a>${envelope('')}`)).toThrow('DTD');
  });

  test('has roles for WS-Security and WS-Addressing', () => {
    const blocks = `<s:Header><p:MessageID>1</p:MessageID><p:Security s:mustUnderstand="1"><p:UsernameToken>
      <p:Username>ann</p:Username><p:Password Type="text">pw</p:Password><p:Nonce>n</p:Nonce></p:UsernameToken></p:Security></s:Header>`;
    const message = call(envelope('<p:a/>', SOAP_11, blocks));
    const roles = mapLeaves([fieldNamed(message, 'header')], (_, path) => codec.roleOf(path, 'client') ?? 'none');
    expect(printValue(roles[0])).toBe(
      '{MessageID:correlation,Security:{@mustUnderstand:incidental,UsernameToken:{Username:none,Password:secret,Nonce:incidental}}}',
    );
    expect(String(codec.encode(message, 'client'))).toContain('<p:Password Type="text">pw</p:Password>');
  });
});

describe('versions and faults', () => {
  const call11 = call(envelope('<p:a/>'));
  const call12 = call(envelope('<p:a/>', SOAP_12), SOAP_12.mediaType);

  test('a reply is in the version of the request', () => {
    const { lines, body } = served(answer(envelope('<p:b/>'), call11), call12);
    expect(lines).toContain('Content-Type: application/soap+xml; charset=utf-8');
    expect(String(body)).toBe(envelope('<p:b/>', SOAP_12));
  });

  test('a fault is converted in both directions', () => {
    const as12 = String(served(answer(envelope(FAULT_11), call11), call12).body);
    expect(as12).toContain(
      '<s:Code><s:Value>s:Sender</s:Value></s:Code><s:Reason><s:Text xml:lang="en">No</s:Text></s:Reason><s:Detail><p:why/>',
    );
    expect(String(served(answer(as12, call12, SOAP_12.mediaType), call11).body)).toBe(envelope(FAULT_11));
  });

  test('a service that answered in the other version still does', () => {
    expect(String(served(answer(envelope(FAULT_11), call12), call12).body)).toBe(envelope(FAULT_11));
  });

  test('a fault is a refusal whatever its status, and its code a keyword', () => {
    expect(codec.verdictOf(answer(envelope(FAULT_11)))).toBe('refused');
    expect(codec.verdictOf(answer(envelope('<p:Fault/>')))).toBe('accepted');
    expect(codec.roleOf(['body', 'Fault', 'faultcode'], 'server')).toBe('keyword');
  });

  test.each([
    ['unknown', call11, '500', '<faultcode>soap:Client</faultcode><faultstring>a&lt;b'],
    ['unknown', call12, '400', '<soap:Value>soap:Sender</soap:Value>'],
    ['unavailable', call12, '503', '<soap:Value>soap:Receiver</soap:Value>'],
    ['unknown', get('/other'), '501', 'soap:Client'],
    ['limit', undefined, '413', 'soap:Client'],
  ])('the problem %s is a fault (%#)', (kind, request, status, text) => {
    const { lines, body } = served(codec.errorReply({ kind, detail: 'a<b' }, request), request);
    expect(lines[0]).toContain(status);
    expect(String(body)).toContain(text);
  });
});

describe('attachments', () => {
  const bytes = Buffer.from([0, 255, 13, 10]);
  const related = (id, type, inner) =>
    call(
      Buffer.concat([
        Buffer.from(`--${id}\r\nContent-ID: <a@${id}>\r\nContent-Type: image/png\r\n\r\n`),
        bytes,
        Buffer.from(
          `\r\n--${id}\r\nContent-ID: <${id}>\r\nContent-Type: ${type}\r\n\r\n${envelope(inner)}\r\n--${id}--`,
        ),
      ]),
      `multipart/related; type="${type}"; boundary=${id}; start="<${id}>"`,
    );
  const include = (id) =>
    `<p:put><p:data><Include xmlns="http://www.w3.org/2004/08/xop/include" href="cid:a%40${id}"/></p:data></p:put>`;
  const mtom = (id) => related(id, 'application/xop+xml', include(id));

  test('MTOM reads as the base64 that it stands for, whatever its boundary and ids', () => {
    expect(mtom('one')).toEqual(mtom('two'));
    expect(content(mtom('one'))).toBe('{operation:{urn:shop}put,body:{put:{data:AP8NCg==}}}');
  });

  test('MTOM is written with binary parts', () => {
    const frame = codec.encode(mtom('one'), 'client');
    expect(frame.includes(bytes)).toBe(true);
    expect(codec.decode(frame, 'client')).toEqual(mtom('one'));
  });

  test('other parts are kept beside the envelope', () => {
    const message = related('one', 'text/xml', '<p:put/>');
    expect(textAt(message, 'attachments', '0', 'body')).toBe('base64:AP8NCg==');
    expect(codec.decode(codec.encode(message, 'client'), 'client')).toEqual(message);
  });
});

describe('descriptions', () => {
  test('requests for them are told apart, in any letter case and under any prefix', () => {
    expect(get('/shop?WSDL')).toEqual(get('/shop?wsdl'));
    const operations = ['/shop?wsdl', '/shop?xsd=1&t=5', '/shop'].map((target) => textAt(get(target), 'operation'));
    expect(operations).toEqual(['/shop?wsdl', '/shop?xsd=1', '/shop']);
    expect(textAt(codec.serving.withoutPrefix(get('/x/shop?wsdl'), '/x'), 'operation')).toBe('/shop?wsdl');
  });

  test.each(['', '\ufeff'])('only the addresses of a WSDL change (mark %j)', (mark) => {
    const { body } = served(answer(mark + WSDL, get('/shop?wsdl')), get('/'));
    expect(String(body)).toBe(mark + WSDL.replace('https://inside.test:8443', 'http://real.test'));
  });

  test("imports point at the service, except a standard's own", () => {
    const schema = (origin) => `<schema xmlns="http://www.w3.org/2001/XMLSchema">
      <import namespace="http://inside.test/a" schemaLocation='${origin}/shop?xsd=1&amp;v=2'/>
      <import schemaLocation="http://www.w3.org/2001/xml.xsd"/><include schemaLocation="b.xsd"/>
      <annotation><appinfo><constructor/><Address>${origin}/shop</Address></appinfo></annotation></schema>`;
    expect(textAt(answer(schema('http://inside.test')), 'body')).toBe(schema('http://sv.invalid'));
  });

  test('the soap package works from a served WSDL', async () => {
    const wsdl = answer(WSDL, get('/shop?wsdl'));
    const quote = answer(envelope('<p:quoteResponse><price>?</price></p:quoteResponse>'));
    const server = createServer((socket) => {
      let buffered = Buffer.alloc(0);
      socket.on('data', (chunk) => {
        buffered = Buffer.concat([buffered, chunk]);
        if (codec.frameLength(buffered, 'client') === undefined) return;
        const request = codec.decode(buffered, 'client');
        buffered = Buffer.alloc(0);
        const item = textAt(request, 'body', 'quote', 'item');
        let reply = item === undefined ? wsdl : mapLeaves(quote, (text) => (text === '?' ? item : text));
        if (item === 'none') reply = codec.errorReply({ kind: 'unknown', detail: 'Never recorded.' }, request);
        socket.write(codec.encode(reply, 'server', { request }));
      });
      socket.unref();
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    try {
      const client = await createClientAsync(`http://127.0.0.1:${server.address().port}/shop?wsdl`);
      expect((await client.quoteAsync({ item: 'é <&>' }))[0]).toEqual({ price: 'é <&>' });
      await expect(client.quoteAsync({ item: 'none' })).rejects.toThrow('Never recorded.');
    } finally {
      server.close();
    }
  });
});

test.each([
  [post(envelope('')), 0.9],
  [wire('POST / HTTP/1.1', ['SOAPAction: ""']), 0.9],
  [wire('GET /shop?WSDL HTTP/1.1'), 0.9],
  [post(JSON.stringify({ xml: envelope('') }), 'application/json'), 0.2],
  [wire('GET / HTTP/1.1'), 0.2],
  [Buffer.from(envelope('')), 0],
])('recognition (%#)', (bytes, fit) => {
  expect(codec.recognise(bytes)).toBe(fit);
});
