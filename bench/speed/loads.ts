import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Codec } from '@sv/core';
import { at, BANK, TASKS } from '../services.js';
import { inRepository, scratchFile } from '../support/paths.js';
import { LOOPBACK, residentMegabytes, run, type Server } from '../support/processes.js';
import { spread } from '../support/report.js';
import { accountNumbered, ask, rest, soap, taskNumbered } from '../support/requests.js';
import type { Constant } from '../support/servers.js';
import { WireClient } from '../support/wire.js';

const CONNECTIONS = 32;
const RECORDS = 1000;
const CHECK_EVERY_MS = 20;

export const numbers = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);

/** A server that is ready for load, and the ways to tell that it answers rightly. */
export interface Load {
  readonly server: Server;
  readonly codec: Codec;
  readonly requests: readonly Buffer[];
  /** Sends a request and checks its whole answer. It is called again and again while the load runs. */
  check(client: WireClient, turn: number): Promise<void>;
  /** Checks the state after a run in which so many requests were answered. */
  audit?(client: WireClient, answered: number): Promise<void>;
}

export interface Run {
  readonly perSecond: number;
  readonly p99: number;
  readonly megabytes: number;
}

export const RUN_HEAD = ['Requests a second', 'p99, ms', 'Resident MB'];

export function runCells(runs: readonly Run[]): string[] {
  return (['perSecond', 'p99', 'megabytes'] as const).map((name) => spread(runs.map((each) => each[name])));
}

export const taskReads = (): Buffer[] => numbers(RECORDS).map((id) => rest('GET', `/tasks/${id}`));

export const deposits = (): Buffer[] =>
  numbers(RECORDS).map((number) => soap('Deposit', { accountId: accountNumbered(number), amount: '1.00' }));

/** Creates a task under each prefix, and then reads them in turn. */
export async function readingTasks(server: Server, prefixes = numbers(RECORDS).map(() => '')): Promise<Load> {
  using client = new WireClient(TASKS.codec, server.port);
  const tasks: { request: Buffer; body: object }[] = [];
  for (const [number, prefix] of prefixes.entries()) {
    const id = at((await ask(client, rest('POST', `${prefix}/tasks`, taskNumbered(number)))).body, 'id');
    tasks.push({ request: rest('GET', `${prefix}/tasks/${id}`), body: { ...taskNumbered(number), id } });
  }
  return {
    server,
    codec: TASKS.codec,
    requests: tasks.map(({ request }) => request),
    async check(checker, turn) {
      const { request, body } = tasks[turn % tasks.length] as (typeof tasks)[number];
      assert.deepEqual((await ask(checker, request)).body, body);
    },
  };
}

/** Opens accounts, and then pays into them in turn. Account 0 is the checker's own. */
export async function depositing(server: Server): Promise<Load> {
  using client = new WireClient(BANK.codec, server.port);
  const accounts = numbers(RECORDS).map(accountNumbered);
  const own = accountNumbered(0);
  for (const accountId of [own, ...accounts]) await ask(client, soap('Open', { accountId, holder: 'Ada Holm' }));
  let [checks, paid] = [0, 0];
  return {
    server,
    codec: BANK.codec,
    requests: deposits(),
    async check(checker) {
      const { body } = await ask(checker, soap('Deposit', { accountId: own, amount: '1.00' }));
      assert.deepEqual(body, { DepositResponse: { accountId: own, balance: `${++checks}.00` } });
    },
    async audit(auditor, answered) {
      const before = paid;
      paid = 0;
      for (const accountId of accounts) {
        paid += Number(at((await ask(auditor, soap('Read', { accountId }))).body, 'ReadResponse', 'balance'));
      }
      // wrk does not wait for the last request of each connection.
      const surplus = paid - before - answered;
      assert.ok(surplus >= 0 && surplus <= CONNECTIONS, `${answered} deposits added ${paid - before} to the balances.`);
    },
  };
}

export function constantLoad(server: Server, { body }: Constant, requests: readonly Buffer[]): Load {
  return {
    server,
    codec: TASKS.codec,
    requests,
    async check(checker) {
      const response = String(await checker.send(requests[0] as Buffer));
      assert.ok(response.startsWith('HTTP/1.1 200') && response.includes(body), response);
    },
  };
}

/** `wrk -t1 -c32`. wrk checks every status, and one more connection checks whole replies. */
export async function runLoad(load: Load, seconds: number): Promise<Run> {
  const { server, requests } = load;
  const file = scratchFile('requests', requests.map((request) => `${request}\0`).join(''));
  const options = ['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '-s', inRepository('bench/speed/load.lua')];
  using client = new WireClient(load.codec, server.port);
  let running = true;
  const loading = run('wrk', ...options, `http://${LOOPBACK}:${server.port}`, '--', file).finally(() => {
    running = false;
  });
  const checking = async (): Promise<void> => {
    for (let turn = 0; running; turn++) await Promise.all([load.check(client, turn), sleep(CHECK_EVERY_MS)]);
  };
  const [printed] = await Promise.all([loading, checking()]);
  const megabytes = residentMegabytes(server.pid);
  const { answered, microseconds, p99, failed } = JSON.parse(printed.slice(printed.lastIndexOf('{')));
  assert.equal(failed, 0, `${failed} requests failed under load:\n${printed}`);
  await load.audit?.(client, answered);
  return { perSecond: (answered * 1e6) / microseconds, p99: p99 / 1000, megabytes };
}
