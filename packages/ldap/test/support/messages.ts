import { fromPlain, type Plain } from '@sv/core';
import { codec } from '../../src/codec.js';

type Fields = Record<string, Plain>;

/** A request as decoding would give it, from the few fields that matter. */
export function request(fields: Fields) {
  return codec.decode(codec.encode(fromPlain({ id: 1, ...fields }), 'client'), 'client');
}

export function response(fields: Fields) {
  return codec.decode(codec.encode(fromPlain({ id: 1, result: 'success', ...fields }), 'server'), 'server');
}

export function paged(size: number, cookie = '') {
  return [{ type: '1.2.840.113556.1.4.319', size, cookie }];
}
