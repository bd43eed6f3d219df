import { expect, test } from 'vitest';
import { pcap, Tcp } from '../test/packets.js';
import { codecs, get, ldapRequest, ldapResult, ok, post, read, scratch, summary } from '../test/support.js';
import { readRecording } from './index.js';

const web = (options, name = 'a') => new Tcp(options).open().exchange(get(`/${name}`), ok(name)).segments;
const directory = new Tcp({ serverPort: 3890 })
  .open()
  .exchange(ldapRequest({ id: 1, op: 'delete', dn: 'cn=a' }), ldapResult(1, 0x6b)).segments;
const several = pcap([...web({ serverPort: 81 }), ...directory, ...web({ serverPort: 82, serverHost: 3 }, 'b')]);
const call = post(
  '/',
  '<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/"><Body><ping/></Body></Envelope>',
  'text/xml',
);

test('several services are listed, with how to choose', async () => {
  await expect(read(several)).rejects.toThrow(
    /10\.0\.0\.2:81 {2}rest.*10\.0\.0\.2:3890 {2}ldap.*10\.0\.0\.3:82.*--server-port/s,
  );
});

test.each([
  [{ protocol: 'ldap' }, '10.0.0.2:3890'],
  [{ serverPort: 81 }, '10.0.0.2:81'],
  [{ service: '10.0.0.3' }, '10.0.0.3:82'],
  [{ service: '10.0.0.2', protocol: 'rest' }, '10.0.0.2:81'],
])('%o chooses %s', async (options, address) => {
  expect(await read(several, options)).toMatchObject({ addresses: [address], answered: 1 });
});

test('a choice that matches nothing lists what there is', async () => {
  await expect(read(several, { serverPort: 99 })).rejects.toThrow(/No service.*10\.0\.0\.2:81/s);
});

test('one service on another port in each file learns together, a run for each', async () => {
  const files = [scratch(pcap(web({ serverPort: 81 }))), scratch(pcap(web({ serverPort: 82 }, 'b')))];
  const recording = await readRecording(files, { codecs });
  expect(summary(recording)).toEqual(['/a a', '/b b']);
  expect(recording.interactions).toMatchObject([
    { run: '1', connection: '1/1' },
    { run: '2', connection: '2/1' },
  ]);
});

test('plain requests do not hide a SOAP service, nor one envelope make one', async () => {
  const protocolOf = async (requests, options?) => {
    const connection = new Tcp().open();
    for (const request of requests) connection.exchange(request, ok('done'));
    return (await read(pcap(connection.segments), options)).codec.protocol;
  };
  expect(await protocolOf([get('/health'), get('/logo'), call])).toBe('soap');
  expect(await protocolOf([call, ...Array(9).fill(get('/a'))])).toBe('rest');
  expect(await protocolOf([call], { protocol: 'rest' })).toBe('rest');
});

test('`first` stops reading early', async () => {
  const connection = new Tcp().open();
  for (let at = 0; at < 9000; at++) connection.exchange(get(`/${at}`), ok('x'.repeat(200)));
  const reports = [];
  const recording = await read(pcap(connection.segments), { first: 2, onProgress: (report) => reports.push(report) });
  expect(summary(recording).map((line) => line.slice(0, 2))).toEqual(['/0', '/1']);
  expect(reports.at(-1).bytesRead).toBeLessThan(reports[0].totalBytes / 2);
});

test.each([
  ['missing', () => scratch(), 'SV_FILE_UNREADABLE'],
  ['empty', () => scratch(''), 'SV_RECORDING_EMPTY'],
  ['without traffic', () => scratch(pcap([])), 'SV_RECORDING_EMPTY'],
  ['of another kind', () => scratch('%PDF-1.7'), 'SV_RECORDING_UNKNOWN'],
  ['other JSON', () => scratch('{"name":"x"}'), 'SV_RECORDING_UNKNOWN'],
])('a file that is %s is refused by name', async (_name, make, code) => {
  const file = make();
  await expect(readRecording([file], { codecs })).rejects.toMatchObject({
    code,
    message: expect.stringContaining(file),
  });
});
