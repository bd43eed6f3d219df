import { ByteQueue } from '../byte-queue.js';
import type { Chunks } from './chunks.js';
import { encodingOf } from './text.js';

export interface Line {
  readonly number: number;
  /** In UTF-8, whatever the file's encoding. */
  readonly bytes: Buffer;
  /** False for a last line with no line break. */
  readonly ended: boolean;
}

const NEWLINE = 0x0a;

/** Calls `onTooLong`, which should throw, when a line grows past `longest` bytes. */
export async function* linesOf(
  chunks: Chunks,
  longest: number,
  onTooLong: (line: number) => void,
): AsyncGenerator<Line> {
  const queue = new ByteQueue();
  let number = 0;
  for await (const chunk of asUtf8(chunks)) {
    let searched = queue.length;
    queue.push(chunk);
    for (let at = queue.bytes.indexOf(NEWLINE, searched); at >= 0; at = queue.bytes.indexOf(NEWLINE, searched)) {
      yield { number: ++number, bytes: queue.take(at + 1), ended: true };
      searched = 0;
    }
    if (queue.length > longest) onTooLong(number + 1);
  }
  if (queue.length > 0) yield { number: number + 1, bytes: queue.bytes, ended: false };
}

async function* asUtf8(chunks: Chunks): AsyncGenerator<Buffer> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of chunks) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    yield decoder.encoding === 'utf-8' ? chunk : Buffer.from(decoder.decode(chunk, { stream: true }));
  }
}
