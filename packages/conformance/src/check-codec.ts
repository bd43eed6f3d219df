import type { Codec, LearnOptions } from '@sv/core';
import { checkContract } from './checks/contract.js';
import { checkErrorReplies } from './checks/error-replies.js';
import { checkFraming } from './checks/framing.js';
import { checkGarbage } from './checks/garbage.js';
import { checkPairing } from './checks/pairing.js';
import { checkRecognition } from './checks/recognition.js';
import { checkReplay } from './checks/replay.js';
import { checkRoundTrips } from './checks/round-trip.js';
import { type CheckName, ConformanceError, type Failure } from './errors.js';
import { messageOf } from './failing.js';
import { readSample, type Sample } from './sample.js';

export interface ConformanceOptions {
  /** Uses only this many of the sample's interactions. */
  readonly first?: number;
  /** Decides the garbage. The default is 1. */
  readonly seed?: number;
  /** The paths of fields that `encode` changes on purpose, which a round trip therefore need not keep. */
  readonly rewritten?: readonly string[];
  readonly learn?: Omit<LearnOptions, 'secrets'>;
}

export interface ConformanceReport {
  readonly interactions: number;
  readonly passed: readonly CheckName[];
}

/** Checks a codec against a sample of its protocol's traffic. Rejects with a `ConformanceError` if any check fails. */
export async function checkCodec(
  codec: Codec,
  sample: Sample,
  { first, seed = 1, rewritten = [], learn }: ConformanceOptions = {},
): Promise<ConformanceReport> {
  const passed: CheckName[] = [];
  const failures: Failure[] = [];
  let cause: unknown;
  const run = async <T>(check: CheckName, task: () => T | Promise<T>): Promise<T | undefined> => {
    try {
      const result = await task();
      passed.push(check);
      return result;
    } catch (error) {
      cause ??= error;
      failures.push({ check, message: messageOf(error) });
      return undefined;
    }
  };

  await run('contract', () => checkContract(codec));
  const traffic = failures.length > 0 ? undefined : await run('sample', () => readSample(codec, sample, first));
  if (traffic) {
    await run('recognition', () => checkRecognition(codec, traffic));
    await run('framing', () => checkFraming(codec, traffic));
    await run('pairing', () => checkPairing(codec, traffic));
    await run('round trip', () => checkRoundTrips(codec, traffic, rewritten));
    await run('garbage', () => checkGarbage(codec, traffic, seed));
    await run('error replies', () => checkErrorReplies(codec, traffic));
    await run('replay', () => checkReplay(codec, traffic, learn));
  }
  if (!traffic || failures.length > 0) throw new ConformanceError(codec?.protocol, failures, { cause });
  return { interactions: traffic.interactions.length, passed };
}
