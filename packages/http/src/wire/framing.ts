import { DEFAULT_LIMITS, type FrameContext, type Limits, type Pairing, type Side } from '@sv/core';
import { checkSize, malformed, quoted } from '../errors.js';
import { chunkedEnd, joinChunks } from './chunks.js';
import { type Head, headerValue, readHead, wholeHead } from './head.js';

/** How the end of a body is known. */
type Extent = number | 'chunked' | 'close';

const COMPLETE: Pairing = { kind: 'complete' };
const INTERIM: Pairing = { kind: 'interim' };

export function frameLength(buffered: Buffer, from: Side, context: FrameContext = {}): number | undefined {
  const head = readHead(buffered, from);
  if (head === undefined) return undefined;
  const limits = context.limits ?? DEFAULT_LIMITS;
  const extent = extentOf(head, from, context.request && methodOf(context.request));
  if (extent === 'chunked') return chunkedEnd(buffered, head.length, limits);
  const length = extent === 'close' ? buffered.length : head.length + extent;
  checkSize(length, limits);
  if (extent === 'close') return context.ended ? length : undefined;
  return length <= buffered.length ? length : undefined;
}

export function pair(frame: Buffer, from: Side): Pairing {
  if (from === 'client') return COMPLETE;
  const { line, headers, length } = wholeHead(frame, from);
  if (line.status === 101)
    return { kind: 'complete', switchesTo: headerValue(headers, 'upgrade') ?? 'another protocol' };
  if (isInterim(line.status)) return INTERIM;
  // Only its reason phrase tells the answer to CONNECT from any other.
  const opensTunnel = line.status === 200 && length === frame.length && /established/i.test(line.reason);
  return opensTunnel ? { kind: 'complete', switchesTo: 'a tunnel' } : COMPLETE;
}

export function isInterim(status: number): boolean {
  return status >= 100 && status < 200 && status !== 101;
}

export function forbidsBody(status: number): boolean {
  return status < 200 || status === 204 || status === 304;
}

/** The body of one whole message, without its chunk framing. `method` is that of the request that it answers. */
export function bodyOf(frame: Buffer, head: Head, from: Side, method: string | undefined, limits: Limits): Buffer {
  checkSize(frame.length, limits);
  const extent = extentOf(head, from, method);
  if (extent === 'chunked') return joinChunks(frame, head.length, limits);
  if (extent === 'close') return frame.subarray(head.length);
  const available = frame.length - head.length;
  if (available < extent) throw malformed(`The body ends after ${available} of its ${extent} bytes.`);
  return frame.subarray(head.length, head.length + extent);
}

/** RFC 9112 section 6.3. What a server must refuse in a request is read in a response as a browser would read it. */
function extentOf({ line, headers }: Head, from: Side, method: string | undefined): Extent {
  if (from === 'server') {
    if (forbidsBody(line.status) || method === 'HEAD' || (method === 'CONNECT' && line.status < 300)) return 0;
  }
  const codings = headerValue(headers, 'transfer-encoding');
  const length = headerValue(headers, 'content-length');
  if (codings !== undefined) {
    const chunked = /(?:^|,)[ \t]*chunked$/i.test(codings);
    if (from === 'client' && length !== undefined) {
      throw malformed('The request has both Transfer-Encoding and Content-Length.');
    }
    if (chunked) return 'chunked';
    if (from === 'client') throw malformed(`Transfer-Encoding is ${quoted(codings)}, which does not end in chunked.`);
  }
  if (length !== undefined) return declaredLength(length);
  return from === 'client' ? 0 : 'close';
}

function declaredLength(text: string): number {
  if (/^\d+$/.test(text)) return Number(text);
  const [first = '', ...others] = text.split(',').map((length) => length.trim());
  if (/^\d+$/.test(first) && others.every((other) => other === first)) return Number(first);
  throw malformed(`Content-Length is ${quoted(text)}, which is not one number.`);
}

function methodOf(request: Buffer): string | undefined {
  return /^[\r\n]*(HEAD|CONNECT) /.exec(request.toString('latin1', 0, 16))?.[1];
}
