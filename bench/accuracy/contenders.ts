import type { Interaction, Message } from '@sv/core';
import { bitParallel } from '../osv/alignment.js';
import { prototypes } from '../osv/prototype.js';
import type { Pair, Responder } from '../osv/substitution.js';
import { wholeCluster } from '../osv/whole-cluster.js';
import { DIRECTORY, type Service, type View } from '../services.js';
import type { Sizes } from '../sizes.js';
import { LOOPBACK } from '../support/processes.js';
import { captureOf, conversationOf, modelOf, startRealServer } from '../support/recordings.js';
import { evenly } from '../support/sample.js';
import { type Managed, startMountebank, startSv, startWireMock } from '../support/servers.js';
import { sit, sitOverWire, type Tally, totalOf } from './exam.js';
import { Grader, viewOf } from './grader.js';

/** One service's recording and exams. */
export interface Sitting {
  readonly service: Service;
  readonly sizes: Sizes;
  readonly grader: Grader;
  readonly capture: string;
  readonly recorded: readonly Interaction[];
  readonly unseen: readonly Interaction[];
}

export type Results = Record<'recorded' | 'unseen', Tally>;

/** Undefined if it does not speak the service's protocol. */
export type Contender = (sitting: Sitting) => Promise<Results> | undefined;

export async function sittingFor(service: Service, sizes: Sizes): Promise<Sitting> {
  const recorded = await conversationOf(service, sizes.recorded);
  const unseen = await conversationOf(service, sizes.unseen);
  const grader = new Grader(service, [...recorded, ...unseen]);
  return { service, sizes, grader, capture: await captureOf(service, sizes.recorded), recorded, unseen };
}

export const paperOptions = ({ paperKey }: Service): string[] => ['--method', 'paper', '--key', paperKey];

export async function gradeSv(sitting: Sitting, exam: readonly Interaction[], options: string[]): Promise<Tally> {
  await using sv = await startSv(await modelOf(sitting.capture, ...options));
  return await sitOverWire(sitting.grader, exam, sv.port);
}

async function bothExams(sitting: Sitting, grade: (exam: readonly Interaction[]) => Promise<Tally>): Promise<Results> {
  return { recorded: await grade(sitting.recorded), unseen: await grade(sitting.unseen) };
}

/** The opaque methods get the text form: on the wire, a substitution would also break the length fields. */
export const opaque = (message: Message): string => JSON.stringify(viewOf(message));

export function pairsOf(interactions: readonly Interaction[]): Pair[] {
  return interactions.flatMap(({ request, response }) =>
    response ? [{ request: opaque(request), response: opaque(response) }] : [],
  );
}

function parse(text: string): View | undefined {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** They keep no state, so a sample of the requests is answered as it would be within the whole exam. */
function gradeOsv(sitting: Sitting, respond: Responder): Promise<Results> {
  return bothExams(sitting, (exam) => {
    const answered = exam.filter(({ response }) => response);
    return sit(sitting.grader, evenly(answered, sitting.sizes.osvSample), (request) => parse(respond(opaque(request))));
  });
}

function clustersOf({ service, recorded }: Sitting): Pair[][] {
  const pairs = pairsOf(recorded);
  const types = pairs.map(({ request }) => service.requestType(JSON.parse(request)));
  return [...new Set(types)].map((type) => pairs.filter((_, at) => types[at] === type));
}

/** A tool that records through a proxy and then plays back. */
interface Recorder {
  start(target: string): Promise<Managed>;
  /** Ends the recording, and returns the way to rewind the playback. */
  finish(tool: Managed): Promise<() => Promise<unknown>>;
}

const WIREMOCK: Recorder = {
  async start(targetBaseUrl) {
    const tool = await startWireMock('--disable-request-logging');
    await tool.admin('POST', '/__admin/recordings/start', { targetBaseUrl, persist: false });
    return tool;
  },
  async finish(tool) {
    await tool.admin('POST', '/__admin/recordings/stop');
    return () => tool.admin('POST', '/__admin/scenarios/reset');
  },
};

const MOUNTEBANK: Recorder = {
  start(to) {
    const predicateGenerators = [{ matches: { method: true, path: true, query: true, body: true } }];
    return startMountebank({ proxy: { to, mode: 'proxyAlways', predicateGenerators } });
  },
  async finish(tool) {
    const imposters = await tool.admin('GET', '/imposters?replayable=true&removeProxies=true');
    return () => tool.admin('PUT', '/imposters', imposters);
  },
};

async function gradeRecorder(sitting: Sitting, recorder: Recorder): Promise<Results> {
  const { service, grader, recorded, sizes } = sitting;
  await using real = await startRealServer(service);
  await using tool = await recorder.start(`http://${LOOPBACK}:${real.port}`);
  const proxied = await sitOverWire(grader, recorded.slice(0, sizes.stubs.recorded), tool.port);
  if (proxied.identical < 0.99 * totalOf(proxied)) {
    throw new Error(`The real ${service.name} answered otherwise through the proxy: ${JSON.stringify(proxied)}`);
  }
  const rewind = await recorder.finish(tool);
  return await bothExams(sitting, async (exam) => {
    await rewind();
    return sitOverWire(grader, exam.slice(0, sizes.stubs.graded), tool.port);
  });
}

const overHttp =
  (recorder: Recorder): Contender =>
  (sitting) =>
    sitting.service === DIRECTORY ? undefined : gradeRecorder(sitting, recorder);

export const CONTENDERS: Readonly<Record<string, Contender>> = {
  'sv, default method': (sitting) => bothExams(sitting, (exam) => gradeSv(sitting, exam, [])),
  'Published method': (sitting) => bothExams(sitting, (exam) => gradeSv(sitting, exam, paperOptions(sitting.service))),
  'Whole-Cluster OSV': (sitting) => gradeOsv(sitting, wholeCluster(pairsOf(sitting.recorded), bitParallel)),
  'Prototype OSV': (sitting) => gradeOsv(sitting, prototypes(clustersOf(sitting))),
  WireMock: overHttp(WIREMOCK),
  mountebank: overHttp(MOUNTEBANK),
};

/** The control: a grader that fails the real server is wrong itself. */
export async function checkGrader({ service, grader, unseen }: Sitting): Promise<void> {
  await using real = await startRealServer(service);
  const tally = await sitOverWire(grader, unseen, real.port);
  if (tally.identical < totalOf(tally)) throw new Error(`The real ${service.name} scores ${JSON.stringify(tally)}.`);
}
