import type { Codec } from '@sv/core';
import { demand, within } from '../failing.js';
import { framesOf } from '../frames.js';
import { forEachSpecimen, type Specimen, type Traffic } from '../sample.js';

/** Trying every split costs the square of a frame's length. Past this length, its middle is tried in steps. */
const EVERY_SPLIT_BYTES = 8192;
const EDGE_BYTES = 256;

/** TCP may cut a stream anywhere, and may join a frame to the next. */
export function checkFraming(codec: Codec, { specimens }: Traffic): void {
  forEachSpecimen(specimens, (specimen) => {
    for (const frame of framesOf(codec, specimen)) checkFrame(codec, frame, specimen);
  });
}

function checkFrame(codec: Codec, frame: Buffer, { from, request }: Specimen): void {
  const twice = Buffer.concat([frame, frame]);
  const lengthAt = (size: number): number | undefined =>
    within(
      () => `frameLength throws with ${size} bytes buffered`,
      () => codec.frameLength(twice.subarray(0, size), from, { request: request?.bytes }),
    );
  for (const size of splitsOf(frame.length)) {
    const length = lengthAt(size);
    demand(length === undefined, () => `frameLength gives ${length} after only ${size} of ${frame.length} bytes`);
  }
  if (lengthAt(frame.length) === undefined) {
    // Only a response can end with its connection.
    demand(from === 'server', () => 'frameLength still waits when the whole request is there');
    return;
  }
  for (const extra of [0, ...splitsOf(frame.length), frame.length]) {
    const length = lengthAt(frame.length + extra);
    demand(
      length === frame.length,
      () =>
        `frameLength gives ${length} for a frame of ${frame.length} bytes with ${extra} bytes of the next behind it`,
    );
  }
}

function* splitsOf(length: number): Generator<number> {
  const step = length <= EVERY_SPLIT_BYTES ? 1 : Math.ceil(length / EDGE_BYTES);
  for (let size = 1; size < length; size++) {
    if (size % step === 0 || size <= EDGE_BYTES || size >= length - EDGE_BYTES) yield size;
  }
}
