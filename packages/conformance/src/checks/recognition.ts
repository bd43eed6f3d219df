import type { Codec } from '@sv/core';
import { demand } from '../failing.js';
import { forEachSpecimen, requestsIn, type Traffic } from '../sample.js';

/** The start of a TLS handshake. A codec that is sure of this takes every other protocol's traffic too. */
const FOREIGN = Buffer.from('16030100f4010000f00303', 'hex');

export function scoreOf(codec: Codec, bytes: Buffer): number {
  const score = codec.recognise(bytes);
  demand(typeof score === 'number' && score >= 0 && score <= 1, () => `recognise gives ${score}, not 0 to 1`);
  return score;
}

export function checkRecognition(codec: Codec, traffic: Traffic): void {
  const requests = requestsIn(traffic);
  forEachSpecimen(requests, (request) => {
    const score = scoreOf(codec, request.bytes);
    demand(score > 0 || request !== requests[0], () => 'recognise gives 0, so a capture would not be read');
  });
  demand(scoreOf(codec, FOREIGN) < 1, () => 'recognise gives 1 for a TLS handshake');
}
