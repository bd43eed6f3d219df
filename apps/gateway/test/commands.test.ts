import { once } from 'node:events';
import net from 'node:net';
import readline from 'node:readline';
import { beforeAll, describe, expect, test } from 'vitest';
import { lacks } from '../../../test/support/programs.js';
import { bankAt, tasksAt } from './support/clients.js';
import {
  fails,
  fixture,
  freePort,
  launch,
  learn,
  portOf,
  read,
  SV,
  serve,
  start,
  succeeds,
  sv,
  trace,
  write,
} from './support/sv.js';

beforeAll(async () => {
  await learn('bank', 'tasks');
});

test('help lists the commands, and each has options and an example', async () => {
  const commands = ['learn', 'serve', 'record', 'import', 'inspect', 'evaluate'];
  const [overview, ...pages] = await Promise.all([
    succeeds('--help'),
    ...commands.map((name) => succeeds(name, '--help')),
  ]);
  for (const [at, name] of commands.entries()) {
    expect(overview).toMatch(new RegExp(`^  ${name} `, 'm'));
    expect(pages[at]).toMatch(new RegExp(`Options:[^]+Examples:\n  sv ${name} `));
  }
});

describe('learn', () => {
  test('writes the same model again, and ends with what it found and what to run next', async () => {
    const { stdout, stderr } = await sv('learn', trace('bank'), '-o', 'new/folder/again.json');
    expect(stderr).toBe('');
    expect(stdout).toMatch(/Learned the soap service at \S+ from 800 interactions/);
    expect(stdout).toMatch(/Operations: .*Withdraw/);
    expect(stdout).toContain('sv serve new/folder/again.json');
    expect(read('new/folder/again.json')).toBe(read('bank.json'));
  });

  test.skipIf(lacks('script', 'bsdutils'))('shows progress on a terminal', async () => {
    const command = `"${process.execPath}" "${SV}" learn "${trace('tasks')}" --first 50 -o shown.json`;
    const { stdout } = await start('script', ['-qec', command, '/dev/null'], { env: { TERM: 'xterm' } }).ended;
    expect(stdout).toMatch(/Learning from 50 interactions: .*\[KLearned the rest service/s);
  });

  test('takes the published method with a key, k and the first interactions', async () => {
    await succeeds(
      'learn',
      trace('bank'),
      '--method=paper',
      '--key=accountId',
      '--k=1',
      '--first=200',
      '-o',
      'paper.json',
    );
    expect(JSON.parse(await succeeds('inspect', 'paper.json', '--json'))).toMatchObject({
      method: 'paper',
      interactions: 200,
    });
  });

  test('finds the hints beside the model, saved as Windows saves them', async () => {
    const hints = 'secret: assignee\r\nseed:\r\n  - key: 5000\r\n    fields: {id: 5000, title: From the hints}\r\n';
    write('hinted.hints.yaml', Buffer.from(`\ufeff${hints}`, 'utf16le'));
    expect(await succeeds('learn', trace('tasks'), '-o', 'hinted.json')).toMatch(/Hints: +hinted.hints.yaml/);
    const assignee = /"assignee",\s*"value": ?"(\w{5,})"/.exec(read('tasks.json'))?.[1];
    expect(assignee).toBeDefined();
    expect(read('hinted.json')).not.toContain(assignee);
    const { urls } = await serve(['hinted.json']);
    expect((await tasksAt(urls.hinted).call('GET', '/tasks/5000')).body).toMatchObject({ title: 'From the hints' });
  });
});

test('inspect prints words and diagrams', async () => {
  const [words, dot, mermaid] = await Promise.all(
    [[], ['--dot'], ['--mermaid']].map((flag) => succeeds('inspect', 'bank.json', ...flag)),
  );
  expect(words).toMatch(/amount > .*balance/);
  expect(dot).toMatch(/^digraph.*Deposit/s);
  expect(mermaid).toMatch(/^(stateDiagram|flowchart).*Deposit/s);
});

test('import counts, and learn asks which of its services to take', async () => {
  const counts = await succeeds('import', trace('bank'), trace('tasks'), '-o', 'both.jsonl', '--json');
  expect(JSON.parse(counts)).toEqual({ answered: 1600, unanswered: 0, skipped: [] });
  expect(await fails('learn', 'both.jsonl', '-o', 'one.json')).toMatch(/soap.*--service|rest.*--service/s);
  expect(await succeeds('learn', 'both.jsonl', '--protocol', 'soap', '-o', 'one.json')).toContain('800 interactions');
});

describe('evaluate', () => {
  const identical = async (...args: string[]) =>
    JSON.parse(await succeeds('evaluate', ...args, '--json')).grades.identical.percent;

  test('shows weighted choice beating uniform choice on a non-clean start', async () => {
    const paper = [trace('directory-preloaded'), '--method', 'paper', '--key', 'uid=([^,)]+)', '--seed', '7'];
    const [weighted, uniform] = await Promise.all(
      ['weighted', 'uniform'].map((how) => identical(...paper, '--choose', how)),
    );
    expect(weighted).toBeGreaterThan(uniform);
  });

  test('cross-validates the default method', async () => {
    expect(await identical(trace('bank'), '--folds', '2')).toBeGreaterThan(95);
  });

  test('passes a model that still agrees, and says where one has drifted', async () => {
    await succeeds('evaluate', trace('bank'), '--model', 'bank.json', '--min-identical', '100');
    await succeeds('import', trace('bank'), '-o', 'tonight.jsonl');
    write('tonight.jsonl', read('tonight.jsonl').replaceAll('is available', 'is remaining'));
    const drifted = await sv('evaluate', 'tonight.jsonl', '--model', 'bank.json', '--min-identical', '99');
    expect(drifted.status).toBe(2);
    expect(drifted.stdout).toMatch(/Withdraw.*is remaining/s);
    expect(drifted.stderr).toContain('--min-identical asks for 99%');
  });
});

describe('serve', () => {
  test.each(['SIGINT', 'SIGTERM'] as const)('stops cleanly on %s, with a client still connected', async (signal) => {
    const port = await freePort();
    const gateway = await serve(['bank.json', '--port', String(port)]);
    expect(gateway.urls).toEqual({ bank: `http://127.0.0.1:${port}` });
    await bankAt(gateway.urls.bank).open('SV-00000001');
    await gateway.api('GET', '/services');
    expect(await gateway.stop(signal)).toMatchObject({ status: 0, stderr: '' });
  });

  test('runs beside another gateway, and links to its public URL', async () => {
    const gateways = await Promise.all([
      serve(['bank.json']),
      serve(['bank.json', '--public-url', 'https://bank.test/v1']),
    ]);
    const { body } = await gateways[1].api('GET', '/services/bank');
    expect(await (await fetch(`http://127.0.0.1:${body.port}/savings?wsdl`)).text()).toContain(
      '"https://bank.test/v1/savings"',
    );
    expect((await gateways[0].api('GET', '/services/bank')).body.traffic.requests).toBe(0);
  });
});

test('a plugin records, learns and serves a protocol of its own', async () => {
  const values = new Map();
  const real = net.createServer((socket) => {
    readline
      .createInterface(socket.on('error', () => {}))
      .on('error', () => {})
      .on('line', (line) => {
        const [verb, key, value] = line.split(' ');
        if (verb === 'PUT') values.set(key, value);
        socket.write(verb === 'PUT' ? 'STORED\n' : values.has(key) ? `VALUE ${values.get(key)}\n` : 'MISSING\n');
      });
  });
  await once(real.listen(0, '127.0.0.1'), 'listening');
  async function say(url: string, lines: string[]) {
    const socket = net.connect(portOf(url), '127.0.0.1');
    const replies = [];
    for (const line of lines) {
      socket.write(`${line}\n`);
      replies.push(String((await once(socket, 'data'))[0]).trim());
    }
    socket.end();
    return replies;
  }
  const lifeOf = (key: string, value: string) => [`GET ${key}`, `PUT ${key} ${value}`, `GET ${key}`];

  const plugin = ['--plugin', fixture('line-plugin.mjs')];
  const target = `words://127.0.0.1:${(real.address() as net.AddressInfo).port}`;
  const recorder = launch(['record', '--target', target, '-o', 'words.jsonl', ...plugin]);
  const [, proxy] = await recorder.printed(/clients at (\S+)/);
  await say(proxy, Array.from({ length: 20 }, (_, n) => lifeOf(`key${n * 37}`, `value${n * 91}`)).flat());
  await recorder.stop();
  real.close();

  await succeeds('learn', 'words.jsonl', '-o', 'words.json', ...plugin);
  expect(await fails('serve', 'words.json')).toMatch(/words.json .*"words".*--plugin/s);
  const { urls } = await serve(['words.json', ...plugin]);
  expect(await say(urls.words, lifeOf('fresh', 'unseen'))).toEqual(['MISSING', 'STORED', 'VALUE unseen']);
});
