import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { pcap, Tcp } from '../test/packets.js';
import { codecs, get, ldapRequest, ldapResult, ok, okJson, scratch } from '../test/support.js';
import { importRecordings, readRecording } from './index.js';

const packed = gzipSync('{"note":"for k3y-0f-the-k1ngdom only"}');
const packedHead = `HTTP/1.1 200 OK\r\nContent-Type: application/json\r\nContent-Encoding: gzip\r\nContent-Length: ${packed.length}\r\n\r\n`;
const capture = scratch(
  pcap([
    ...new Tcp()
      .open()
      .exchange(get('/first'), Buffer.concat([Buffer.from(packedHead), packed]))
      .exchange(get('/me', 'X-Api-Key: k3y-0f-the-k1ngdom'), okJson({ motto: 'Op3n-sesame' }))
      .exchange(get('/plain'), ok('as it was'))
      .send('client', get('/never')).segments,
    ...new Tcp({ serverPort: 389 })
      .open()
      .exchange(ldapRequest({ id: 1, op: 'bind', dn: 'cn=a', password: 'Op3n-sesame' }), ldapResult(1, 0x61))
      .send('client', ldapRequest({ id: 2, op: 'unbind' })).segments,
    ...new Tcp({ serverPort: 22 }).open().send('server', 'SSH-2.0-x').segments,
  ]),
);

async function imported(files, extension = '.jsonl', options = {}) {
  const output = scratch(undefined, extension);
  return { output, result: await importRecordings(files, output, { codecs, ...options }) };
}

test('every service is written and counted', async () => {
  const { output, result } = await imported([capture]);
  expect(result).toMatchObject({
    answered: 4,
    unanswered: 2,
    skipped: [{ reason: expect.stringContaining('SSH'), count: 1 }],
    services: [
      { protocol: 'rest', interactions: 3 },
      { protocol: 'ldap', interactions: 2 },
    ],
  });
  expect(fs.readFileSync(output, 'utf8')).toContain(JSON.stringify(ok('as it was')));
});

test('options narrow the import to one service', async () => {
  expect((await imported([capture], '.jsonl', { protocol: 'ldap' })).result.services).toMatchObject([
    { protocol: 'ldap' },
  ]);
});

test.each(['rest', 'ldap'])(
  'the %s service reads the same from a capture, its trace and a trace of that',
  async (protocol) => {
    const once = (await imported([capture], '.jsonl.gz')).output;
    const twice = (await imported([once])).output;
    const [direct, ...others] = await Promise.all(
      [capture, once, twice].map((file) => readRecording([file], { codecs, protocol })),
    );
    const standIns = ({ secrets }) => secrets[0].entries.map(({ digest, standIn }) => [digest, standIn]);
    for (const other of others) {
      expect([other.interactions, standIns(other)]).toEqual([direct.interactions, standIns(direct)]);
    }
    expect(JSON.stringify(direct)).not.toMatch(/k1ngdom|sesame/);
  },
);

test('no secret is in the trace, as text or among its bytes', async () => {
  const text = fs.readFileSync((await imported([capture])).output, 'utf8');
  const bytes = [...text.matchAll(/"base64":"(.*?)"/g)].map(([, base64]) => Buffer.from(base64, 'base64'));
  expect(bytes.length).toBeGreaterThan(0);
  expect(text + bytes.join()).not.toMatch(/k1ngdom|sesame/);
  expect(bytes.some((each) => each.includes(packed))).toBe(false);
});

test('a failed import leaves the output as it was', async () => {
  const output = scratch('earlier');
  await expect(importRecordings([capture, scratch('junk')], output, { codecs })).rejects.toThrow('no format');
  expect(fs.readFileSync(output, 'utf8')).toBe('earlier');
});
