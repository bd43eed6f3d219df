import { stat } from 'node:fs/promises';
import type { Codec } from '@sv/core';
import { captureError } from './errors.js';
import { type Exchange, printAddress, type ReadContext } from './exchange.js';
import { openFile, type Peeked } from './files/chunks.js';
import { encodingOf, unreadable } from './files/text.js';
import { readHar } from './har/read-har.js';
import type { RecordingLimits } from './limits.js';
import { Pcap } from './pcap/pcap.js';
import { Pcapng } from './pcap/pcapng.js';
import { readCapture } from './pcap/read-capture.js';
import type { Tally } from './tally.js';
import { readTrace } from './trace/read-trace.js';

export interface Progress {
  /** An import reads its files twice: for `secrets`, and then for `writing`. */
  readonly stage: 'reading' | 'secrets' | 'writing';
  readonly file: string;
  /** Bytes on disk, over all the files. */
  readonly bytesRead: number;
  readonly totalBytes: number;
  readonly interactions: number;
}

export interface SourceOptions {
  readonly codecs: readonly Codec[];
  /** Overrides detection, and chooses among several services. */
  readonly protocol?: string;
  readonly serverPort?: number;
  /** `host` or `host:port`. */
  readonly service?: string;
  readonly limits?: Partial<RecordingLimits>;
  /** Further fields to replace by stand-ins, each a path or the end of one. */
  readonly secretFields?: readonly string[];
  readonly onProgress?: (progress: Progress) => void;
}

export type FiledExchange = Exchange & { readonly file: string; readonly run: string };

/** Reads files of any format one after another. Runs and connections are numbered afresh, so that none is shared. */
export async function* readExchanges(
  files: readonly string[],
  context: Omit<ReadContext, 'file'>,
  stage: Progress['stage'],
  onProgress?: (progress: Progress) => void,
): AsyncGenerator<FiledExchange> {
  const totalBytes = await sizeOfAll(files);
  let [bytesRead, interactions, runs] = [0, 0, 0];
  for (const file of files) {
    const opened = await openFile(file, context.tally, (bytes) => {
      bytesRead += bytes;
      onProgress?.({ stage, file, bytesRead, totalBytes, interactions });
    });
    const runNumbers = new Map<string | undefined, string>();
    for await (const exchange of readerFor(opened, { ...context, file })) {
      const run = runNumbers.get(exchange.run) ?? String(++runs);
      runNumbers.set(exchange.run, run);
      if (interactions++ === 0) context.vault.saltWith(`${printAddress(exchange.server)} ${exchange.time}`);
      yield Object.assign(exchange, { file, run });
    }
  }
}

async function sizeOfAll(files: readonly string[]): Promise<number> {
  let total = 0;
  for (const file of files) {
    const { size } = await stat(file).catch((cause: unknown) => {
      throw unreadable(file, cause);
    });
    total += size;
  }
  return total;
}

function readerFor({ head, chunks }: Peeked, context: ReadContext): AsyncIterable<Exchange> {
  const container = Pcap.recognise(head) ?? Pcapng.recognise(head);
  if (container) return readCapture(container, chunks, context);
  const text = new TextDecoder(encodingOf(head)).decode(head.subarray(0, 65_536)).trimStart();
  if (text === '') throw captureError('SV_RECORDING_EMPTY', `${context.file} is empty.`);
  const firstLine = /^[ \t]*(?!#|\/\/)\S.*/m.exec(text)?.[0].trim() ?? '';
  if (text.startsWith('{') && /(?<!\\)"log"\s*:\s*\{/.test(text)) return readHar(chunks, context);
  if (/^\{.*"(?:sv-trace"|(?:request|response|secrets)"\s*:)/.test(firstLine)) return readTrace(chunks, context);
  if (/^\{\s*"format"\s*:\s*"sv-model"/.test(text)) {
    throw captureError('SV_RECORDING_UNKNOWN', `${context.file} is a model, not a recording.`);
  }
  if (text.startsWith('{')) return readHar(chunks, context);
  throw captureError('SV_RECORDING_UNKNOWN', `${context.file} is in no format that sv knows.`);
}

/** The refusal for files in which no request is answered. */
export function nothingAnswered(files: readonly string[], tally: Tally): Error {
  const unanswered = tally.unanswered > 0 ? [`Requests without a response: ${tally.unanswered}.`] : [];
  const detail = [`No answered request was found in ${files.join(', ')}.`, ...unanswered];
  const code = tally.sawEncrypted ? 'SV_RECORDING_ENCRYPTED' : 'SV_RECORDING_EMPTY';
  return captureError(code, [...detail, ...tally.skippedText, ...tally.warnings.slice(0, 3)].join(' '));
}
