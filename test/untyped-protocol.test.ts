import { once } from 'node:events';
import net from 'node:net';
import path from 'node:path';
import readline from 'node:readline';
import { checkCodec } from '@sv/conformance';
import { bytesOfLeaf, leafOfBytes, seededRandom, textAt, UNTYPED } from '@sv/core';
import { record, virtualize } from '@sv/host';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratchFolder } from './support/projects.js';

/** Knows where a line ends, and nothing of what is in it. */
const codec = {
  contract: 1,
  protocol: 'lines',
  recognise: (bytes) => (/^[A-Z]+\b/.test(bytes.toString('latin1')) ? 0.5 : 0),
  frameLength: (buffered) => buffered.indexOf('\n') + 1 || undefined,
  pair: () => ({ kind: 'complete' }),
  decode: (bytes) => [{ name: UNTYPED, value: leafOfBytes(bytes.subarray(0, -1)) }],
  encode: (message) => Buffer.concat([bytesOfLeaf(textAt(message, UNTYPED)), Buffer.from('\n')]),
  errorReply: ({ detail }) => [{ name: UNTYPED, value: `ERROR ${detail.replace(/\s+/g, ' ')}` }],
};

/** The real service: lockers that hold one item each, for connections that have logged in. */
async function startLockers() {
  const lockers = new Map();
  const server = net.createServer((socket) => {
    let loggedIn = false;
    const answer = ([verb, name, value]) => {
      if (verb === 'LOGIN') {
        loggedIn = value === 'sesame';
        return loggedIn ? `OK welcome ${name}` : 'NO bad login';
      }
      if (!loggedIn) return 'NO log in first';
      if (verb === 'STORE') {
        if (lockers.has(name)) return `NO ${name} is taken`;
        lockers.set(name, value);
        return 'OK stored';
      }
      if (!lockers.has(name)) return `NO ${name} is empty`;
      const item = lockers.get(name);
      if (verb === 'CLEAR') lockers.delete(name);
      return verb === 'CLEAR' ? 'OK cleared' : `OK locker=${name} item=${item}`;
    };
    readline.createInterface({ input: socket }).on('line', (line) => socket.write(`${answer(line.split(' '))}\n`));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

/** The lines of each connection. Some log in late, and some with a wrong password. */
function visits(seed) {
  const random = seededRandom(seed);
  const below = (limit) => Math.floor(random() * limit);
  return Array.from({ length: 40 }, (_, visit) => {
    const command = () => {
      const locker = `L${seed}0${(visit >> 1) + below(3)}`;
      const store = `STORE ${locker} parcel${below(10_000)}`;
      return [store, store, `SHOW ${locker}`, `SHOW ${locker}`, `CLEAR ${locker}`][below(5)];
    };
    const commands = (count) => Array.from({ length: count }, command);
    const login = (password) => `LOGIN ${['ada', 'grace', 'edsger'][below(3)]} ${password}`;
    const mistake = below(4) === 0 ? [login(`guess${below(1000)}`), ...commands(2)] : [];
    return [...commands(below(3)), ...mistake, login('sesame'), ...commands(10)];
  });
}

async function converse(port, connections) {
  const transcript = [];
  for (const lines of connections) {
    const socket = net.connect(port, '127.0.0.1');
    const replies = readline.createInterface({ input: socket })[Symbol.asyncIterator]();
    for (const line of lines) {
      socket.write(`${line}\n`);
      transcript.push(`${line} -> ${(await replies.next()).value}`);
    }
    await once(socket.end(), 'close');
  }
  return transcript;
}

const trace = path.join(scratchFolder(), 'lockers.jsonl');
let real: net.Server;

beforeAll(async () => {
  real = await startLockers();
  await using proxy = await record(codec, { target: `lines://127.0.0.1:${real.address().port}`, output: trace });
  await converse(proxy.port, visits(1));
});
afterAll(() => real.close());

test('a codec that hands over untyped text keeps the contract', async () => {
  expect((await checkCodec(codec, trace)).interactions).toBe(visits(1).flat().length);
});

test('a login opens its own connection and no other', async () => {
  await using lockers = await virtualize(codec, trace);
  const connections = [['SHOW L777', 'LOGIN ada sesame', 'STORE L777 umbrella', 'SHOW L777'], ['SHOW L777']];
  expect(await converse(lockers.port, connections)).toEqual([
    'SHOW L777 -> NO log in first',
    'LOGIN ada sesame -> OK welcome ada',
    'STORE L777 umbrella -> OK stored',
    'SHOW L777 -> OK locker=L777 item=umbrella',
    'SHOW L777 -> NO log in first',
  ]);
});

test('a run on lockers that were never recorded gets the real answers', async () => {
  await using lockers = await virtualize(codec, trace);
  expect(await converse(lockers.port, visits(2))).toEqual(await converse(real.address().port, visits(2)));
});
