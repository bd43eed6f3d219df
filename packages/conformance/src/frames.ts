import type { Codec, Message } from '@sv/core';
import { demand, quote, within } from './failing.js';
import type { Specimen } from './sample.js';

type Wire = Omit<Specimen, 'message'>;

/** Cuts a whole message into its frames, as if the connection closed after it. */
export function framesOf(codec: Codec, { bytes, from, request }: Wire): Buffer[] {
  const frames: Buffer[] = [];
  for (let rest = bytes; rest.length > 0; ) {
    const length = codec.frameLength(rest, from, { request: request?.bytes, ended: true });
    demand(isFrameLength(length, rest), () => `frameLength gives ${length} for the last ${rest.length} bytes`);
    frames.push(rest.subarray(0, length));
    rest = rest.subarray(length);
  }
  demand(from === 'server' || frames.length === 1, () => `a request must be one frame, and this is ${frames.length}`);
  return frames;
}

export function isFrameLength(length: number | undefined, buffered: Buffer): length is number {
  return length !== undefined && Number.isInteger(length) && length > 0 && length <= buffered.length;
}

/** The frames must make one response, and carry the id of their request if that is known. */
export function demandOneResponse(codec: Codec, response: Wire): void {
  const pairings = framesOf(codec, response)
    .map((frame) => codec.pair(frame, 'server'))
    .filter(({ kind }) => kind !== 'interim');
  // A protocol with ids may have a notice that answers no request.
  if (!response.request && pairings.length === 0) return;
  const kinds = pairings.map(({ kind }) => kind).join(', ');
  demand(
    /^(partial, )*complete$/.test(kinds),
    () => `pair must call the last frame complete and any others partial, and gives [${kinds}]`,
  );
  if (!response.request) return;
  const asked = codec.pair(response.request.bytes, 'client').id;
  for (const { id } of pairings) demand(id === asked, () => `pair gives it the id ${id}, and its request ${asked}`);
}

/** Encodes a message, and returns what its receiver would make of the bytes. */
export function sendAndReceive(codec: Codec, { message, from, request }: Omit<Specimen, 'bytes'>): Message {
  const context = { request: request?.message };
  const bytes = within(
    () => 'encode',
    () => codec.encode(message, from, context),
  );
  demand(Buffer.isBuffer(bytes), () => 'encode must return a Buffer');
  return within(
    () => `encoded as ${quote(bytes)}`,
    () => {
      if (from === 'server') demandOneResponse(codec, { bytes, from, request });
      else framesOf(codec, { bytes, from });
      return codec.decode(bytes, from, context);
    },
  );
}
