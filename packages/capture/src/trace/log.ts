import { closeSync, createReadStream, fstatSync, openSync, writeSync } from 'node:fs';
import { stat, truncate } from 'node:fs/promises';
import { captureError } from '../errors.js';
import { unwritable, writeFileAtomic } from '../files/atomic.js';
import { type Line, linesOf } from '../files/lines.js';
import type { Table } from '../secrets/table.js';
import { HEADER_LINE, headerSchema, secretsLineSchema, TRACE_VERSION } from './format.js';

/** How many of the latest bytes are searched when a secret comes to light. */
const REMEMBERED = 2 ** 20;

/** A trace file that grows at its end. Each write goes straight to the operating system. */
export class TraceLog {
  #descriptor: number | undefined;
  #size = 0;
  /** Where this run began. */
  readonly #start: number;
  readonly #isFile: boolean;
  readonly #recent: { readonly offset: number; readonly bytes: Buffer }[] = [];

  private constructor(readonly file: string) {
    this.#descriptor = this.#attempt(() => openSync(file, 'a'));
    const status = fstatSync(this.#descriptor);
    this.#isFile = status.isFile();
    this.#start = status.size;
    this.#size = status.size;
  }

  /** Starts a run. `onTable` is given the tables of secrets that the file already holds. */
  static async open(file: string, onTable: (table: Table) => void): Promise<TraceLog> {
    if (file.endsWith('.gz')) {
      throw captureError('SV_RECORD_OUTPUT', `${file} cannot be gzipped while it is being recorded.`);
    }
    const existing = await stat(file).catch(() => undefined);
    const lacksLineBreak = existing?.isFile() && existing.size > 0 && (await resume(file, existing.size, onTable));
    const log = new TraceLog(file);
    log.append(lacksLineBreak ? `\n${HEADER_LINE}` : HEADER_LINE);
    return log;
  }

  append(text: string): void {
    const descriptor = this.#descriptor;
    if (descriptor === undefined) throw unwritable(this.file, new Error('the trace has been closed'));
    const bytes = Buffer.from(text);
    for (let done = 0; done < bytes.length; ) done += this.#attempt(() => writeSync(descriptor, bytes, done));
    this.#recent.push({ offset: this.#size, bytes });
    this.#size += bytes.length;
    while ((this.#recent[1]?.offset ?? Infinity) < this.#size - REMEMBERED) this.#recent.shift();
  }

  /** Overwrites a token where the latest lines spell it plainly, so that it is gone even if the process is killed. */
  overwriteRecent(secret: string, standIn: string): void {
    // Only a plain word of the same length can be changed without breaking the line around it.
    if (!this.#isFile || secret.length !== standIn.length || !/^(?=.*[a-z])(?=.*\d)[\w.~+/=-]{8,}$/i.test(secret))
      return;
    for (const { offset, bytes } of this.#recent) {
      if (!bytes.includes(secret)) continue;
      for (let at = bytes.indexOf(secret); at >= 0; at = bytes.indexOf(secret, at + 1)) bytes.write(standIn, at);
      // A descriptor that appends ignores positions.
      const descriptor = this.#attempt(() => openSync(this.file, 'r+'));
      try {
        this.#attempt(() => writeSync(descriptor, bytes, 0, bytes.length, offset));
      } finally {
        closeSync(descriptor);
      }
    }
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }

  /** After `close`: replaces the file by one in which each interaction of this run has been through `change`. */
  async rewrite(change: (line: Buffer) => Promise<string | Buffer>): Promise<void> {
    const { file } = this;
    const start = this.#start;
    async function* content(): AsyncGenerator<string | Buffer> {
      let offset = 0;
      for await (const { bytes } of allLines(file)) {
        yield offset < start || isTableLine(bytes) ? bytes : await change(bytes);
        offset += bytes.length;
      }
    }
    if (this.#isFile) await writeFileAtomic(file, content());
  }

  #attempt<T>(call: () => T): T {
    try {
      return call();
    } catch (cause) {
      throw unwritable(this.file, cause);
    }
  }
}

function allLines(file: string): AsyncIterable<Line> {
  return linesOf(createReadStream(file), Infinity, () => {});
}

function isTableLine(bytes: Buffer): boolean {
  return bytes.toString('latin1', 0, 11) === '{"secrets":';
}

function jsonOrNothing(bytes: Buffer): unknown {
  try {
    return JSON.parse(bytes.toString());
  } catch {
    return undefined;
  }
}

/** Checks that `file` is a trace, and drops a torn last line. True if a whole last line lacks its line break. */
async function resume(file: string, size: number, onTable: (table: Table) => void): Promise<boolean> {
  const notATrace = captureError('SV_RECORD_OUTPUT', `${file} exists, and is not a trace that can be added to.`);
  for await (const head of createReadStream(file, { end: 4095 })) {
    const end = head.indexOf('\n');
    const header = headerSchema.safeParse(jsonOrNothing(end < 0 ? head : head.subarray(0, end))).data;
    if (header?.version !== TRACE_VERSION) throw notATrace;
  }
  for await (const { bytes, ended } of allLines(file)) {
    const table = isTableLine(bytes) ? secretsLineSchema.safeParse(jsonOrNothing(bytes)).data : undefined;
    if (table) onTable(table.secrets);
    if (ended) continue;
    if (jsonOrNothing(bytes) !== undefined) return true;
    await truncate(file, size - bytes.length);
  }
  return false;
}
