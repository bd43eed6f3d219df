import { createEmulator, type Interaction, NEW_SESSION, type Session, seededRandom } from '@sv/core';
import { loadModel } from '@sv/host';
import { pairsOf } from '../accuracy/contenders.js';
import { bitParallel, type Matcher, needlemanWunsch } from '../osv/alignment.js';
import { wholeCluster } from '../osv/whole-cluster.js';
import { SERVICES, type Service } from '../services.js';
import type { Sizes } from '../sizes.js';
import { captureOf, conversationOf, modelOf } from '../support/recordings.js';
import { atLeast, type Report, ratios, spread, type Target, table } from '../support/report.js';
import { alternate, millisecondsOf } from '../support/rounds.js';
import { evenly } from '../support/sample.js';

/** The same few requests are aligned in each round. */
const OSV_REQUESTS = 2;
const WARM_PASSES = 3;
const PASSES = 4;

/** Returns the milliseconds for one response. */
type Timing = () => Promise<number>;

async function timingOfSv(service: Service, sizes: Sizes, unseen: readonly Interaction[]): Promise<Timing> {
  const { codec } = service;
  const emulator = createEmulator(await loadModel(await modelOf(await captureOf(service, sizes.recorded))), codec);
  const random = seededRandom(1);
  const play = (passes: number): void => {
    for (let pass = 0; pass < passes; pass++) {
      const state = emulator.initialState();
      const sessions = new Map<string, Session>();
      for (const { request, connection, time = 0 } of unseen) {
        const session = sessions.get(connection) ?? NEW_SESSION;
        const step = emulator.step(request, { state, session, random, now: time });
        if (step.requestType === undefined) throw new Error(`The model of ${service.name} lacks a request type.`);
        state.apply(step.changes);
        if (!codec.statelessConnections) sessions.set(connection, step.session);
      }
    }
  };
  play(WARM_PASSES);
  return async () => (await millisecondsOf(() => play(PASSES))) / (PASSES * unseen.length);
}

/** From a request in text form to its response in text form, without sockets or codecs. */
export async function generation(sizes: Sizes): Promise<Report> {
  const rows: string[][] = [];
  const targets: Target[] = [];
  for (const service of SERVICES) {
    const recorded = pairsOf(await conversationOf(service, sizes.recorded));
    const unseen = await conversationOf(service, sizes.unseen);
    const requests = typical(pairsOf(unseen).map(({ request }) => request));
    const timingOfOsv = (matcher: Matcher): Timing => {
      requests.map(wholeCluster(recorded.slice(0, 200), matcher));
      return async () => (await millisecondsOf(() => requests.map(wholeCluster(recorded, matcher)))) / requests.length;
    };
    const sv = await timingOfSv(service, sizes, unseen);
    const [plain, tuned] = [timingOfOsv(needlemanWunsch), timingOfOsv(bitParallel)];
    const timesOf = await alternate([sv, plain, tuned], sizes.slowRounds, (timing) => timing());
    const gain = (timing: Timing): number[] => ratios(timesOf(timing), timesOf(sv));
    const microseconds = timesOf(sv).map((time) => time * 1000);
    const columns = [microseconds, timesOf(plain), gain(plain), timesOf(tuned), gain(tuned)];
    rows.push([service.title, ...columns.map(spread)]);
    const measure = `Generating a response, times as fast as Whole-Cluster OSV: ${service.title}`;
    targets.push(atLeast(measure, 10_000, gain(plain)));
  }
  const head = ['Service', 'sv, µs', 'Whole-Cluster OSV, ms', 'Ratio', 'The same, bit-parallel, ms', 'Ratio'];
  return { markdown: table(head, rows), targets };
}

/** An alignment's time follows the request's length, so the sample is taken at even quantiles of the length. */
function typical(requests: readonly string[]): readonly string[] {
  const byLength = requests.toSorted((a, b) => a.length - b.length);
  return evenly(byLength, OSV_REQUESTS);
}
