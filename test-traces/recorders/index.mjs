import { Random } from './support/random.mjs';
import { capture } from './support/tcpdump.mjs';

const INTERACTIONS_PER_PRELOADED_RECORD = 20;

const load = (service) => import(`./workloads/${service}.mjs`);

/** The server and the workload each derive the records that exist beforehand from the same seed and count. */
function existingRecords(workload, { seed = 1, count = 1000, preloaded = false }) {
  if (!preloaded) return [];
  if (!workload.preload) throw new Error('This service has one fixed starting state: leave out --preloaded.');
  const random = new Random(~seed);
  const length = Math.min(Math.ceil(count / INTERACTIONS_PER_PRELOADED_RECORD), workload.MOST_RECORDS ?? Infinity);
  return Array.from({ length }, (_, index) => workload.preload(random, index));
}

/** Starts the real server, on a free port unless one is given. Resolves with `{port, stop()}`. */
export async function startServer(service, options = {}) {
  const workload = await load(service);
  return workload.start({ port: options.port, existing: existingRecords(workload, options) });
}

/**
 * Plays `count` interactions against whatever listens on a loopback port, and tells `onStep` each one's name.
 * With `novel`, requests also carry fields that they otherwise never have.
 */
export async function drive(service, options) {
  const { port, seed = 1, count = 1000, novel = false, onStep } = options;
  const workload = await load(service);
  const existing = existingRecords(workload, options);
  let played = 0;
  for await (const operation of workload.converse({ port, random: new Random(seed), existing, novel })) {
    onStep?.(operation);
    if (++played >= count) break;
  }
}

/** Starts the server, and captures the workload into a .pcap.gz file. */
export async function record(service, file, options = {}) {
  const { port, stop } = await startServer(service, options);
  try {
    await capture(port, file, () => drive(service, { ...options, port }));
  } finally {
    await stop();
  }
}
