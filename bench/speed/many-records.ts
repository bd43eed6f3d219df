import assert from 'node:assert/strict';
import { type Plain, seededRandom } from '@sv/core';
import { DIRECTORY, type Service, TASKS, type View } from '../services.js';
import type { Sizes } from '../sizes.js';
import { cpuMilliseconds, residentMegabytes } from '../support/processes.js';
import { captureOf, modelOf } from '../support/recordings.js';
import { atMost, figure, type Report, ratios, spread, type Target, table, whole } from '../support/report.js';
import { ask, personNumbered, rest, STAFF, search, taskNumbered } from '../support/requests.js';
import { alternate, millisecondsOf } from '../support/rounds.js';
import { type Managed, startSv } from '../support/servers.js';
import { WireClient } from '../support/wire.js';
import { numbers } from './loads.js';

const BATCH = 2000;
const CLIENTS = 8;

/** Makes a request about one numbered record, and checks its response. */
type Query = (number: number) => { request: Buffer; check(response: View): void };

interface Subject {
  readonly service: Service;
  /** Records that the model starts with, which count towards a sandbox's limit of a million. */
  readonly seeded: number;
  record(number: number): { key: string | number; fields: Record<string, Plain> };
  readonly queries: Readonly<Record<string, Query>>;
}

const task = (id: number): Record<string, Plain> => ({ ...taskNumbered(id), id });

const finding = (number: number, request: Buffer): ReturnType<Query> => ({
  request,
  check: ({ entries }) => assert.deepEqual(entries, [personNumbered(number)]),
});

const SUBJECTS: readonly Subject[] = [
  {
    service: TASKS,
    seeded: 0,
    record: (id) => ({ key: id, fields: task(id) }),
    queries: {
      'REST read by id': (id) => ({
        request: rest('GET', `/tasks/${id}`),
        check: ({ body }) => assert.deepEqual(body, task(id)),
      }),
      'REST list by a field': (id) => ({
        request: rest('GET', `/tasks?assignee=owner${id}`),
        check: ({ body }) => assert.deepEqual(body, [task(id)]),
      }),
    },
  },
  {
    service: DIRECTORY,
    seeded: 3,
    record(number) {
      const { dn, attributes } = personNumbered(number);
      return { key: dn, fields: attributes };
    },
    queries: {
      'LDAP read by DN': (number) =>
        finding(number, search(personNumbered(number).dn, 'base', { present: 'objectclass' })),
      'LDAP equality search': (number) =>
        finding(number, search(STAFF, 'sub', { equal: { mail: `user${number}@example.org` } })),
    },
  },
];

type Filled = Managed & { readonly count: number };

async function startFilled({ service, seeded, record }: Subject, model: string, total: number): Promise<Filled> {
  const sv = await startSv(model);
  const all = numbers(total - seeded);
  for (let from = 0; from < all.length; from += BATCH) {
    const batch = all.slice(from, from + BATCH).map(record);
    await sv.admin('POST', `/services/${service.name}/sandboxes/default/records`, batch);
  }
  return { ...sv, count: all.length };
}

const random = seededRandom(1);

/** The server's CPU time, in microseconds a request. The time on the clock would be mostly the client's. */
async function cost({ codec }: Service, { pid, port, count }: Filled, query: Query, requests: number): Promise<number> {
  let left = requests;
  const before = cpuMilliseconds(pid);
  const converse = async (): Promise<void> => {
    using client = new WireClient(codec, port);
    while (left-- > 0) {
      const { request, check } = query(1 + Math.floor(random() * count));
      check(await ask(client, request));
    }
  };
  await Promise.all(numbers(CLIENTS).map(converse));
  return (1000 * (cpuMilliseconds(pid) - before)) / requests;
}

export async function manyRecords(sizes: Sizes): Promise<Report> {
  const { few, many, requests } = sizes.records;
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const subject of SUBJECTS) {
    const { service, queries } = subject;
    const model = await modelOf(await captureOf(service, sizes.recorded));
    await using small = await startFilled(subject, model, few);
    await using large = await startFilled(subject, model, many);
    for (const [name, query] of Object.entries(queries)) {
      const first = await millisecondsOf(() => cost(service, large, query, 1));
      const measure = (sv: Filled): Promise<number> => cost(service, sv, query, requests);
      await alternate([small, large], 1, measure);
      const costsOf = await alternate([small, large], sizes.rounds, measure);
      const costs = [spread(costsOf(small)), spread(costsOf(large))];
      rows.push([name, ...costs, figure(first), figure(residentMegabytes(large.pid))]);
      const title = `${name} among ${whole(many)} records, times the time among ${whole(few)}`;
      targets.push(atMost(title, 1.5, ratios(costsOf(large), costsOf(small))));
    }
  }
  const sized = [few, many].map((count) => `${whole(count)} records, µs`);
  return { markdown: table(['Request', ...sized, 'The first one, ms', 'Resident MB'], rows), targets };
}
