import { isUtf8 } from 'node:buffer';
import { isDeepStrictEqual } from 'node:util';
import { type Codec, type CodingContext, type Limits, type Message, printMessage, type Side } from '@sv/core';
import { type Exchange, printAddress } from '../exchange.js';
import { mendHttp } from '../har/http-bytes.js';
import type { Table } from '../secrets/table.js';
import type { Messages, Vault } from '../secrets/vault.js';
import { type Payload, printLine } from './format.js';

const ENTRIES_PER_LINE = 500;
const LONGEST_READING = 240;

interface Original {
  readonly bytes: Buffer;
  readonly message: Message;
  /** The bytes were made from the text form, and may say less. */
  readonly isTextForm: boolean;
}

/** The lines for one exchange whose secrets `vault` has settled: what is new of its tables, then the interaction. */
export function printExchange(exchange: Exchange, messages: Messages, vault: Vault, limits: Limits): string {
  const { codec, server, run, connection, time, latency, textForm } = exchange;
  const concealed = vault.conceal(messages, codec);
  const payload = (from: Side, bytes: Buffer, message: Message, wanted: Message): Payload => {
    const context = { limits, request: from === 'server' ? concealed.request : undefined };
    const original = { bytes, message, isTextForm: textForm?.[from] !== undefined };
    const safe = bytesFor(wanted, original, { codec, from, context }, vault);
    return safe ? payloadOf(safe, wanted) : { fields: wanted };
  };
  const request = payload('client', exchange.request, messages.request, concealed.request);
  const response =
    exchange.response &&
    payload('server', exchange.response, messages.response as Message, concealed.response as Message);
  const news = vault.takeNews();
  const line = { protocol: codec.protocol, service: printAddress(server), run, connection, time, latency };
  return (news ? printTable(news) : '') + printLine({ ...line, request, response });
}

export function printTable(table: Table): string {
  let lines = '';
  for (let at = 0; at === 0 || at < table.entries.length; at += ENTRIES_PER_LINE) {
    lines += printLine({ secrets: { ...table, entries: table.entries.slice(at, at + ENTRIES_PER_LINE) } });
  }
  return lines;
}

interface Coding {
  readonly codec: Codec;
  readonly from: Side;
  readonly context: CodingContext;
}

/** Bytes that decode to exactly `wanted`, as near to the recorded ones as can be; undefined if there are none. */
function bytesFor(wanted: Message, original: Original, coding: Coding, vault: Vault): Buffer | undefined {
  const { codec, from, context } = coding;
  const patched = vault.concealBytes(original.bytes);
  if (patched === original.bytes && wanted === original.message && !original.isTextForm) return patched;
  for (const make of [(): Buffer => mendHttp(patched), (): Buffer => codec.encode(wanted, from, context)]) {
    try {
      const bytes = make();
      if (isDeepStrictEqual(codec.decode(bytes, from, context), wanted)) return bytes;
    } catch {
      // Patching breaks a format that states its lengths; the next way may do.
    }
  }
  return undefined;
}

function payloadOf(bytes: Buffer, message: Message): Payload {
  const text = isUtf8(bytes) ? bytes.toString() : undefined;
  // Text is mended when it is read, which must not change it.
  if (text !== undefined && !/[^\P{Cc}\t\r\n]/u.test(text) && mendHttp(bytes).equals(bytes)) return text;
  return { base64: bytes.toString('base64'), reads: printMessage(message).slice(0, LONGEST_READING) };
}
