import { checkCodec } from '@sv/conformance';
import { printMessage } from '@sv/core';
import { expect, test } from 'vitest';
import { codec } from './codec.js';

test('the plugin passes the conformance suite', async () => {
  const recording = new URL('../recording/redis.jsonl.gz', import.meta.url);
  expect(await checkCodec(codec, recording, { first: 500 })).toMatchObject({ interactions: 500 });
});

test.each([
  ['client', '*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$4\r\na\r\nb\r\n', '{0:SET,1:k,2:a\r\nb}'],
  ['server', '+OK\r\n', '{status:OK}'],
  ['server', ':-12\r\n', '{integer:-12}'],
  ['server', '$0\r\n\r\n', '{string:}'],
  ['server', '$2\r\n\xff\0\r\n', '{string:base64:/wA=}'],
  ['server', '$-1\r\n', '{nil:string}'],
  ['server', '*-1\r\n', '{nil:array}'],
  ['server', '*3\r\n$1\r\na\r\n:1\r\n*0\r\n', '{array:[a,{integer:1},{array:[]}]}'],
])('from the %s, %j reads as %j and is written back', (from, wire, text) => {
  const message = codec.decode(Buffer.from(wire, 'latin1'), from);
  expect(printMessage(message)).toBe(text);
  expect(codec.encode(message, from).toString('latin1')).toBe(wire);
});

test.each([
  ['a length past the limit', '$99999999999\r\n', /bad length/],
  ['a string that runs on', '$1\r\nabc\r\n', /longer than it says/],
  ['endless nesting', '*1\r\n'.repeat(1000), /nest more than 100/],
])('%s is refused', (_fault, wire, complaint) => {
  expect(() => codec.frameLength(Buffer.from(wire), 'client')).toThrow(complaint);
});
