import { textAt } from '@sv/core';
import { expect, test } from 'vitest';
import { http, partsOf, request, response, sent } from '../test/messages.js';

const recorded = { request: request('GET /', ['Host: real.test']) };
const live = { request: request('GET /', ['Host: localhost:81']) };
const served = (type, text) => String(sent(response([`Content-Type: ${type}`], text, recorded), live).body);

test('links in headers follow the service, or its public URL', () => {
  const message = response(['Location: https://real.test/a', 'Link: <http://REAL.test:80/b>, </c>'], '', recorded);
  expect(textAt(message, 'headers', 'location')).toBe('http://sv.invalid/a');
  expect(sent(message, live).lines[1]).toBe('Location: http://localhost:81/a');
  expect(sent(message, { ...live, publicUrl: 'https://front.test/x/' }).lines.slice(1, 3)).toEqual([
    'Location: https://front.test/x/a',
    'Link: <https://front.test/x/b>, </x/c>',
  ]);
});

test('links in bodies follow it however they are escaped', () => {
  expect(served('application/json', '["https:\\/\\/real.test\\/a"]')).toBe('["http://localhost:81/a"]');
  expect(served('text/html', 'x="https:\\/\\/real.test\\/a"')).toBe('x="http:\\/\\/localhost:81\\/a"');
});

test('other hosts and namespace names stay', () => {
  const others = 'http://real.test.example http://real.test:8080 http://real.tests <a xmlns="http://real.test/ns">';
  expect(served('text/plain', others)).toBe(others);
  const xml = (link) => `<a xmlns="http://real.test/ns" targetNamespace="http://real.test/ns" href="${link}"/>`;
  expect(served('text/xml', xml('http://real.test/a'))).toBe(xml('http://localhost:81/a'));
});

test('a link in a request reads the same at any address', () => {
  const post = (host) => request('POST /', [`Host: ${host}`], `see http://${host}/a`);
  expect(textAt(post('localhost:81'), 'body')).toBe(textAt(post('real.test'), 'body'));
  expect(String(partsOf(http.encode(post('real.test'), 'client')).body)).toBe('see http://real.test/a');
});

test('a Host that is no host is not written into a reply', () => {
  const message = response([], 'http://real.test/a', recorded);
  expect(String(sent(message, { request: request('GET /', ['Host: "><script>']) }).body)).toBe('http://sv.invalid/a');
});
