import { isUtf8 } from 'node:buffer';
import { gunzipSync, gzipSync } from 'node:zlib';
import { DEFAULT_LIMITS } from '@sv/core';
import { base64Runs, ESCAPINGS, type Escaping, originalOffsets } from './escapes.js';

interface Match {
  readonly start: number;
  readonly end: number;
  readonly replacement: string;
}

export const SHORTEST_RECURRENCE = 4;
/** A shorter text counts only as a whole word. */
const UNMISTAKABLE = 12;
/** How many encodings deep to look. */
const DEEPEST = 3;
const WORD_OR_NUMBER = /^(?:[A-Z]?[a-z]+|[A-Z]+|\d+)$/;
const HEX_RUN = /(?<![\da-f])[\da-f]{12,}/gi;
const WORD_CHARACTER = /[\p{L}\p{N}]/u;

/** Finds any of many texts inside another, however they are encoded there, and puts their replacements in. */
export class Recurrences {
  readonly #replacements = new Map<string, string>();
  /** The lengths to try, longest first, by a hash of the first characters. */
  readonly #lengths = new Map<number, number[]>();
  /** Rules out most places faster than the map can. */
  #filter = new Uint8Array(1024);
  #shortest = 2 ** 30;
  #onFound: ((found: string) => void) | undefined;

  constructor(private readonly largestUnpacked = DEFAULT_LIMITS.decompressedBytes) {}

  get isEmpty(): boolean {
    return this.#replacements.size === 0;
  }

  add(text: string, replacement: string): void {
    if (text.length < SHORTEST_RECURRENCE) return;
    this.#addSpelling(text, replacement);
    // Bytes that are not all text are searched as Latin-1.
    const asBytes = (spelling: string): string => Buffer.from(spelling).toString('latin1');
    if (Buffer.byteLength(text) > text.length) this.#addSpelling(asBytes(text), asBytes(replacement));
  }

  /** `onFound` is told of each text that was replaced. */
  replaceIn(text: string, onFound?: (found: string) => void): string {
    this.#onFound = onFound;
    return this.#inText(text, 0);
  }

  /** Returns `bytes` itself if nothing was found. */
  replaceInBytes(bytes: Buffer): Buffer {
    this.#onFound = undefined;
    return this.#inBytes(bytes, 0);
  }

  #inText(text: string, depth: number): string {
    if (text.length < this.#shortest) return text;
    let result = splice(text, this.#matches(text));
    if (depth === DEEPEST) return result;
    for (const escaping of ESCAPINGS) {
      if (result.includes(escaping.sign)) result = this.#inEscaped(result, escaping, depth + 1);
    }
    const shortestRun = Math.max(8, Math.ceil((this.#shortest * 4) / 3));
    const encoded: Match[] = [];
    for (const [start, end] of base64Runs(result, shortestRun)) {
      const run = result.slice(start, end);
      const replacement = this.#inBase64(run, depth + 1).replace(HEX_RUN, (hex) => this.#inHex(hex, depth + 1));
      if (replacement !== run) encoded.push({ start, end, replacement });
    }
    return splice(result, encoded);
  }

  #inBytes(bytes: Buffer, depth: number): Buffer {
    if (bytes.length < this.#shortest) return bytes;
    const unpacked = depth < DEEPEST ? this.#gunzipped(bytes) : undefined;
    if (unpacked) {
      const replaced = this.#inBytes(unpacked, depth + 1);
      return replaced === unpacked ? bytes : gzipSync(replaced);
    }
    const isText = isUtf8(bytes);
    const text = bytes.toString(isText ? 'utf8' : 'latin1');
    // Most words decode to noise, in which further encodings are not worth looking for.
    const replaced = this.#inText(text, isText || depth === 0 || text.length > 256 ? depth : DEEPEST);
    return replaced === text ? bytes : Buffer.from(replaced, isText ? 'utf8' : 'latin1');
  }

  #addSpelling(text: string, replacement: string): void {
    this.#replacements.set(text, replacement);
    this.#shortest = Math.min(this.#shortest, text.length);
    const hash = hashAt(text, 0);
    const lengths = this.#lengths.get(hash) ?? [];
    if (!lengths.includes(text.length))
      this.#lengths.set(
        hash,
        [...lengths, text.length].sort((a, b) => b - a),
      );
    const isCrowded = this.#lengths.size * 32 > this.#filter.length;
    if (isCrowded) this.#filter = new Uint8Array(4 * this.#filter.length);
    for (const each of isCrowded ? this.#lengths.keys() : [hash]) this.#filter[each & (this.#filter.length - 1)] = 1;
  }

  #matches(text: string): Match[] {
    const matches: Match[] = [];
    const filter = this.#filter;
    const last = text.length - this.#shortest;
    for (let start = 0; start <= last; start++) {
      const hash = hashAt(text, start);
      if (filter[hash & (filter.length - 1)] === 0) continue;
      for (const length of this.#lengths.get(hash) ?? []) {
        const end = start + length;
        const replacement = end > text.length ? undefined : this.#replacements.get(text.slice(start, end));
        if (replacement === undefined || (length < UNMISTAKABLE && (joins(text, start) || joins(text, end)))) continue;
        matches.push({ start, end, replacement });
        this.#onFound?.(text.slice(start, end));
        start = end - 1;
        break;
      }
    }
    return matches;
  }

  #inEscaped(text: string, escaping: Escaping, depth: number): string {
    const decoded = text.replace(escaping.pattern, escaping.decode);
    if (decoded === text) return text;
    let matches = this.#matches(decoded);
    if (matches.length === 0) matches = differences(decoded, this.#inText(decoded, depth));
    const offsets = originalOffsets(
      text,
      escaping,
      matches.flatMap(({ start, end }) => [start, end]),
    );
    const result = splice(
      text,
      matches.map(({ replacement }, at) => ({
        start: offsets[2 * at] as number,
        end: offsets[2 * at + 1] as number,
        replacement: escaping.encode(replacement),
      })),
    );
    // Others may lie a level deeper than those just found.
    return result === text || depth === DEEPEST ? result : this.#inEscaped(result, escaping, depth + 1);
  }

  #inBase64(run: string, depth: number): string {
    if (WORD_OR_NUMBER.test(run)) return run;
    // Separators belong to the alphabet, so the encoded part may start after one: `/files/c2VjcmV0`.
    const starts = new Map([[0, 0]]);
    for (const { index } of run.slice(0, 256).matchAll(/[/_+-]/g)) {
      if (!starts.has((index + 1) % 4)) starts.set((index + 1) % 4, index + 1);
    }
    for (const start of starts.values()) {
      const part = run.slice(start);
      const bytes = Buffer.from(part, 'base64');
      const replaced = this.#inBytes(bytes, depth);
      if (replaced === bytes) continue;
      const isUrlSafe = !/[+/=]/.test(part) && (/[-_]/.test(part) || part.length % 4 !== 0);
      return run.slice(0, start) + replaced.toString(isUrlSafe ? 'base64url' : 'base64');
    }
    return run;
  }

  #inHex(run: string, depth: number): string {
    if (run.length % 2 === 1) return run;
    const bytes = Buffer.from(run, 'hex');
    const replaced = this.#inBytes(bytes, depth);
    if (replaced === bytes) return run;
    return /[A-F]/.test(run) ? replaced.toString('hex').toUpperCase() : replaced.toString('hex');
  }

  #gunzipped(bytes: Buffer): Buffer | undefined {
    if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return undefined;
    try {
      return gunzipSync(bytes, { maxOutputLength: this.largestUnpacked });
    } catch {
      return undefined;
    }
  }
}

function hashAt(text: string, at: number): number {
  const first = text.charCodeAt(at) * 131 + text.charCodeAt(at + 1);
  return (((first & 0xffff) * 131 + text.charCodeAt(at + 2)) * 67 + text.charCodeAt(at + 3)) & 0x3fffffff;
}

/** True if a word runs on across this place. */
function joins(text: string, at: number): boolean {
  return WORD_CHARACTER.test(text.charAt(at - 1)) && WORD_CHARACTER.test(text.charAt(at));
}

function splice(text: string, matches: readonly Match[]): string {
  let result = '';
  let done = 0;
  for (const { start, end, replacement } of matches) {
    result += text.slice(done, start) + replacement;
    done = end;
  }
  return done === 0 ? text : result + text.slice(done);
}

/** The one stretch outside which two texts agree. */
function differences(before: string, after: string): Match[] {
  if (before === after) return [];
  let start = 0;
  while (before[start] === after[start]) start++;
  let tail = 0;
  while (tail < Math.min(before.length, after.length) - start && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return [{ start, end: before.length - tail, replacement: after.slice(start, after.length - tail) }];
}
