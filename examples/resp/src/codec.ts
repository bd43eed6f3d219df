// RESP2, the protocol of Redis. This plugin frames and decodes it, and knows no command.
import {
  bytesOfLeaf,
  type Codec,
  DEFAULT_LIMITS,
  type Field,
  ITEM,
  type Limits,
  leafOfBytes,
  type Message,
} from '@sv/core';

const CRLF = Buffer.from('\r\n');
const NAMES: Record<string, string> = { '+': 'status', '-': 'error', ':': 'integer', $: 'string', '*': 'array' };
const MARKS = Object.fromEntries(Object.entries(NAMES).map(([mark, name]) => [name, mark]));

interface Parsed {
  readonly field: Field;
  readonly end: number;
}

/** Reads the value at `start`, as a field named after its type. Undefined until all of it has arrived. */
function parse(bytes: Buffer, start: number, limits: Limits, depth = 0): Parsed | undefined {
  if (start >= bytes.length) return undefined;
  const name = NAMES[bytes.toString('latin1', start, start + 1)];
  if (name === undefined) throw new Error(`byte ${start} begins no RESP value`);
  const lineEnd = bytes.indexOf(CRLF, start);
  if (lineEnd < 0) return undefined;
  const line = leafOfBytes(bytes.subarray(start + 1, lineEnd));
  let end = lineEnd + CRLF.length;
  if (name !== 'string' && name !== 'array') return { field: { name, value: line }, end };

  if (line === '-1') return { field: { name: 'nil', value: name }, end };
  const size = Number(line);
  if (!/^\d+$/.test(line) || size > limits.messageBytes) throw new Error(`bad length at byte ${start}`);
  if (name === 'string') {
    const stop = end + size;
    if (bytes.length < stop + CRLF.length) return undefined;
    if (bytes.indexOf(CRLF, stop) !== stop) throw new Error(`the string at byte ${start} is longer than it says`);
    return { field: { name, value: leafOfBytes(bytes.subarray(end, stop)) }, end: stop + CRLF.length };
  }

  if (depth >= limits.depth) throw new Error(`arrays nest more than ${limits.depth} deep`);
  const items: Field[] = [];
  while (items.length < size) {
    const item = parse(bytes, end, limits, depth + 1);
    if (item === undefined) return undefined;
    // A string stands for itself, so that it compares equal to the word of a command.
    items.push({ name: ITEM, value: item.field.name === 'string' ? item.field.value : [item.field] });
    end = item.end;
  }
  return { field: { name, type: 'list', value: items }, end };
}

/** The inverse of `parse`. Lengths are worked out afresh, since the model changes values. */
function print({ name, value }: Field): Buffer[] {
  const line = (text: string): Buffer => Buffer.from(`${text}\r\n`);
  if (typeof value !== 'string') return [line(`*${value.length}`), ...value.flatMap(printItem)];
  if (name === 'nil') return [line(`${MARKS[value]}-1`)];
  if (name === 'integer' && !/^[+-]?\d+$/.test(value)) throw new Error('an integer reply holds other text');
  const bytes = bytesOfLeaf(value);
  if (name === 'string') return [line(`$${bytes.length}`), bytes, CRLF];
  // An error may quote the client's words, whose line breaks must not end it.
  return [Buffer.from(`${MARKS[name]}${bytes.toString('latin1').replace(/[\r\n]/g, ' ')}`, 'latin1'), CRLF];
}

function printItem({ value }: Field): Buffer[] {
  return typeof value === 'string' ? print({ name: 'string', value }) : value.flatMap(print);
}

/** A command is an array of strings. Naming them by place lets core find the verb and the key. */
function wordsOf({ value }: Field): Message {
  if (typeof value === 'string' || value.length === 0 || value.some((word) => typeof word.value !== 'string')) {
    throw new Error('a command must be an array of strings');
  }
  return value.map((word, place) => ({ name: String(place), value: word.value }));
}

export const codec: Codec = {
  contract: 1,
  protocol: 'resp',
  recognise: (bytes) => (/^\*\d+\r\n\$\d/.test(bytes.toString('latin1', 0, 16)) ? 1 : 0),
  frameLength: (buffered, _from, context) => parse(buffered, 0, context?.limits ?? DEFAULT_LIMITS)?.end,
  pair: () => ({ kind: 'complete' }),

  decode(bytes, from, context) {
    const parsed = parse(bytes, 0, context?.limits ?? DEFAULT_LIMITS);
    if (parsed?.end !== bytes.length) throw new Error('the bytes are not one whole RESP value');
    return from === 'client' ? wordsOf(parsed.field) : [parsed.field];
  },

  encode: (message, from) =>
    Buffer.concat(from === 'client' ? print({ name: 'array', value: message }) : message.flatMap(print)),

  errorReply: (problem) => [{ name: 'error', value: `ERR ${problem.detail}` }],
  verdictOf: ([reply]) => (reply?.name === 'error' ? 'refused' : undefined),
  serving: { schemes: { plain: 'redis', secure: 'rediss' } },
};
