import { createEmulator, learn, NEW_SESSION, seededRandom } from '@sv/core';
import { expect, test } from 'vitest';
import { codec } from './codec.js';

function decoded(start: string, element: string, from, request?) {
  const body = `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${element}</s:Body></s:Envelope>`;
  const head = `${start}\r\nContent-Type: text/xml\r\nContent-Length: ${body.length}\r\n\r\n`;
  return codec.decode(Buffer.from(head + body), from, { request });
}

test('a reply that came in another namespace plays back in that namespace', () => {
  const namespaces = ['urn:clock:1', 'urn:clock:2', 'urn:clock:2'];
  const trace = namespaces.map((namespace) => {
    const request = decoded('POST /clock HTTP/1.1', '<Ping xmlns="urn:clock:2"/>', 'client');
    const pong = `<PingResponse xmlns="${namespace}"><up>yes</up></PingResponse>`;
    return { connection: '1', request, response: decoded('HTTP/1.1 200 OK', pong, 'server', request) };
  });
  const emulator = createEmulator(learn(trace, codec), codec);
  const context = { state: emulator.initialState(), session: NEW_SESSION, random: seededRandom(1), now: 0 };

  const served = trace.map(({ request }) => {
    const { response, changes } = emulator.step(request, context);
    context.state.apply(changes);
    return /<PingResponse xmlns="(.*?)"/.exec(String(codec.encode(response, 'server', { request })))?.[1];
  });
  expect(served).toEqual(namespaces);
});
