import vm from 'node:vm';
import { type Codec, type Random, seededRandom } from '@sv/core';
import { demand } from '../failing.js';
import { isFrameLength } from '../frames.js';
import { demandMessage, forEachSpecimen, type Specimen, type Traffic } from '../sample.js';
import { scoreOf } from './recognition.js';

const ROUNDS = 2000;
const ENDLESS_MS = 5000;
const AWKWARD = ['\0', '\xff\xff\xff\xff', '\r\n', '\n', '-1', '99999999999999999999', '__proto__', '\x80', '"', '<'];

type Damage = (bytes: Buffer, at: number, below: (limit: number) => number) => Uint8Array[];

const DAMAGES: readonly Damage[] = [
  (bytes, at) => [bytes.subarray(0, at)],
  (bytes, at) => [bytes.subarray(at)],
  (bytes, at, below) => [bytes.subarray(0, at), Uint8Array.of(below(256)), bytes.subarray(at + 1)],
  (bytes, at, below) => [bytes.subarray(0, at), bytes.subarray(at + 1 + below(8))],
  (bytes, at, below) => [bytes.subarray(0, at), bytes.subarray(below(at + 1))],
  (bytes, at, below) => [
    bytes.subarray(0, at),
    Buffer.from(AWKWARD[below(AWKWARD.length)] ?? '', 'latin1'),
    bytes.subarray(at + below(2)),
  ],
  (_bytes, _at, below) => [Uint8Array.from({ length: below(64) }, () => below(256))],
];

/** Damaged and random bytes may be refused, with an error that says why. They may not crash or hang the codec. */
export function checkGarbage(codec: Codec, { specimens }: Traffic, seed: number): void {
  const random = seededRandom(seed);
  const damaged = Array.from({ length: ROUNDS }, () => damage(specimens, random));
  const limited = timeLimiter();
  forEachSpecimen(damaged, (specimen) => limited(() => feed(codec, specimen)));
}

function damage(specimens: readonly Specimen[], random: Random): Specimen {
  const below = (limit: number): number => Math.floor(random() * limit);
  const specimen = specimens[below(specimens.length)] as Specimen;
  const harm = DAMAGES[below(DAMAGES.length)] as Damage;
  return { ...specimen, bytes: Buffer.concat(harm(specimen.bytes, below(specimen.bytes.length), below)) };
}

function feed(codec: Codec, { bytes, from, request }: Specimen): void {
  const original = Buffer.from(bytes);
  scoreOf(codec, bytes);
  const length = mayRefuse('frameLength', () => codec.frameLength(bytes, from, { request: request?.bytes }));
  if (length !== undefined) {
    demand(isFrameLength(length, bytes), () => `frameLength gives ${length} with ${bytes.length} bytes buffered`);
    const frame = bytes.subarray(0, length);
    mayRefuse('pair', () => codec.pair(frame, from));
    const message = mayRefuse('decode', () => codec.decode(frame, from, { request: request?.message }) ?? null);
    if (message !== undefined) demandMessage(message);
  }
  demand(bytes.equals(original), () => 'the codec changed the bytes that it was given');
}

/** The language's own errors come from a missing check, and would tell a client nothing. */
function mayRefuse<T>(name: string, call: () => T): T | undefined {
  try {
    return call();
  } catch (error) {
    const isCrash = [TypeError, RangeError, ReferenceError].some((kind) => error instanceof kind);
    demand(error instanceof Error && !isCrash, () => `${name} crashes (${error}); throw an Error that says why`);
    return undefined;
  }
}

/** A script's timeout is the only way to stop a loop that never yields. */
function timeLimiter(): (task: () => void) => void {
  const context = vm.createContext({});
  const script = new vm.Script('task()');
  return (task) => {
    try {
      script.runInContext(Object.assign(context, { task }), { timeout: ENDLESS_MS });
    } catch (error) {
      const timedOut = (error as { code?: string }).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
      throw timedOut ? new Error(`the codec did not return within ${ENDLESS_MS} ms`) : error;
    }
  };
}
