import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import zlib from 'node:zlib';
import { beforeAll, expect, test } from 'vitest';
import { exists, fails, folder, read, succeeds, sv, trace, write } from './support/sv.js';

const capture = zlib.gunzipSync(fs.readFileSync(trace('tasks')));
const learning = (...args: string[]) => ['learn', 'tasks.pcap', '-o', 'out.json', ...args];

beforeAll(async () => {
  write('tasks.pcap', capture);
  await succeeds('learn', 'tasks.pcap', '--first', '50', '-o', 'good.json');
  write('empty', '');
  write('notes.txt', 'Remember to record the service.\n');
  write('cut.json', read('good.json').slice(0, 500));
  write('edited.json', JSON.stringify({ ...JSON.parse(read('good.json')), requestTypes: 7 }));
  write('other/good.json', read('good.json'));
  write('bad.yaml', 'key: id\nignored: [date]\n');
  write('old-plugin.mjs', 'export default { contract: 0, protocol: "old" };');
});

test.concurrent.each([
  ['a missing recording', ['learn', 'nowhere.pcap', '-o', 'out.json'], /nowhere.pcap: no such file.*Check the path/s],
  ['an empty recording', ['learn', 'empty', '-o', 'out.json'], /empty is empty.*Record again/s],
  ['a file of no known format', ['import', 'notes.txt', '-o', 'out.json'], /notes.txt.*pcap/s],
  ['a key that matches nothing', learning('--key', 'nonesuch'), /nonesuch.*field path/s],
  ['an unknown protocol', learning('--protocol', 'smtp'), /smtp.*ldap.*--plugin/s],
  ['a port that was not recorded', learning('--server-port', '9'), /tasks.pcap.*--server-port/s],
  ['a misspelt hint', learning('--hints', 'bad.yaml'), /bad.yaml, line 2, ignored: there is no such field/],
  ['a message past a limit', learning('--max-message-bytes', '20'), /messageBytes/],
  ['a plugin for another contract', learning('--plugin', './old-plugin.mjs'), /old-plugin.mjs .*version 0.*version 1/],
  ['an output that is the input', ['learn', 'tasks.pcap', '-o', './tasks.pcap'], /replace one of the inputs/],
  ['an output that is a folder', ['learn', 'tasks.pcap', '-o', 'other'], /other is a folder/],
  ['a recording in place of a model', ['serve', 'tasks.pcap'], /tasks.pcap is not a model.*sv learn/s],
  ['a model that is cut short', ['inspect', 'cut.json'], /cut.json, line \d+/],
  ['a model with a wrong field', ['serve', 'edited.json'], /edited.json.*requestTypes/s],
  ['two models of one name', ['serve', 'good.json', 'other/good.json'], /second service named "good"/],
  ['a configuration in place of a model', ['serve', 'bad.yaml'], /bad.yaml.*--config/],
  ['no model', ['serve'], /Name a model/],
  ['a port out of range', ['serve', 'good.json', '--port', '70000'], /--port.*0 to 65535/s],
  ['a misspelt option', ['serve', 'good.json', '--prot', '1'], /Did you mean --port/],
  ['a target that is no URL', ['record', '--target', 'nonsense', '-o', 'out.json'], /not a URL.*http:\/\//s],
])('%s gets its cause and remedy, and no output', async (_name, args, message) => {
  expect(await fails(...args)).toMatch(message);
  expect(exists('out.json')).toBe(false);
});

test('a port in use is named', async () => {
  const holder = net.createServer().listen(0, '127.0.0.1');
  await once(holder, 'listening');
  const port = String((holder.address() as net.AddressInfo).port);
  for (const flag of ['--port', '--admin-port']) {
    expect(await fails('serve', 'good.json', flag, port)).toMatch(new RegExp(`${port}.*in use[^]*Choose another`));
  }
  holder.close();
});

test('a truncated capture yields what it holds, with a warning', async () => {
  const { status, stdout, stderr } = await sv(
    'learn',
    write('cut.pcap', capture.subarray(0, 100_001)),
    '-o',
    'part.json',
  );
  expect(status).toBe(0);
  expect(stderr).toMatch(/^warning: .*cut.pcap/);
  expect(Number(/from (\d+) interactions/.exec(stdout)?.[1])).toBeGreaterThan(50);
});

test('a failed run leaves the old model and no other file', async () => {
  const before = { model: read('good.json'), files: fs.readdirSync(folder) };
  await fails('learn', 'tasks.pcap', '--key', 'nonesuch', '-o', 'good.json');
  expect({ model: read('good.json'), files: fs.readdirSync(folder) }).toEqual(before);
});
