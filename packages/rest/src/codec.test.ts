import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { fieldNamed, fromPlain, type Message, SvError, toPlain } from '@sv/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { wire } from '../../http/test/messages.js';
import { codec } from './codec.js';

test.each([
  ['GET /a HTTP/1.1\r\n', 0.5],
  ['PROPFIND /a', 0.5],
  ['GET key\r\n', 0],
  ['HTTP/1.1 200 OK\r\n', 0],
  ['0\x0c\x02\x01', 0],
  ['', 0],
])('%j is recognised with %d', (text, fit) => {
  expect(codec.recognise(Buffer.from(text))).toBe(fit);
});

test.each([
  ['unknown', 501, 'refused'],
  ['absent', 404, 'absent'],
  ['malformed', 400, 'refused'],
  ['limit', 413, 'refused'],
  ['unavailable', 503, 'refused'],
  ['internal', 500, 'refused'],
])('the problem %s is a %d with its detail', (kind, status, verdict) => {
  const reply = codec.errorReply({ kind, detail: 'a "b"' }, undefined);
  const [head, body] = String(codec.encode(reply, 'server')).split('\r\n\r\n');
  expect(head).toMatch(`HTTP/1.1 ${status} `);
  expect(JSON.parse(body)).toMatchObject({ status, detail: 'a "b"' });
  expect(codec.verdictOf(reply)).toBe(verdict);
});

test('methods have the intents that HTTP gives them', () => {
  const intents = ['GET', 'PUT', 'PATCH', 'DELETE', 'POST'].map((value) => codec.intentOf([{ name: 'method', value }]));
  expect(intents).toEqual(['read', 'replace', 'update', 'remove', undefined]);
});

const text = fc.string({ unit: 'grapheme', minLength: 1 });
const requests = fc
  .record({
    segments: fc.array(text, { maxLength: 3 }),
    query: fc.array(fc.record({ name: text, value: text }), { maxLength: 3 }),
    body: fc.dictionary(text, fc.jsonValue({ maxDepth: 2 })),
  })
  .map(({ segments, query, body }) => [
    { name: 'method', value: 'POST' },
    { name: 'path', value: segments.map((value, at) => ({ name: String(at), value })) },
    { name: 'query', value: query },
    { name: 'headers', value: [{ name: 'content-type', value: 'application/json' }] },
    { name: 'body', type: 'object', value: fromPlain(body) },
  ]);

test('any request decodes to what was encoded', () => {
  const survives = (request) => {
    const frame = codec.encode(request, 'client');
    expect(codec.frameLength(frame, 'client')).toBe(frame.length);
    expect(codec.decode(frame, 'client')).toMatchObject(request);
  };
  fc.assert(fc.property(requests, survives), { seed: 1, numRuns: 200 });
});

test('a damaged request is refused with a remedy, or decodes to something that can be encoded', () => {
  const samples = [
    wire('POST /a?b=%41 HTTP/1.1', ['Cookie: a=b', 'Content-Type: application/json'], '{"a":[1,"\\u0041"]}'),
    wire('POST / HTTP/1.1', ['Content-Type: text/xml'], '<p:a xmlns:p="u" b="&lt;"><![CDATA[x]]><c/></p:a>'),
    wire('POST / HTTP/1.1', ['Content-Type: multipart/form-data; boundary=b'], '--b\r\nA: b\r\n\r\nc\r\n--b--'),
    Buffer.from('POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n2\r\nab\r\n0\r\n\r\n'),
  ];
  const copes = (sample, edits) => {
    const bytes = Buffer.from(sample);
    for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
    let request: Message | undefined;
    try {
      const length = codec.frameLength(bytes, 'client');
      if (length) request = codec.decode(bytes.subarray(0, length), 'client');
    } catch (error) {
      expect(error).toBeInstanceOf(SvError);
    }
    if (request) expect(codec.frameLength(codec.encode(request, 'client'), 'client')).toBeGreaterThan(0);
  };
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(500)), fc.nat(255)), { minLength: 1, maxLength: 3 });
  fc.assert(fc.property(fc.constantFrom(...samples), edits, copes), { seed: 1, numRuns: 2000 });
});

test("talks to Node's HTTP server", async () => {
  const server = createServer(async (request, response) => {
    response.setHeader('Content-Type', 'application/json');
    response.write(`{"url":"${request.url}","got":`);
    response.end(`${await buffer(request)}}`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const request = codec.decode(wire('PUT /é HTTP/1.1', ['Host: a', 'Connection: close'], '["日"]'), 'client');
  const socket = connect(server.address().port, '127.0.0.1');
  socket.write(codec.encode(request, 'client'));
  const response = codec.decode(await buffer(socket), 'server', { request });
  server.close();
  expect(toPlain(fieldNamed(response, 'body').value)).toEqual({ url: '/%E9', got: ['日'] });
});
