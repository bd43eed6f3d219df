import assert from 'node:assert/strict';
import { once } from 'node:events';
import net from 'node:net';
import { DEFAULT_LIMITS, type Random } from '@sv/core';
import { at, BANK, DIRECTORY, type Service, TASKS, type View } from '../services.js';
import { LOOPBACK } from '../support/processes.js';
import {
  accountNumbered,
  bind,
  http,
  ldap,
  personNumbered,
  rest,
  STAFF,
  search,
  soap,
  taskNumbered,
} from '../support/requests.js';

export type Ask = (request: Buffer) => Promise<View>;

/** The life of one record, with every reply checked. It is removed at the end, so the state has no cause to grow. */
type Life = (ask: Ask, number: number) => Promise<void>;

const taskLife: Life = async (ask, number) => {
  const id = at((await ask(rest('POST', '/tasks', taskNumbered(number)))).body, 'id');
  const task = { ...taskNumbered(number), id };
  assert.deepEqual((await ask(rest('GET', `/tasks/${id}`))).body, task);
  assert.deepEqual((await ask(rest('PATCH', `/tasks/${id}`, { done: true }))).body, { ...task, done: true });
  assert.deepEqual((await ask(rest('GET', `/tasks?assignee=owner${number}`))).body, [{ ...task, done: true }]);
  assert.equal(String((await ask(rest('DELETE', `/tasks/${id}`))).status), '200');
};

const accountLife: Life = async (ask, number) => {
  const accountId = accountNumbered(number);
  const call = async (operation: string, fields: Record<string, string>, result: string): Promise<unknown> =>
    at((await ask(soap(operation, { accountId, ...fields }))).body, `${operation}Response`, result);
  assert.equal(await call('Open', { holder: 'Ada Holm' }, 'balance'), '0.00');
  assert.equal(await call('Deposit', { amount: '10.50' }, 'balance'), '10.50');
  assert.equal(await call('Withdraw', { amount: '3.25' }, 'balance'), '7.25');
  assert.equal(await call('Read', {}, 'holder'), 'Ada Holm');
  assert.equal(await call('Close', {}, 'paidOut'), '7.25');
};

const entryLife: Life = async (ask, number) => {
  const person = personNumbered(number);
  const find = search(STAFF, 'sub', { equal: { uid: `user${number}` } });
  assert.equal((await ask(bind())).result, 'success');
  assert.equal((await ask(ldap('add', person))).result, 'success');
  assert.deepEqual((await ask(find)).entries, [person]);
  assert.equal((await ask(ldap('delete', { dn: person.dn }))).result, 'success');
  assert.deepEqual((await ask(find)).entries, []);
};

export const LIVES = new Map<Service, Life>([
  [DIRECTORY, entryLife],
  [BANK, accountLife],
  [TASKS, taskLife],
]);

const OVERSIZED = DEFAULT_LIMITS.messageBytes + 2 ** 20;
const FILLER = Buffer.alloc(OVERSIZED, 'x');

function sample(service: Service): Buffer {
  if (service === DIRECTORY) return ldap('add', personNumbered(0));
  return service === BANK ? soap('Read', { accountId: accountNumbered(0) }) : rest('PUT', '/tasks/0', taskNumbered(0));
}

/** The start of a message that says that it is over the limit. */
function oversizedHead(service: Service): Buffer {
  if (service !== DIRECTORY) return http('POST', '/', [`Content-Length: ${OVERSIZED}`]);
  const head = Buffer.from([0x30, 0x84, 0, 0, 0, 0]);
  head.writeUInt32BE(OVERSIZED, 2);
  return head;
}

function noise(random: Random, length: number): Buffer {
  return Buffer.from(Array.from({ length }, () => Math.floor(random() * 256)));
}

function half(service: Service, random: Random): Buffer {
  const request = sample(service);
  return request.subarray(0, 1 + Math.floor(random() * (request.length - 1)));
}

export interface Misbehaviour {
  readonly name: string;
  /** How many there are of it among a hundred. */
  readonly share: number;
  /** The client falls silent without closing, and the server has to end the connection. */
  readonly lingers?: boolean;
  bytes(service: Service, random: Random): Buffer[];
}

export const MISBEHAVIOURS: readonly Misbehaviour[] = [
  { name: 'Random bytes', share: 30, bytes: (_, random) => [noise(random, 1 + Math.floor(random() * 2000))] },
  {
    name: 'A request that ends in garbage',
    share: 25,
    bytes: (service, random) => [sample(service).subarray(0, -30), noise(random, 30)],
  },
  { name: 'Oversized, announced', share: 14, bytes: (service) => [oversizedHead(service), FILLER.subarray(0, 65_536)] },
  { name: 'Oversized, all 17 MiB sent', share: 1, bytes: (service) => [oversizedHead(service), FILLER] },
  { name: 'Half-sent, then closed', share: 25, bytes: (service, random) => [half(service, random)] },
  { name: 'Half-sent, then silent', share: 5, lingers: true, bytes: (service, random) => [half(service, random)] },
];

/** Twice the time that the gateway gives a request by default. */
const PATIENCE_MS = 60_000;

/** Sends the bytes on a connection of their own. Resolves with whether the server ended it. */
export async function misbehave(port: number, chunks: readonly Buffer[], lingers: boolean): Promise<boolean> {
  const socket = net.connect({ host: LOOPBACK, port, timeout: PATIENCE_MS });
  await once(socket, 'connect');
  let ended = true;
  socket.on('timeout', () => {
    ended = false;
    socket.destroy();
  });
  // A reset is one of the ways to refuse.
  socket.on('error', () => {}).resume();
  for (const chunk of chunks) socket.write(chunk);
  if (!lingers) socket.end();
  await new Promise((resolve) => socket.on('close', resolve));
  return ended;
}
