import { fileURLToPath } from 'node:url';
import { readRecording } from '@sv/capture';
import { type Codec, type Interaction, type Message, messageSchema, type SecretTable, type Side } from '@sv/core';
import { demand, quote, within } from './failing.js';

/** One request as it is on the wire, with all the frames of its response. Text stands for its UTF-8. */
export interface SampleExchange {
  readonly request: Uint8Array | string;
  readonly response?: Uint8Array | string;
}

/** Recordings of one service, or the exchanges of one connection in their order. */
export type Sample = string | URL | readonly (string | URL)[] | readonly SampleExchange[];

/** A request or a response, on the wire and in text form. */
export interface Specimen {
  readonly from: Side;
  readonly bytes: Buffer;
  readonly message: Message;
  /** For a response: the request that it answers. */
  readonly request?: Specimen;
}

export interface Traffic {
  readonly specimens: readonly Specimen[];
  readonly interactions: readonly Interaction[];
  readonly secrets?: SecretTable[];
}

export function nameOf({ from, bytes }: Pick<Specimen, 'from' | 'bytes'>): string {
  return `the ${from === 'client' ? 'request' : 'response'} ${quote(bytes)}`;
}

export function requestsIn({ specimens }: Traffic): Specimen[] {
  return specimens.filter(({ from }) => from === 'client');
}

export function forEachSpecimen(specimens: readonly Specimen[], check: (specimen: Specimen) => void): void {
  for (const specimen of specimens) {
    within(
      () => nameOf(specimen),
      () => check(specimen),
    );
  }
}

export function demandMessage(message: unknown): void {
  const [issue] = messageSchema.safeParse(message).error?.issues ?? [];
  demand(!issue, () => `the result is not a message in text form (at [${issue?.path.join('.')}]: ${issue?.message})`);
}

export async function readSample(codec: Codec, sample: Sample, first: number | undefined): Promise<Traffic> {
  const specimens: Specimen[] = [];
  let refusal: unknown;
  // A recording's reader returns only messages, so their bytes are noted as it decodes them.
  const decode: Codec['decode'] = (bytes, from, context) => {
    try {
      const message = within(
        () => `decode of ${nameOf({ from, bytes })}`,
        () => {
          const decoded = codec.decode(bytes, from, context);
          demandMessage(decoded);
          return decoded;
        },
      );
      const request = context?.request && specimens.findLast((each) => each.message === context.request);
      specimens.push({ from, bytes, message, request });
      return message;
    } catch (error) {
      refusal ??= error;
      throw error;
    }
  };
  const watched: Codec = Object.create(codec, { decode: { value: decode } });

  const parts: readonly (string | URL | SampleExchange)[] = [sample].flat();
  const traffic =
    parts.length > 0 && parts.every(isFile)
      ? await readFiles(watched, parts, first).catch((error: unknown) => Promise.reject(refusal ?? error))
      : { interactions: (parts as SampleExchange[]).slice(0, first).map((each) => interactionOf(watched, each)) };
  if (refusal) throw refusal;
  demand(
    specimens.some(({ from }) => from === 'server'),
    () => 'it holds no request with the bytes of its response',
  );
  return { ...traffic, specimens };
}

function isFile(part: unknown): part is string | URL {
  return typeof part === 'string' || part instanceof URL;
}

async function readFiles(
  codec: Codec,
  files: readonly (string | URL)[],
  first: number | undefined,
): Promise<Omit<Traffic, 'specimens'>> {
  const paths = files.map((file) => (file instanceof URL ? fileURLToPath(file) : file));
  const recording = await readRecording(paths, { codecs: [codec], protocol: codec.protocol, first });
  demand(recording.skipped.length === 0, () => `part of it could not be read. ${recording.warnings.join(' ')}`);
  return recording;
}

function interactionOf(codec: Codec, exchange: SampleExchange): Interaction {
  const request = codec.decode(Buffer.from(exchange.request), 'client');
  if (exchange.response === undefined) return { request, connection: '1' };
  return { request, response: codec.decode(Buffer.from(exchange.response), 'server', { request }), connection: '1' };
}
