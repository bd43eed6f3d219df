import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { TASKS } from '../services.js';
import type { Sizes } from '../sizes.js';
import { inRepository, scratchFolder } from '../support/paths.js';
import { freePort, residentMegabytes, type Server, withServers } from '../support/processes.js';
import { captureOf, modelOf } from '../support/recordings.js';
import { figure, type Report, spread, table, whole } from '../support/report.js';
import { ask, rest } from '../support/requests.js';
import { alternate } from '../support/rounds.js';
import {
  configuration,
  startConstantMountebank,
  startConstantWireMock,
  startGateway,
  startSv,
} from '../support/servers.js';
import { WireClient } from '../support/wire.js';
import { type Load, numbers, RUN_HEAD, readingTasks, runCells, runLoad } from './loads.js';
import { TASK } from './throughput.js';

type Start = () => Promise<Server>;

/** From starting the process to its first reply. */
async function timeToReply(start: Start): Promise<{ milliseconds: number; megabytes: number }> {
  const began = performance.now();
  await using server = await start();
  using client = new WireClient(TASKS.codec, server.port);
  assert.equal(String((await ask(client, rest('GET', '/tasks?assignee=ada'))).status), '200');
  return { milliseconds: performance.now() - began, megabytes: residentMegabytes(server.pid) };
}

export async function startUp(sizes: Sizes): Promise<Report> {
  const model = await modelOf(await captureOf(TASKS, sizes.recorded));
  const starts = new Map<Start, string>([
    [() => startSv(model), 'sv, the REST model'],
    [() => startConstantWireMock(TASK), 'WireMock, one stub'],
    [() => startConstantMountebank(TASK), 'mountebank, one stub'],
  ]);
  const startsOf = await alternate([...starts.keys()], sizes.rounds, timeToReply);
  const rows = [...starts].map(([start, name]) => [
    name,
    spread(startsOf(start).map(({ milliseconds }) => milliseconds)),
    spread(startsOf(start).map(({ megabytes }) => megabytes)),
  ]);
  return { markdown: table(['Server', 'To the first reply, ms', 'Resident MB'], rows) };
}

/** Each service has a model file of its own, and a path prefix on one shared port. */
export function manyServices(sizes: Sizes): Promise<Report> {
  return withServers(async (keep) => {
    const learned = await modelOf(inRepository('test-traces/tasks.pcap.gz'));
    const gateways = new Map<Load, string[]>();
    for (const count of [1, sizes.services]) {
      const [folder, port] = [scratchFolder(), await freePort()];
      const services = numbers(count).map((number) => ({
        model: path.join(folder, `tasks${number}.json`),
        prefix: `/team${number}`,
        port,
      }));
      for (const { model } of services) fs.copyFileSync(learned, model);
      const began = performance.now();
      const gateway = keep(await startGateway([port], configuration(services)));
      const cells = [whole(count), figure(performance.now() - began), figure(residentMegabytes(gateway.pid))];
      const prefixes = services.map(({ prefix }) => prefix);
      const load = await readingTasks(gateway, prefixes);
      await runLoad(load, sizes.loadSeconds);
      gateways.set(load, cells);
    }
    const runsOf = await alternate([...gateways.keys()], sizes.rounds, (load) => runLoad(load, sizes.loadSeconds));
    const rows = [...gateways].map(([load, cells]) => [...cells, ...runCells(runsOf(load))]);
    return { markdown: table(['Services', 'Start-up, ms', 'Resident MB at the start', ...RUN_HEAD], rows) };
  });
}
