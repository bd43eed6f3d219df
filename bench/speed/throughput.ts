import { BANK, TASKS } from '../services.js';
import type { Sizes } from '../sizes.js';
import { scratchFolder } from '../support/paths.js';
import { LOOPBACK, withServers } from '../support/processes.js';
import { captureOf, modelOf } from '../support/recordings.js';
import { atLeast, atMost, type Report, ratios, spread, table } from '../support/report.js';
import { JSON_TYPE, rest, taskNumbered, XML } from '../support/requests.js';
import { alternate } from '../support/rounds.js';
import {
  type Constant,
  type Stack,
  startConstantMountebank,
  startConstantServer,
  startConstantWireMock,
  startRedis,
  startSv,
} from '../support/servers.js';
import {
  constantLoad,
  depositing,
  deposits,
  type Load,
  RUN_HEAD,
  type Run,
  readingTasks,
  runCells,
  runLoad,
  taskReads,
} from './loads.js';

export const TASK: Constant = { type: JSON_TYPE, body: JSON.stringify({ ...taskNumbered(1), id: 1 }, null, 2) };

const RECEIPT: Constant = {
  type: XML,
  body:
    '<?xml version="1.0" encoding="UTF-8"?>\n<SOAP-ENV:Envelope xmlns:SOAP-ENV="http://schemas.xmlsoap.org/soap/envelope/"' +
    ' xmlns:ns1="urn:example:savings"><SOAP-ENV:Body><ns1:DepositResponse><ns1:accountId>SV-00000001</ns1:accountId>' +
    '<ns1:balance>1.00</ns1:balance></ns1:DepositResponse></SOAP-ENV:Body></SOAP-ENV:Envelope>\n',
};

export function throughput(sizes: Sizes): Promise<Report> {
  return withServers(async (keep) => {
    const tasks = await modelOf(await captureOf(TASKS, sizes.recorded));
    const bank = await modelOf(await captureOf(BANK, sizes.recorded));
    const redis = ['--state', `redis://${LOOPBACK}:${keep(await startRedis()).port}`];
    const rows = new Map<Load, string[]>();
    const enter = async (work: string, name: string, load: Load): Promise<Load> => {
      const seconds = sizes.warmSeconds[name.startsWith('WireMock') ? 'jvm' : 'node'];
      if (seconds > 0) await runLoad(load, seconds);
      rows.set(load, [work, name]);
      return load;
    };
    const reading = async (name: string, ...options: string[]): Promise<Load> =>
      enter('REST reads', name, await readingTasks(keep(await startSv(tasks, ...options))));
    const paying = async (name: string, ...options: string[]): Promise<Load> =>
      enter('SOAP deposits', name, await depositing(keep(await startSv(bank, ...options))));
    const stub = async (work: string, reply: Constant, requests: Buffer[]): Promise<Load> =>
      enter(work, 'WireMock, constant', constantLoad(keep(await startConstantWireMock(reply)), reply, requests));
    const bare = async (name: string, stack: Stack): Promise<Load> => {
      const server = keep(await startConstantServer(stack, TASK));
      return enter('One constant reply', name, constantLoad(server, TASK, [rest('GET', '/tasks/1')]));
    };

    const svRest = await reading('**sv**');
    const stubRest = await stub('REST reads', TASK, taskReads());
    const mountebank = keep(await startConstantMountebank(TASK));
    await enter('REST reads', 'mountebank, constant', constantLoad(mountebank, TASK, taskReads()));
    await reading('sv, Redis store', ...redis);
    const svSoap = await paying('**sv**');
    const stubSoap = await stub('SOAP deposits', RECEIPT, deposits());
    await paying('sv, disk store', '--state', scratchFolder());
    await paying('sv, Redis store', ...redis);
    await bare('Raw Node socket', 'socket');
    const listener = await bare("sv's listener", 'listener');
    const fastify = await bare('Bare Fastify', 'fastify');
    const host = await bare("sv's listener with the REST codec", 'host');

    const runsOf = await alternate([...rows.keys()], sizes.rounds, async (load) => {
      // Each server has stood idle for most of a minute, and is slower for its first second.
      await runLoad(load, 1);
      return runLoad(load, sizes.loadSeconds);
    });
    const against = (ours: Load, theirs: Load, name: keyof Run = 'perSecond'): number[] => {
      const valuesOf = (load: Load): number[] => runsOf(load).map((run) => run[name]);
      return ratios(valuesOf(ours), valuesOf(theirs));
    };
    const cells = [...rows].map(([load, names]) => [...names, ...runCells(runsOf(load))]);
    return {
      markdown:
        `${table(['Load', 'Server', ...RUN_HEAD], cells)}\n\n` +
        `sv's listener serves ${spread(against(listener, fastify))} times as many requests as bare Fastify, and ` +
        `${spread(against(host, fastify))} times with the REST codec.`,
      targets: [
        atLeast("Stateful REST reads a second, times WireMock's constant stub", 1, against(svRest, stubRest)),
        atLeast("SOAP deposits a second, times WireMock's constant stub", 0.8, against(svSoap, stubSoap)),
        atMost("Resident memory under REST reads, times WireMock's", 0.4, against(svRest, stubRest, 'megabytes')),
        atMost("Resident memory under SOAP deposits, times WireMock's", 0.4, against(svSoap, stubSoap, 'megabytes')),
      ],
    };
  });
}
