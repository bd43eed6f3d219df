import { fromPlain } from '../src/message/plain.js';
import { CONTRACT_VERSION, type Codec } from '../src/plugin/codec.js';

function noWire(): never {
  throw new Error('These codecs read no bytes.');
}

/** A codec that says nothing about its fields. */
export const bareCodec: Codec = {
  contract: CONTRACT_VERSION,
  protocol: 'text',
  recognise: () => 0,
  frameLength: noWire,
  pair: noWire,
  decode: noWire,
  encode: (message) => Buffer.from(JSON.stringify(message)),
  errorReply: ({ kind, detail }) => fromPlain({ error: kind, detail }),
};

const ROLES = {
  method: 'keyword',
  operation: 'keyword',
  status: 'keyword',
  'headers/nonce': 'incidental',
  'headers/request-id': 'correlation',
};
const INTENTS = { GET: 'read', PUT: 'replace', PATCH: 'update', DELETE: 'remove' };

/** A codec with verbs, routes and status codes. */
export const routedCodec: Codec = {
  ...bareCodec,
  statelessConnections: true,
  roleOf: (path) => ROLES[path.join('/')],
  intentOf: ([method]) => INTENTS[method.value],
  verdictOf: ([{ value }]) => (value === '404' ? 'absent' : value >= '400' ? 'refused' : 'accepted'),
};

/** `routed('GET /things/1?view=full', body)` in the text form of {@link routedCodec}. */
export function routed(line, body?, headers = {}) {
  const [method, target] = line.split(' ');
  const [path, query = ''] = target.split('?');
  const segments = path === '/' ? [] : path.slice(1).split('/');
  return [
    { name: 'method', value: method },
    { name: 'path', value: segments.map((value, at) => ({ name: String(at), value })) },
    { name: 'query', value: [...new URLSearchParams(query)].map(([name, value]) => ({ name, value })) },
    { name: 'headers', value: fromPlain(headers) },
    ...(body === undefined ? [] : fromPlain({ body })),
  ];
}

export function exchange(line, body, status, reply?, headers = {}) {
  const response = [
    { name: 'status', value: String(status) },
    { name: 'headers', value: fromPlain(headers) },
    ...(reply === undefined ? [] : fromPlain({ body: reply })),
  ];
  return { request: routed(line, body), response, connection: '1' };
}

/** A flat message from its printed form, `{id:2,op:D,cn:Judith}`. */
export function flat(printed) {
  return printed
    .slice(1, -1)
    .split(',')
    .map((pair) => ({ name: pair.slice(0, pair.indexOf(':')), value: pair.slice(pair.indexOf(':') + 1) }));
}

export function command(line) {
  return line.split(' ').map((value, at) => ({ name: String(at), value }));
}
