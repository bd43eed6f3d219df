import type { Side } from '@sv/core';
import { malformed, quoted } from '../errors.js';

export interface StartLine {
  readonly version: string;
  /** Empty in a response, as is `target`. */
  readonly method: string;
  readonly target: string;
  /** 0 in a request, where `reason` is empty. */
  readonly status: number;
  readonly reason: string;
}

const REQUEST_LINE = /^([A-Z][A-Z_-]{0,23}) ([/*[\w][!-~\x80-\xff]*) HTTP\/(1\.\d)$/;
const REQUEST_LINE_SO_FAR = /^(?:[A-Z][A-Z_-]{0,23}(?: (?:[/*[\w][!-~\x80-\xff]*(?: (.*))?)?)?)?$/s;
const STATUS_LINE = /^HTTP\/(\d(?:\.\d)?) +([1-9]\d\d)(?: (.*))?$/;

export function parseStartLine(line: string, from: Side): StartLine {
  const match = (from === 'client' ? REQUEST_LINE : STATUS_LINE).exec(line);
  if (match === null) throw notHttp(line, from);
  const [, first = '', second = '', third = ''] = match;
  return from === 'client'
    ? { version: third, method: first, target: second, status: 0, reason: '' }
    : { version: first, method: '', target: '', status: Number(second), reason: third };
}

/** Throws as soon as `text`, an unfinished head, can no longer become a valid one. */
export function checkBeginning(text: string, from: Side): void {
  const lineEnd = text.search(/\r?\n|\r$/);
  if (lineEnd > 0) {
    parseStartLine(text.slice(0, lineEnd), from);
    return;
  }
  if (lineEnd === 0) return;
  if (from === 'server') {
    if (!'HTTP/'.startsWith(text.slice(0, 5))) throw notHttp(text, from);
    return;
  }
  const match = REQUEST_LINE_SO_FAR.exec(text);
  const version = match?.[1] ?? '';
  if (match === null || !('HTTP/1.'.startsWith(version) || /^HTTP\/1\.\d$/.test(version))) throw notHttp(text, from);
}

function notHttp(line: string, from: Side): Error {
  if (line.startsWith('PRI * HTTP/2')) return malformed('The client speaks HTTP/2.');
  if (line.startsWith('\x16\x03')) return malformed('These bytes are a TLS handshake, where plain HTTP was expected.');
  // The rest of the line is left out because a target can carry a secret.
  const kind = from === 'client' ? 'request' : 'status';
  return malformed(`The line that begins ${quoted(line.slice(0, 10))} is not an HTTP/1.x ${kind} line.`);
}
