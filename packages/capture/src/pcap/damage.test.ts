import { SvError, textAt } from '@sv/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pcap, pcapng, Tcp } from '../../test/packets.js';
import { bodyOf, get, ldapRequest, ldapResult, ok, pathOf, read } from '../../test/support.js';

const PROTOCOLS = {
  http: {
    request: (number) => Buffer.from(get(`/${number}`)),
    response: (number) => Buffer.from(ok(`/${number} ${'.'.repeat((number * 37) % 90)}`)),
    numbers: ({ request, response }) => [pathOf(request), bodyOf(response).split(' ')[0]],
  },
  ldap: {
    request: (number) => ldapRequest({ id: number, op: 'delete', dn: `cn=${number}` }),
    response: (number) => ldapResult(number, 0x6b, `cn=${number}`),
    numbers: ({ request, response }) => [textAt(request, 'dn'), textAt(response, 'diagnostic')],
  },
};

/** Each step sends some requests, and then some of the responses owed. Without pipelining, one of each. */
const conversations = fc.record({
  protocol: fc.constantFrom('http', 'http', 'ldap'),
  pipelined: fc.boolean(),
  steps: fc.array(fc.tuple(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 0, max: 3 })), {
    minLength: 1,
    maxLength: 10,
  }),
  size: fc.constantFrom(7, 42, 60, 1400),
  start: fc.constantFrom(1000, 2 ** 32 - 150),
});

function segmentsOf({ protocol, pipelined, steps, size, start }) {
  const { request, response } = PROTOCOLS[protocol];
  const connection = new Tcp({ start, serverStart: start - 100 }).open();
  let [sent, answered] = [0, 0];
  const batch = (length, next) => Buffer.concat(Array.from({ length }, next));
  const answer = (count) =>
    connection.send(
      'server',
      batch(Math.min(count, sent - answered), () => response(++answered)),
      size,
    );
  for (const [requests, responses] of steps) {
    connection.send(
      'client',
      batch(pipelined ? requests : 1, () => request(++sent)),
      size,
    );
    answer(pipelined ? responses : 1);
  }
  answer(sent);
  return { segments: connection.close().segments, total: sent };
}

async function readOrRefuse(file) {
  try {
    return (await read(file)).interactions;
  } catch (error) {
    if (error instanceof SvError) return [];
    throw error;
  }
}

function expectRightPairs(interactions, { protocol }) {
  const pairs = interactions.map(PROTOCOLS[protocol].numbers);
  expect(pairs.map(([, answer]) => answer)).toEqual(pairs.map(([asked]) => asked));
  expect(new Set(pairs.map(([asked]) => asked)).size).toBe(pairs.length);
}

const check = (...arbitrariesAndTest) =>
  fc.assert(fc.asyncProperty(...arbitrariesAndTest), { seed: 4, numRuns: Number(process.env.SV_RUNS ?? 150) });
const places = fc.array(fc.nat(), { minLength: 1, maxLength: 5 });

test('reordered and repeated segments lose nothing', () =>
  check(conversations, fc.array(fc.tuple(fc.nat(), fc.nat(), fc.boolean())), async (conversation, moves) => {
    const { segments, total } = segmentsOf(conversation);
    for (const [from, to, keep] of moves) {
      const at = from % segments.length;
      const [moved] = keep ? [segments[at]] : segments.splice(at, 1);
      segments.splice(to % segments.length, 0, moved);
    }
    const interactions = await readOrRefuse(pcap(segments));
    expect(interactions).toHaveLength(total);
    expectRightPairs(interactions, conversation);
  }));

test('lost segments never shift the pairing', () =>
  check(conversations, places, fc.integer({ min: 1, max: 4 }), async (conversation, starts, burst) => {
    const { segments } = segmentsOf(conversation);
    const lost = starts.flatMap((at) => segments.slice(at % segments.length).slice(0, burst));
    const kept = segments.filter((segment) => !lost.includes(segment));
    expectRightPairs(await readOrRefuse(pcap(kept)), conversation);
  }));

test('without pipelining, one lost segment costs one interaction', () =>
  check(conversations, fc.nat(), async (given, lost) => {
    const { segments, total } = segmentsOf({ ...given, pipelined: false });
    segments.splice(lost % segments.length, 1);
    expect((await readOrRefuse(pcap(segments))).length).toBeGreaterThanOrEqual(total - 1);
  }));

test('a capture that starts late and is cut at any byte pairs rightly what it holds', () =>
  check(conversations, fc.nat(), fc.nat(), async (conversation, late, cut) => {
    const { segments } = segmentsOf(conversation);
    // Responses still owed to unseen requests cannot be told from others until the two sides come out uneven.
    const file = pcapng(segments.slice(late % segments.length));
    const kept = conversation.pipelined ? file : file.subarray(0, cut % file.length);
    expectRightPairs(await readOrRefuse(kept), conversation);
  }));

test('corrupt bytes anywhere give interactions or a refusal, never a crash', () =>
  check(conversations, fc.boolean(), fc.array(fc.tuple(fc.nat(), fc.nat(255))), async (conversation, next, flips) => {
    const { segments, total } = segmentsOf(conversation);
    const file = next ? pcapng(segments) : pcap(segments);
    for (const [at, value] of flips) file[at % file.length] = value;
    expect((await readOrRefuse(file)).length).toBeLessThanOrEqual(total);
  }));

/** One segment for each step: `>` sends requests, `<` responses, and a step in brackets is lost. */
function scripted(script) {
  const connection = new Tcp().open();
  const lost = [];
  for (const step of script.split(' ')) {
    const [from, make] = step.includes('>') ? ['client', PROTOCOLS.http.request] : ['server', PROTOCOLS.http.response];
    connection.send(from, Buffer.concat(step.match(/\d+/g).map((number) => make(Number(number)))));
    if (step.startsWith('[')) lost.push(connection.segments.at(-1));
  }
  return pcap(connection.close().segments.filter((segment) => !lost.includes(segment)));
}

test('losses on both sides that make a pipelining client look like one that waits pair nothing wrongly', async () => {
  const interactions = await readOrRefuse(scripted('>1 <1 [>2,3] [<2] >4 <3 [>5] [<4,5] >6 <6'));
  expect(interactions.map(PROTOCOLS.http.numbers)).toEqual([
    ['/1', '/1'],
    ['/6', '/6'],
  ]);
});

test('a client that has long waited for each response loses only the damaged interactions', async () => {
  const steps = Array.from({ length: 30 }, (_, at) => (at % 10 === 3 ? `[>${at}] [<${at}]` : `>${at} <${at}`));
  const interactions = await readOrRefuse(scripted(steps.join(' ')));
  expect(interactions).toHaveLength(27);
  expectRightPairs(interactions, { protocol: 'http' });
});
