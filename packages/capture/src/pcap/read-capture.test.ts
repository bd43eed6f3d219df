import { gzipSync } from 'node:zlib';
import { textAt } from '@sv/core';
import { describe, expect, test } from 'vitest';
import { ipv4, LINKS, pcap, pcapng, pcapOfFrames, START, Tcp, tcp } from '../../test/packets.js';
import { get, ldapRequest, ldapResult, ok, read, summary } from '../../test/support.js';

const two = (options?) =>
  new Tcp(options).open().exchange(get('/a'), ok('A')).exchange(get('/b'), ok('B')).close().segments;
const BOTH = ['/a A', '/b B'];
const reasons = ({ skipped }) => skipped.map(({ reason }) => reason).join('; ');

describe('file formats', () => {
  test.each([
    ['little-endian pcap', pcap(two())],
    ['big-endian pcap in nanoseconds', pcap(two(), { bigEndian: true, nano: true })],
    ['pcapng with two kinds of interface', pcapng(two())],
    ['big-endian pcapng', pcapng(two(), true)],
    ['gzipped pcap', gzipSync(pcap(two()))],
  ])('%s gives the interactions and their times', async (_name, file) => {
    const recording = await read(file);
    expect(summary(recording)).toEqual(BOTH);
    expect(recording.interactions[0]).toMatchObject({ time: START + 3, latency: 1 });
    expect(recording).toMatchObject({ addresses: ['10.0.0.2:8080'], warnings: [] });
  });

  test.each(Object.entries(LINKS))('%s is unwrapped', async (_name, [linkType, wrap]) => {
    expect(summary(await read(pcapOfFrames(two().map(wrap), { linkType })))).toEqual(BOTH);
  });

  test('IP fragments are joined in any order', async () => {
    const frames = two().flatMap((segment) => {
      const body = tcp(segment);
      return [
        ipv4(segment, body.subarray(16), { fragment: 2 }),
        ipv4(segment, body.subarray(0, 16), { fragment: 0x2000 }),
      ];
    });
    expect(summary(await read(pcapOfFrames(frames, { linkType: 101 })))).toEqual(BOTH);
  });

  test.each([
    ['pcap', pcap(two().slice(0, 7)).subarray(0, -10)],
    ['pcapng', pcapng(two().slice(0, 7)).subarray(0, -10)],
    ['gzip stream', gzipSync(pcap(two().slice(0, 7)), { level: 0 }).subarray(0, -20)],
  ])('a truncated %s yields what it holds, with a warning', async (_name, file) => {
    const recording = await read(file);
    expect(summary(recording)).toEqual(['/a A']);
    expect(recording).toMatchObject({ unanswered: 1, warnings: [expect.stringContaining('is truncated')] });
  });

  test('a short snapshot length is named as the cause', async () => {
    await expect(read(pcap(two(), { snap: 96 }))).rejects.toThrow('tcpdump -s 0');
  });

  test('an unsupported link type is named as the cause', async () => {
    await expect(read(pcap(two(), { linkType: 127 }))).rejects.toThrow('link type 127');
  });
});

describe('TCP', () => {
  const overlapping = (segment) => {
    const { payload, sequence } = segment;
    if (payload.length === 0) return [segment];
    return [
      { ...segment, sequence: sequence + 10, payload: payload.subarray(10) },
      { ...segment, payload: payload.subarray(0, 20) },
    ];
  };

  test.each([
    ['retransmissions', two().flatMap((segment) => [segment, segment])],
    ['a whole connection captured twice', [...two(), ...two()]],
    ['overlapping segments out of order', two().flatMap(overlapping)],
    ['every packet in reverse order', two().reverse()],
    ['sequence numbers that wrap', two({ start: 2 ** 32 - 20, serverStart: 2 ** 32 - 70 })],
    ['no handshake', two().slice(3)],
    ['acknowledgement numbers left at zero', two().map((segment) => ({ ...segment, ack: 0 }))],
    ['a client port below the server port', two({ port: 80, serverPort: 50_000 }).slice(3)],
    [
      'one byte in each segment',
      new Tcp().open().exchange(get('/a'), ok('A'), 1).exchange(get('/b'), ok('B'), 1).segments,
    ],
    ['data in the SYN', new Tcp().open(get('/a')).send('server', ok('A')).exchange(get('/b'), ok('B')).segments],
    ['pipelining', new Tcp().open().exchange(get('/a') + get('/b'), ok('A') + ok('B')).segments],
    [
      'a reused port',
      [
        ...new Tcp().open().exchange(get('/a'), ok('A')).segments,
        ...new Tcp({ start: 900, serverStart: 77 }).open().exchange(get('/b'), ok('B')).segments,
      ],
    ],
    [
      'a start in the middle of a response',
      new Tcp().send('server', 'the rest of a body').exchange(get('/a'), ok('A')).exchange(get('/b'), ok('B')).segments,
    ],
    [
      'an interim response, and a body ended by a reset',
      new Tcp()
        .open()
        .exchange(get('/a'), `HTTP/1.1 100 Continue\r\n\r\n${ok('A')}`)
        .exchange(get('/b'), 'HTTP/1.0 200 OK\r\nContent-Type: text/plain\r\n\r\nB')
        .reset().segments,
    ],
  ])('copes with %s', async (_name, segments) => {
    expect(summary(await read(pcap(segments)))).toEqual(BOTH);
  });

  test('interactions come in the order that the service answered them', async () => {
    const slow = new Tcp().open().send('client', get('/b'));
    const asked = slow.segments.splice(0);
    const quick = new Tcp({ port: 40_001 }).open().exchange(get('/a'), ok('A'));
    const recording = await read(pcap([...asked, ...quick.segments, ...slow.send('server', ok('B')).segments]));
    expect(summary(recording)).toEqual(BOTH);
    expect(new Set(recording.interactions.map(({ connection }) => connection)).size).toBe(2);
  });

  test.each(['client', 'server'])('a lost segment from the %s drops that interaction alone', async (side) => {
    const connection = new Tcp().open();
    for (const name of 'abcd') connection.exchange(get(`/${name}`), ok(name));
    const lost = connection.segments.filter(({ from, payload }) => from === side && payload.length > 0)[1];
    const recording = await read(pcap(connection.segments.filter((segment) => segment !== lost)));
    expect(summary(recording)).toEqual(['/a a', '/c c', '/d d']);
    expect(recording.skipped).toEqual([{ reason: expect.stringContaining('gap'), count: 1 }]);
  });

  test('responses with ids pair in any order, and a request without a reply keeps its place', async () => {
    const remove = (id) => ldapRequest({ id, op: 'delete', dn: `cn=${id}` });
    const requests = Buffer.concat([remove(1), remove(2), ldapRequest({ id: 3, op: 'unbind' })]);
    const responses = Buffer.concat([ldapResult(2, 0x6b, 'two'), ldapResult(1, 0x6b, 'one')]);
    const { interactions } = await read(pcap(new Tcp().open().exchange(requests, responses).segments));
    const pairs = interactions.map(({ request, response }) => [
      textAt(request, 'id'),
      response && textAt(response, 'diagnostic'),
    ]);
    expect(pairs).toEqual([
      ['2', 'two'],
      ['3', undefined],
      ['1', 'one'],
    ]);
  });
});

describe('what cannot be read', () => {
  const hello = Buffer.from([22, 3, 1, 0, 4, 1, 0, 0, 0]);

  test('TLS is named, with the advice to record', async () => {
    await expect(read(pcap(new Tcp().open().exchange(hello, hello).segments))).rejects.toThrow(/TLS.*sv record/);
  });

  test('a SASL security layer is counted after the bind that set it up', async () => {
    const sealed = Buffer.from([0, 0, 0, 4, 9, 9, 9, 9]);
    const bind = ldapRequest({ id: 1, op: 'bind', dn: '' });
    const recording = await read(
      pcap(new Tcp().open().exchange(bind, ldapResult(1, 0x61)).exchange(sealed, sealed).segments),
    );
    expect(recording.answered).toBe(1);
    expect(reasons(recording)).toContain('SASL');
  });

  test('nothing after an upgrade is taken for HTTP', async () => {
    const switched = 'HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\n\r\n';
    const recording = await read(
      pcap(new Tcp().open().exchange(get('/a'), switched).exchange(get('/b'), ok('B')).segments),
    );
    expect(recording.answered).toBe(1);
    expect(reasons(recording)).toContain('websocket');
  });

  test('a message past the size limit is skipped by name, and the next is read', async () => {
    const { segments } = new Tcp()
      .open()
      .exchange(get('/big'), ok('x'.repeat(5000)))
      .exchange(get('/b'), ok('B'));
    const recording = await read(pcap(segments), { limits: { messageBytes: 2000 } });
    expect(summary(recording)).toEqual(['/b B']);
    expect(reasons(recording)).toContain('messageBytes (2000)');
  });

  test('connections past the limit on open streams are set aside by name', async () => {
    const idle = [1, 2, 3].flatMap((port) => new Tcp({ port }).open().segments);
    const recording = await read(pcap([...idle, ...two()]), { limits: { openStreams: 2 } });
    expect(summary(recording)).toEqual(BOTH);
    expect(reasons(recording)).toContain('openStreams (2)');
  });

  test('unfinished messages past the memory limit are set aside by name', async () => {
    const endless = new Tcp({ port: 1 }).open().exchange(get('/big'), ok('x'.repeat(9000)).slice(0, -1), 10).segments;
    const recording = await read(pcap([...endless, ...two()]), { limits: { bufferedBytes: 1000 } });
    expect(summary(recording)).toEqual(BOTH);
    expect(reasons(recording)).toContain('bufferedBytes (1000)');
  });
});
